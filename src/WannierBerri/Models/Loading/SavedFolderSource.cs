using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>A folder of .npz files saved by WannierBerri. Each matrix is read when a quantity needs it.</summary>
internal sealed class SavedFolderSource : IMatrixSource
{
    private readonly string folder;
    private readonly int numWann;
    private readonly LatticeVector[] stored, vectors;

    /// <summary>Older versions wrote [m, n, R, axis], and newer ones write [R, m, n, axis].</summary>
    private readonly bool isOld;

    public SavedFolderSource(string path, ReadContext context)
    {
        folder = Path.GetFullPath(path);
        if (!File.Exists(PathOf("_XX_R_Ham"))
            && (Directory.Exists(Path.Combine(path, "system_up")) || File.Exists(PathOf("_XX_R_Ham_SOC"))))
            throw new InputException(
                $"{path} holds a SystemSOC of WannierBerri, which keeps the spin-orbit coupling apart from system_up "
                + "and system_down. Join them, and give the new folder: in Python, "
                + "SystemSOC.from_npz(OLD).get_system_R().to_npz(NEW).");
        if (Flags("is_phonon", context) is [true])
            throw new InputException($"{path} holds phonons, and only electrons are supported.");
        var a = Rows("real_lattice", 3, 3, context);
        var lattice = Lattice.From(PathOf("real_lattice"), a[0], a[1], a[2]);
        var centres = Rows("wannier_centers_cart", 1, Limits.Functions, context);
        stored = Array.ConvertAll(
            Rows("iRvec", 1, Limits.RVectors, context), r => new LatticeVector(Whole(r.X), Whole(r.Y), Whole(r.Z)));
        if (stored.Distinct().Count() != stored.Length)
            throw new InputException($"{PathOf("iRvec")}: an R vector comes twice.");
        (numWann, vectors) = (centres.Length, LatticeVector.Closure(stored));
        using (var shape = Open("_XX_R_Ham", context))
            isOld = shape.Shape is [var first, ..] && first != stored.Length;
        var hamiltonian = Read(MatrixKind.H, context);
        if (numWann == stored.Length)
        {
            // The shape cannot tell the two orders apart, but only the right one is Hermitian.
            double asNew = Hermiticity.Impose(hamiltonian, vectors).Size;
            isOld = true;
            isOld = Hermiticity.Impose(Read(MatrixKind.H, context), vectors).Size < asNew;
            hamiltonian = Read(MatrixKind.H, context);
        }
        bool isTightBinding = WhyUnavailable(MatrixKind.A) is not null;
        bool carriesCentres = isTightBinding || Flags("use_wcc_phase", context) is not [false];
        int across = Flags("periodic", context) is { Length: 3 } periodic ? Array.LastIndexOf(periodic, false) : -1;
        List<string> notes = isTightBinding
            ? [$"{path} has no _XX_R_AA, so the tight-binding approximation is made: each function is a point at "
                + "its centre."]
            : [];
        var matrices = new Dictionary<MatrixKind, RealSpaceMatrix> { [MatrixKind.H] = hamiltonian };
        Model = new(lattice, carriesCentres ? centres : new CartesianVector[numWann], vectors, matrices)
        {
            Origin = "a folder saved by WannierBerri",
            Centres = centres,
            IsTightBinding = isTightBinding,
            SheetAxis = across < 0 ? null : across,
            Source = this,
            Notes = notes,
        };
        Hermiticity.ImposeOnHamiltonian(Model, PathOf("_XX_R_Ham"), notes);
    }

    /// <summary>The model with H alone.</summary>
    public ModelData Model { get; }

    public string? WhyUnavailable(MatrixKind kind) => File.Exists(PathOf(NameOf(kind)))
        ? null
        : $"{PathOf(NameOf(kind))}, which is missing: {kind.Description}. Save the system from WannierBerri with "
            + "that matrix.";

    public Dictionary<MatrixKind, RealSpaceMatrix> Prepare(IReadOnlySet<MatrixKind> kinds, ReadContext context)
    {
        var matrices = kinds.ToDictionary(kind => kind, kind => Read(kind, context));
        foreach (var kind in kinds.Where(kind => kind.IsHermitian))
        {
            // Finite differences leave A and C far from Hermitian in sound data, but nothing does so to the spin.
            var worst = Hermiticity.Impose(matrices[kind], vectors);
            if (kind == MatrixKind.S && worst.Size > 0.05)
                context.Warnings.Add(
                    Invariant($"{PathOf(NameOf(kind))} misses being Hermitian by {worst.Size:G3}, and its Hermitian ")
                    + "part is used. It may belong to another list of R vectors than iRvec.npz.");
        }
        if (matrices.TryGetValue(MatrixKind.A, out var position))
            CompareCentres(position, context.Warnings);
        return matrices;
    }

    /// <summary>The centres count once: in the phases of the Fourier sum, or on the diagonal of A(R = 0).</summary>
    private void CompareCentres(RealSpaceMatrix position, List<string> warnings)
    {
        if (Model.HomeIndex is not (>= 0 and var home))
            return;
        CartesianVector Diagonal(int n) =>
            new(position[home, 0, n, n].Real, position[home, 1, n, n].Real, position[home, 2, n, n].Real);
        double Mismatch(int timesCounted) => Enumerable.Range(0, numWann).Average(
            n => (Diagonal(n) + Model.PhaseCentres[n] - timesCounted * Model.Centres[n]).Length);
        if (Mismatch(1) > 0.1 && Math.Min(Mismatch(0), Mismatch(2)) < 0.1 * Mismatch(1))
            warnings.Add(
                $"With the diagonal of {PathOf("_XX_R_AA")}, the centres of wannier_centers_cart.npz count "
                + (Mismatch(2) < Mismatch(0) ? "twice" : "not at all")
                + ", so Berry curvatures are wrong. Its use_wcc_phase.npz is missing, or belongs to another system.");
    }

    private static string NameOf(MatrixKind kind) => "_XX_R_" + kind.SavedName;

    private string PathOf(string name) => Path.Combine(folder, name + ".npz");

    private NpzArray Open(string name, ReadContext context) => File.Exists(PathOf(name))
        ? new(PathOf(name), context)
        : throw new InputException($"{PathOf(name)} is missing. Copy the whole folder that WannierBerri saved.");

    private int Whole(double x) => x == Math.Round(x) && Math.Abs(x) <= Limits.RComponent
        ? (int)x
        : throw new InputException(
            Invariant($"{PathOf("iRvec")}: {x} is not a whole number ")
            + Invariant($"from {-Limits.RComponent} to {Limits.RComponent}."));

    private bool[]? Flags(string name, ReadContext context)
    {
        if (!File.Exists(PathOf(name)))
            return null;
        using var array = Open(name, context);
        return Array.ConvertAll(array.ReadReals(), value => value != 0);
    }

    private CartesianVector[] Rows(string name, int least, int most, ReadContext context)
    {
        using var array = Open(name, context);
        if (array.Shape is not [var count, 3] || count < least || count > most)
            throw array.Error(
                Invariant($"expected from {least} to {most} rows of three numbers, ")
                + $"and found the shape {array.ShapeText}.");
        return [.. array.ReadReals().Chunk(3).Select(x => new CartesianVector(x[0], x[1], x[2]))];
    }

    private RealSpaceMatrix Read(MatrixKind kind, ReadContext context)
    {
        using var array = Open(NameOf(kind), context);
        int[] axes = [.. Enumerable.Repeat(3, kind.Tensor.Rank)];
        int[] expected = isOld ? [numWann, numWann, stored.Length, .. axes]
            : [stored.Length, numWann, numWann, .. axes];
        if (!array.Shape.SequenceEqual(expected))
            throw array.Error(
                Invariant($"its shape is {array.ShapeText}, but wannier_centers_cart.npz has {numWann} functions ")
                + Invariant($"and iRvec.npz has {stored.Length} R vectors."));
        var table = new HoppingTable(numWann, kind.Components);
        context.Memory.Reserve(vectors.Length * table.BytesPerVector, PathOf(NameOf(kind)));
        var blocks = new System.Numerics.Complex[stored.Length][][];
        array.ReadAll((index, value) =>
        {
            var (r, m, n) = isOld ? (index[2], index[0], index[1]) : (index[0], index[1], index[2]);
            int component = index.Length switch { 3 => 0, 4 => index[3], _ => 3 * index[3] + index[4] };
            (blocks[r] ??= table[stored[r]])[component][m * numWann + n] = value;
        });
        return new(table, vectors);
    }
}
