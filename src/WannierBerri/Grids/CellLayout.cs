using WannierBerri.Backends;
using WannierBerri.Symmetry;

namespace WannierBerri.Grids;

/// <summary>
/// A mesh cut into K-cells, k = K + κ, where κ runs over an FFT box: Tsirkin (2021), Eqs. (12)–(13). It knows which
/// cells, and which points inside a cell, are equivalent by symmetry.
/// </summary>
internal sealed class CellLayout
{
    private readonly MeshPoint shift;
    private readonly IntegerMatrix[] matrices;
    private readonly bool isObeyed;
    private readonly BoxSlices slices;

    /// <param name="zone">The zone and its group.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="box">A box that divides the mesh. Operations that do not fit it spare no work.</param>
    /// <param name="isObeyed">
    /// Whether equivalent points inside a cell are skipped too. It is false only for a run of release 1.0.0 whose model
    /// breaks its group, in which only whole cells are skipped.
    /// </param>
    /// <param name="taskSize">The size of tasks for this model.</param>
    /// <param name="isShifted">
    /// Whether the mesh is shifted by half a step. Operations that do not keep the shift spare no work.
    /// </param>
    public CellLayout(
        BrillouinZone zone, MeshSize mesh, MeshSize box, bool isObeyed, TaskSize taskSize, bool isShifted = false)
    {
        (Zone, Mesh, Box, this.isObeyed, TaskSize, IsShifted) = (zone, mesh, box, isObeyed, taskSize, isShifted);
        Cells = MeshSize.From(axis => mesh[axis] / box[axis]);
        int Shift(int axis) => isShifted && zone.Disperses(axis) ? 1 : 0;
        shift = new(Shift(0), Shift(1), Shift(2));
        matrices =
            [.. zone.Matrices.Distinct().Where(matrix => mesh.Fits(matrix) && box.Fits(matrix) && KeepsShift(matrix))];
        // Symmetry thins out a slice, so it may be longer for the same work.
        PointsPerTask = taskSize.In(mesh.Count) * (isObeyed && Cells.Count == 1 ? Math.Min(matrices.Length, 3) : 1);
        slices = new(box, box.Axes, PointsPerTask);
        if (Cells.Count * slices.Count > int.MaxValue)
            throw new InputException(
                $"The FFT box {box} cuts the mesh {mesh} into too many K-cells. Use a larger box.");
    }

    public BrillouinZone Zone { get; }

    public MeshSize Mesh { get; }

    public bool IsShifted { get; }

    /// <summary>The numbers of K-cells along the axes.</summary>
    public MeshSize Cells { get; }

    /// <summary>The operations that spare work.</summary>
    public IReadOnlyList<IntegerMatrix> Matrices => matrices;

    public TaskSize TaskSize { get; }

    /// <summary>The points of the mesh that a task goes through, before symmetry thins them out.</summary>
    public long PointsPerTask { get; }

    public MeshSize Box { get; }

    public int CellCount => (int)Cells.Count;

    public int TasksPerCell => slices.Count;

    /// <summary>The arguments, besides the zone, from which another process makes the same layout.</summary>
    public (MeshSize Mesh, MeshSize Box, bool IsObeyed, TaskSize TaskSize, bool IsShifted) Arguments =>
        (Mesh, Box, isObeyed, TaskSize, IsShifted);

    /// <summary>The same mesh as a single K-cell.</summary>
    public CellLayout Undivided => new(Zone, Mesh, Mesh, isObeyed, TaskSize, IsShifted);

    /// <summary>
    /// Chooses an FFT box that divides the mesh and fits the group. It is close to the smallest box that holds every R,
    /// the choice of Tsirkin (2021), but aims at 12 points or more along an axis, since short lines are slow.
    /// </summary>
    public static MeshSize ChooseBox(BrillouinZone zone, MeshSize mesh, IReadOnlyList<LatticeVector> rVectors) =>
        MeshSize.From(axis => ChooseSide(zone, mesh, rVectors, axis));

    private static int ChooseSide(BrillouinZone zone, MeshSize mesh, IReadOnlyList<LatticeVector> rVectors, int axis)
    {
        int[] linked = [.. zone.Linked(axis)];
        int target = Math.Max(12, linked.Max(other => 2 * rVectors.Max(r => r[other]) + 1));
        // One thread computes the priority of every cell, so a huge mesh gets larger cells: at most about 32³.
        double mostCells = Math.Pow(1 << 15, 1 / Math.Max(1, Math.Log2(zone.Octants.Count)));
        target = Math.Max(target, (int)(linked.Max(other => mesh[other]) / mostCells));
        int[] divisors =
            [.. Enumerable.Range(1, mesh[axis]).Where(side => linked.All(other => mesh[other] % side == 0))];
        return divisors.Where(side => side >= Math.Min(4, divisors[^1]))
            .MinBy(side => Math.Abs(Math.Log((double)side / target)));
    }

    /// <summary>
    /// A cell of the unrefined mesh. The representative of an orbit has the weight of the whole orbit, and the other
    /// cells have 0. Tsirkin (2021), Eq. (19).
    /// </summary>
    public WeightedCell Root(int index)
    {
        var point = Doubled(MeshPoint.At(index, Cells));
        var cell = new KCell(point.I1, point.I2, point.I3, 0);
        return new(
            cell, Representative(cell) == cell ? (double)matrices.Length / Stabiliser(cell).Length / Cells.Count : 0);
    }

    /// <summary>The indices of the unrefined cell that stands for the one in which a cell lies.</summary>
    public MeshPoint RootOf(KCell cell)
    {
        // A cell lies less than half a step from its root, which is less than 2^Depth in its own units.
        long Nearest(int axis) => (cell[axis] + ((1L - shift[axis]) << cell.Depth)) >> (cell.Depth + 1);
        var root = Representative(KCell.From(axis => 2 * Nearest(axis) + shift[axis], 0));
        return new((int)root.C1 / 2, (int)root.C2 / 2, (int)root.C3 / 2);
    }

    /// <summary>The indices of a point in the mesh of twice the sides, which holds the shifted points too.</summary>
    public MeshPoint Doubled(MeshPoint point) =>
        new(2 * point.I1 + shift.I1, 2 * point.I2 + shift.I2, 2 * point.I3 + shift.I3);

    /// <summary>The equivalent points inside an unrefined cell, by their <see cref="Doubled"/> indices.</summary>
    public MeshOrbits Orbits(KCell cell) => new(MeshSize.From(axis => 2 * Mesh[axis]), Stabiliser(cell), Box.Axes);

    /// <summary>The edges of the part of the zone that one point stands for, after so many splits.</summary>
    public ReducedVector CellSize(int depth)
    {
        double Edge(int axis) => Zone.Disperses(axis) ? 1.0 / ((long)Mesh[axis] << depth) : 0;
        return new(Edge(0), Edge(1), Edge(2));
    }

    /// <summary>The cell that stands for all that are equivalent to this one.</summary>
    public KCell Representative(KCell cell) =>
        matrices.Select(matrix => Image(matrix, cell)).MinBy(image => (image.C1, image.C2, image.C3));

    /// <summary>
    /// The cells at K ± c₁/4 ± c₂/4 ± c₃/4 that share a cell's weight in refinement: Tsirkin (2021), Eq. (20). An axis
    /// that does not disperse is not split.
    /// </summary>
    public IEnumerable<WeightedCell> Split(WeightedCell parent) => Zone.Octants.Select(octant => new WeightedCell(
        KCell.From(
            axis => 2 * parent.Cell[axis] + (Zone.Disperses(axis) ? 2 * octant[axis] - 1 : 0), parent.Cell.Depth + 1),
        parent.Weight / Zone.Octants.Count));

    /// <summary>The points of some cells, with <see cref="TasksPerCell"/> tasks for each.</summary>
    public ISampling Sample(int count, Func<int, WeightedCell> cell) => new Sampling(this, count, cell);

    private bool KeepsShift(IntegerMatrix matrix) => Enumerable.Range(0, 3).All(
        i => (Enumerable.Range(0, 3).Sum(j => MeshAction.Element(Mesh, matrix, i, j) * shift[j]) & 1) == shift[i]);

    private long Period(int axis, int depth) => (long)Cells[axis] << (depth + 1);

    private IntegerMatrix[] Stabiliser(KCell cell) => Array.FindAll(matrices, matrix => Image(matrix, cell) == cell);

    private KCell Image(IntegerMatrix matrix, KCell cell) => KCell.From(i =>
    {
        Int128 sum = 0, period = Period(i, cell.Depth);
        for (int j = 0; j < 3; j++)
            sum += (Int128)MeshAction.Element(Mesh, matrix, i, j) * cell[j];
        return (long)((sum % period + period) % period);
    }, cell.Depth);

    private KPointSet Points(WeightedCell weighted, int slice)
    {
        var (cell, weight) = (weighted.Cell, weighted.Weight / Box.Count);
        if (weight == 0)
            return new(Box.Axes);
        double Coordinate(int axis, int m) =>
            (double)(cell[axis] + m * Period(axis, cell.Depth)) / ((long)Mesh[axis] << (cell.Depth + 1));
        ReducedVector Position(MeshPoint m) => new(Coordinate(0, m.I1), Coordinate(1, m.I2), Coordinate(2, m.I3));
        var orbits = isObeyed && cell.Depth == 0 ? Orbits(cell) : null;
        var (c1, c2, c3) = ((int)cell.C1, (int)cell.C2, (int)cell.C3);
        var (n1, n2, n3) = Cells;
        int hint = 0;
        double Weight(MeshPoint m) => orbits is null
            ? weight
            : weight * orbits.Multiplicity(new(c1 + 2 * m.I1 * n1, c2 + 2 * m.I2 * n2, c3 + 2 * m.I3 * n3), ref hint);
        var points = slices.Points(slice, Weight, Position);
        points.CellSize = CellSize(cell.Depth);
        return points;
    }

    internal sealed class Sampling(CellLayout layout, int count, Func<int, WeightedCell> cell) : ISampling
    {
        public CellLayout Layout => layout;

        public Func<int, WeightedCell> Cell => cell;

        public AxisOrder Axes => layout.Box.Axes;

        public int Tasks => checked(count * layout.TasksPerCell);

        public KPointSet Points(int task) =>
            layout.Points(cell(task / layout.TasksPerCell), task % layout.TasksPerCell);
    }
}
