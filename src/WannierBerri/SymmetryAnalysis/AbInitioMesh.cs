using WannierBerri.Formats;
using WannierBerri.Models;
using WannierBerri.Symmetry;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>
/// The q-mesh that a model was made on. There, and within the frozen window, its bands are those of the ab initio code,
/// and have the symmetry of the crystal however the Wannier functions break it.
/// </summary>
/// <param name="Size">The divisions along each reciprocal vector.</param>
/// <param name="Origin">One point of the mesh.</param>
internal sealed record AbInitioMesh(LatticeVector Size, ReducedVector Origin = default)
{
    /// <summary>The frozen window in eV. It is unbounded without disentanglement.</summary>
    public (double Least, double Most) Window { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The mesh of a .win or a .nnkp, or null if it names none.</summary>
    public static AbInitioMesh? Of(WinFile file)
    {
        double[][] points = [.. (file.Block("kpoints") ?? []).Select(line => line.Reals(..)).Where(q => q.Length >= 3)];
        int Divisions(int axis) => points.Select(q => Math.Round(q[axis] - Math.Floor(q[axis] + 5e-4), 3)).Distinct()
            .Count();
        if ((file.MpGrid() ?? (points.Length > 0 ? [Divisions(0), Divisions(1), Divisions(2)] : null)) is not { } size)
            return null;
        double Offset(int axis) => points.Length > 0 ? QMesh.OffsetOf(points[0][axis], size[axis]) / size[axis] : 0;
        var mesh = new AbInitioMesh(new(size[0], size[1], size[2]), new(Offset(0), Offset(1), Offset(2)));
        return file.Real("dis_froz_max") is { } most && file.Integer("num_bands") != file.Integer("num_wann")
            ? mesh with { Window = (file.Real("dis_froz_min") ?? double.NegativeInfinity, most) }
            : mesh;
    }

    public bool Contains(ReducedVector q) => Enumerable.Range(0, 3).All(axis =>
        Math.Abs(Math.IEEERemainder((q[axis] - Origin[axis]) * Size[axis], 1)) < 1e-6);

    /// <summary>
    /// The first point of each orbit that lies wholly on the mesh. Of a mesh that is larger than any that Wannier90 can
    /// have, only the points of <see cref="Sample"/> are tried.
    /// </summary>
    /// <param name="actions">The action on k of every operation of a group.</param>
    public ReducedVector[] OnePointOfEachOrbit(IReadOnlyList<IntegerMatrix> actions)
    {
        double At(int step, int axis) => Origin[axis] + (double)step / Size[axis];
        var points = (double)Size.N1 * Size.N2 * Size.N3 > Limits.QPoints
            ? Sample()
            : from i in Enumerable.Range(0, Size.N1)
              from j in Enumerable.Range(0, Size.N2)
              from k in Enumerable.Range(0, Size.N3)
              select new ReducedVector(At(i, 0), At(j, 1), At(k, 2));

        int Step(ReducedVector q, int axis) =>
            ((int)Math.Round((q[axis] - Origin[axis]) * Size[axis]) % Size[axis] + Size[axis]) % Size[axis];
        LatticeVector Steps(ReducedVector q) => new(Step(q, 0), Step(q, 1), Step(q, 2));
        var (chosen, covered) = (new List<ReducedVector>(), new HashSet<LatticeVector>());
        foreach (var q in points)
            if (!covered.Contains(Steps(q)) && actions.All(action => Contains(action * q)))
            {
                chosen.Add(q);
                covered.UnionWith(actions.Select(action => Steps(action * q)));
            }
        return [.. chosen];
    }

    /// <summary>Up to 24 points: the origin, those halfway across the mesh, and others spread over it.</summary>
    public ReducedVector[] Sample()
    {
        var corners = Enumerable.Range(0, 8).Select(i => new ReducedVector(i / 4 * 0.5, i / 2 % 2 * 0.5, i % 2 * 0.5));
        double Snap(ReducedVector k, int axis) => Origin[axis] + Math.Floor(k[axis] * Size[axis]) / Size[axis];
        return [.. corners.Concat(Scattered(200))
            .Select(k => new ReducedVector(Snap(k, 0), Snap(k, 1), Snap(k, 2))).Distinct().Take(24)];
    }

    /// <summary>Points that cover the Brillouin zone evenly, and lie on no mesh.</summary>
    public static ReducedVector[] Scattered(int count) => [.. Enumerable.Range(1, count)
        .Select(i => new ReducedVector(i * 0.8191725134 % 1, i * 0.6710436067 % 1, i * 0.5497004779 % 1))];

    /// <summary>The largest difference between two lists of bands, among those that either has in the window.</summary>
    private double Difference(double[] first, double[] second) => first.Zip(second)
        .Where(pair => IsFrozen(pair.First) || IsFrozen(pair.Second))
        .Select(pair => Math.Abs(pair.First - pair.Second)).DefaultIfEmpty().Max();

    public bool IsFrozen(double energy) => energy >= Window.Least && energy <= Window.Most;

    /// <summary>
    /// For each action on k, the largest change of a band in eV, at the points of <see cref="Sample"/> and some further
    /// ones. A point counts only if its image lies on the mesh too.
    /// </summary>
    public Dictionary<IntegerMatrix, double> Changes(
        WannierModel model, IEnumerable<IntegerMatrix> actions, CpuEvaluation cpu, params ReducedVector[] further)
    {
        static double Wrap(double x) => Math.Round(x - Math.Floor(x + 1e-9), 12) + 0.0;
        static ReducedVector Home(ReducedVector q) => new(Wrap(q.X1), Wrap(q.X2), Wrap(q.X3));
        ReducedVector[] sample = [.. Sample(), .. further];
        var pairs = actions.Distinct().ToDictionary(action => action, action =>
            sample.Select(q => (From: Home(q), To: Home(action * q))).Where(pair => Contains(pair.To)).ToArray());
        ReducedVector[] points =
            [.. sample.Select(Home).Union(pairs.Values.SelectMany(all => all).Select(pair => pair.To))];
        var energies = points.Zip(cpu.Energies(model, points)).ToDictionary();
        return pairs.ToDictionary(entry => entry.Key, entry =>
            entry.Value.Select(pair => Difference(energies[pair.From], energies[pair.To])).DefaultIfEmpty().Max());
    }
}
