using WannierBerri.Backends;
using WannierBerri.Quantities;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>
/// Evaluates a workload at a few listed k-points. It uses the CPU whatever the back end of the run, so that every back
/// end finds the same symmetry.
/// </summary>
/// <param name="compute">The threads and the memory that it may use.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class CpuEvaluation(ComputeOptions compute, CancellationToken cancellation)
{
    private const int PointsPerTask = 32;

    /// <summary>An evaluation within the limits that a model was loaded with.</summary>
    public CpuEvaluation(LoadOptions options, CancellationToken cancellation)
        : this(new ComputeOptions { Threads = options.Threads, MemoryBytes = options.MemoryBytes }, cancellation)
    {
    }

    /// <summary>The row of a table at each point, in the order of the points.</summary>
    public double[][] Rows(TableWorkload table, IReadOnlyList<ReducedVector> points)
    {
        // Points that share their first coordinates also share the first steps of the Fourier transform.
        var tasks = Enumerable.Range(0, points.Count).OrderBy(i => points[i].X1).ThenBy(i => points[i].X2)
            .Chunk(PointsPerTask).ToList();
        var (rows, width) = (new double[points.Count][], table.ValuesPerPoint);
        Run(table, tasks.ConvertAll(task => task.Select(i => points[i])), weight: 1, (task, _, values) =>
        {
            foreach (var (row, i) in tasks[task].Index())
                rows[i] = values.Slice(row * width, width).ToArray();
        });
        return rows;
    }

    /// <summary>For each point, the energies of a model in eV, in rising order.</summary>
    public double[][] Energies(WannierModel model, IReadOnlyList<ReducedVector> points)
    {
        var formulas = new FormulaOptions { DegeneracyThreshold = 1e-12 };
        return Rows(new(model, [BandQuantity.Energy], 0, model.FunctionCount, cancellation, formulas), points);
    }

    /// <summary>Evaluates each list of points as one task, with the same weight for every point.</summary>
    public void Run(Workload workload, List<IEnumerable<ReducedVector>> tasks, double weight, TaskResult consume)
    {
        KPointSet Points(int task)
        {
            var points = new KPointSet(AxisOrder.Natural);
            foreach (var k in tasks[task])
                points.Add(k, weight);
            return points;
        }
        using var backend = BackendSelector.Open(workload, compute with { Backend = Backend.Cpu }, AxisOrder.Natural);
        backend.Run(tasks.Count, Points, consume, cancellation);
    }
}
