using WannierBerri.Symmetry;

namespace WannierBerri.Grids;

/// <summary>The Brillouin zone of a model, with the action of a point group on it: all that a mesh has to fit.</summary>
internal sealed class Zone
{
    private readonly bool[] dispersive;

    /// <exception cref="InputException">A generator does not fit the lattice.</exception>
    public Zone(WannierModel model, PointGroup group)
    {
        (Lattice, SheetAxis, Group) = (model.Lattice, model.SheetAxis, group);
        Matrices = group.On(Lattice, SheetAxis);
        bool Hops(int axis) => axis != SheetAxis && model.RVectors.Any(r => r[axis] != 0);
        dispersive = [.. Enumerable.Range(0, 3).Select(axis => Linked(axis).Any(Hops))];
    }

    public Lattice Lattice { get; }

    public int? SheetAxis { get; }

    public PointGroup Group { get; }

    /// <summary>The action of each operation of the group on reduced k-points.</summary>
    public IReadOnlyList<IntegerMatrix> Matrices { get; }

    /// <summary>The number of axes that disperse.</summary>
    public int Dimensions => dispersive.Count(disperses => disperses);

    /// <summary>False across a sheet and where no hopping leads out of the cell, so that one point along this axis is exact.</summary>
    public bool Disperses(int axis) => dispersive[axis];

    /// <summary>The points along an axis that give a spacing of 2π/length, before rounding.</summary>
    public double PointsAlong(int axis, double length) => length * Lattice.ReciprocalVectors[axis].Length / Math.Tau;

    /// <summary>A mesh that fits the group and has at least the given sides: axes that the group mixes get equal sides.</summary>
    public MeshSize Fit(MeshSize least) =>
        Matrices.All(least.Fits) ? least : MeshSize.From(axis => Linked(axis).Max(other => least[other]));

    /// <summary>The axes that the group mixes with this one, directly or through the third.</summary>
    public IEnumerable<int> Linked(int axis) => Mixed(axis).SelectMany(Mixed).Distinct();

    private IEnumerable<int> Mixed(int axis) =>
        Enumerable.Range(0, 3).Where(other => Matrices.Any(matrix => matrix[axis, other] != 0 || matrix[other, axis] != 0));
}
