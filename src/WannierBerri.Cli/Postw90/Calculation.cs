using System.Collections.Concurrent;
using WannierBerri.Backends;
using WannierBerri.Cli.Output;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Quantities;
using WannierBerri.SymmetryAnalysis;

namespace WannierBerri.Cli.Postw90;

/// <summary>Adds one k-point to some sums. Several threads call it at once, each with sums of its own.</summary>
internal delegate void PointSum(PointRow row, Span<double> sums);

/// <summary>
/// The two ways into the engine. <see cref="Integrate"/> serves where postw90.x has the formula of a quantity.
/// <see cref="Sum"/> serves its other rules, which decide point by point what counts.
/// </summary>
internal sealed record Calculation(
    WannierModel Model, SymmetryRequest Symmetry, ComputeOptions Hardware, Terminal Terminal, ProgressDisplay Display,
    CancellationToken Cancellation)
{
    /// <summary>The numbers in the rows of one task, and in all partial sums together.</summary>
    private const int NumbersPerTask = 1 << 19, NumbersInSums = 1 << 21;

    /// <summary>The most partial sums. Their number does not depend on the threads, so neither does a result.</summary>
    private const int MostParts = 32;

    /// <summary>postw90.x takes bands as degenerate only if they are closer than 1e-7 eV.</summary>
    public static FormulaOptions Formulas { get; } = new() { DegeneracyThreshold = 1e-7 };

    /// <summary>For the energies and velocities alone, which have no denominator that could vanish.</summary>
    public static FormulaOptions BandFormulas { get; } = new() { DegeneracyThreshold = 1e-11 };

    public int Bands => Model.FunctionCount;

    public double Volume => Model.Lattice.Volume;

    public IntegrationResult Integrate(MeshSize mesh, IntegrationOptions options) => Model.Integrate(
        options with
        {
            Grid = KGrid.Exact(mesh.N1, mesh.N2, mesh.N3),
            MeshSpacing = Smearing.SpacingOf(mesh, Model.Lattice),
            Symmetry = Symmetry.Group,
            ForceSymmetry = Symmetry.Force,
            SymmetryTolerance = Symmetry.Tolerance,
            Compute = Hardware,
            OnWarning = Terminal.Warn,
        },
        new SynchronousProgress<IntegrationProgress>(state => Display.Show(state.Stage, state.Fraction)),
        Cancellation);

    /// <summary>The irreducible points of a mesh, under the group that holds for a quantity.</summary>
    public ZonePoints Irreducible(MeshSize mesh, Quantity quantity)
    {
        var symmetry = SymmetryCheck.Resolve(
            Model, Symmetry with { Mesh = mesh, Compute = Hardware }, [quantity], Cancellation);
        Warn(symmetry.Warnings);
        var zone = new BrillouinZone(Model, symmetry.Group);
        KGrid.Exact(mesh.N1, mesh.N2, mesh.N3).Resolve(zone);
        var orbits = symmetry.IsObeyed ? new MeshOrbits(mesh, zone.Matrices, mesh.Axes) : null;
        return ZonePoints.Of(mesh, orbits) with { Group = symmetry.Group };
    }

    /// <summary>Every point of a mesh, for a keyword whose sums the group does not map onto themselves.</summary>
    public ZonePoints Whole(MeshSize mesh, string keyword)
    {
        if (Symmetry.Group != PointGroup.None)
            Terminal.Note($"--symmetry is not used with {keyword}: every k-point is evaluated.");
        return ZonePoints.Of(mesh);
    }

    /// <summary>Sums an array of a given length over some k-points, to which each point adds its part.</summary>
    public double[] Sum(string stage, PointRequest request, ZonePoints points, long length, PointSum add)
    {
        if (length > 1 << 27)
            throw new InputException(
                $"{stage} needs {length} sums, and the limit is {1 << 27}. Use fewer energies or frequencies.");
        var workload = new TableWorkload(Model, request.Quantities, 0, Bands, Cancellation, request.Formulas);
        Warn(Model.Warnings);
        int stride = workload.ValuesPerPoint;
        long taskSize = Math.Max(Math.Clamp(NumbersPerTask / stride / 16 * 16, 16, 4096), points.Count >> 30);
        int tasks = (int)((points.Count + taskSize - 1) / taskSize);
        var parts = new double[Math.Clamp(NumbersInSums / Math.Max(length, 1), 1, MostParts)][];
        var indices = new ConcurrentDictionary<int, List<long>>();
        var loop = new ParallelLoop(Hardware.Threads, Cancellation);
        double[] rows = [];

        KPointSet PointsOf(int task)
        {
            var (set, kept) = (new KPointSet(points.Axes), new List<long>());
            for (long index = task * taskSize; index < Math.Min((task + 1) * taskSize, points.Count); index++)
                if (points.At(index) is (var k, not 0 and var weight))
                {
                    set.Add(k, weight);
                    kept.Add(index);
                }

            indices[task] = kept;
            return set;
        }

        void Consume(int task, KPointSet set, ReadOnlySpan<double> values)
        {
            indices.TryRemove(task, out var kept);
            rows = rows.Length < values.Length ? new double[values.Length] : rows;
            values.CopyTo(rows);
            int share = Math.Max(16, (set.Count + parts.Length - 1) / parts.Length);
            loop.For((set.Count + share - 1) / share, 1e6, part =>
            {
                double[] sums = parts[part] ??= new double[length];
                for (int i = part * share; i < Math.Min((part + 1) * share, set.Count); i++)
                    add(new(rows.AsSpan(i * stride, stride), request, Bands, kept![i], set.Points[i].Weight), sums);
            });
            Display.Show(stage, (task + 1.0) / tasks);
        }

        using var backend = BackendSelector.Open(workload, Hardware, points.Axes);
        backend.Run(tasks, PointsOf, Consume, Cancellation);
        Warn(backend.Report.Warnings);

        var total = new double[length];
        foreach (double[] part in parts.Where(part => part is not null))
            System.Numerics.Tensors.TensorPrimitives.Add(total, part, total);
        return total;
    }

    /// <summary>A row of a given width for each point of a list, as [point][value].</summary>
    public double[][] Tabulate(
        string stage, PointRequest request, IReadOnlyList<ReducedVector> points, int width, PointSum fill)
    {
        new MemoryBudget(Hardware.MemoryBytes).Reserve((8.0 * width + 64) * points.Count, $"The table of {stage}");
        var table = new double[points.Count][];
        Sum(stage, request, ZonePoints.Of(points), 0, (row, _) => fill(row, table[row.Index] = new double[width]));
        return table;
    }

    private void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Terminal.Warn(warning);
    }
}
