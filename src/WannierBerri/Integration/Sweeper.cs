using System.Diagnostics;
using WannierBerri.Backends;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;
using WannierBerri.Quantities;

namespace WannierBerri.Integration;

/// <summary>
/// Runs sweeps: a sweep evaluates one set of k-points on a back end and sums the results. This is the only class of a
/// run that opens back ends.
/// </summary>
/// <remarks>
/// It holds the sums of the sweep under way, so that a checkpoint can be written between any two tasks. A resumed run
/// asks for the same sweep again, and the sums go on from the same task in the same order, to the same bits.
/// </remarks>
/// <param name="memory">Opens back ends in the memory that the run leaves them.</param>
/// <param name="control">Takes the progress and the warnings, and says when to stop.</param>
/// <param name="checkpointer">Gets the chance to save after each chunk of tasks.</param>
internal sealed class Sweeper(RunMemory memory, RunControl control, Checkpointer checkpointer)
    : ICheckpointed, IDisposable
{
    /// <summary>The share of a mesh's time that goes into finding the irreducible points of its tasks.</summary>
    private const double ReductionShare = 0.02;

    /// <summary>The time between two looks at the back ends' warnings, which are slow to gather from ranks.</summary>
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(0.2);

    private readonly Dictionary<(Workload Workload, AxisOrder Axes), IBackend> backends = [];
    private readonly Stopwatch sinceWarnings = Stopwatch.StartNew();
    private double[] sums = [], sumsOfCells = [];
    private int nextTask;
    private long kPoints, pointsInSums;
    private double weightInSums;

    /// <summary>The layout that a checkpoint gave, until its sweep goes on.</summary>
    private SweepLayout savedLayout;

    /// <summary>Describes the sweep under way. It makes k-points, so it is called only for a checkpoint.</summary>
    private Func<SweepLayout>? describeSweep;

    public string PartName => "sweep";

    /// <summary>The k-points that have been diagonalised for the result.</summary>
    public long KPoints => kPoints + pointsInSums;

    /// <summary>Whether a sweep was stopped, and must go on before another begins.</summary>
    public bool IsUnderWay => nextTask > 0;

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref kPoints);
        serializer.Value(ref nextTask);
        serializer.Value(ref pointsInSums);
        serializer.Value(ref weightInSums);
        serializer.Array(ref sums);
        if (serializer.Version == 1 || nextTask == 0)
            return;
        savedLayout = describeSweep?.Invoke() ?? savedLayout;
        serializer.Value(ref savedLayout);
        serializer.Array(ref sumsOfCells);
    }

    /// <summary>Opens the back end for an integrand, and says which one it is.</summary>
    public BackendReport Describe(Integrand integrand, AxisOrder axes) => Open(integrand.Workload, axes).Report;

    /// <summary>The integral over some points, with their number and the sum of their weights.</summary>
    /// <param name="integrand">The quantities.</param>
    /// <param name="sampling">The points.</param>
    /// <param name="isUniform">Whether they form a uniform mesh, so that their weight measures the work.</param>
    /// <param name="period">No chunk crosses a multiple of this many tasks.</param>
    /// <param name="observe">Sees each chunk that has points, before a checkpoint can hold it.</param>
    public (double[] Values, long Points, double Weight) Sum(
        Integrand integrand, ISampling sampling, bool isUniform = false, int period = int.MaxValue,
        ChunkResult? observe = null)
    {
        Sweep(integrand, sampling, period, isUniform, observe, _ => { });
        var result = (integrand.Values(sums), pointsInSums, weightInSums);
        Reset();
        return result;
    }

    /// <summary>The integral over some K-cells. The index and the sums of each that has points are passed on.</summary>
    public double[] SumEach(
        Integrand integrand, ISampling cells, int tasksPerCell, bool isUniform, Action<int, double[]> consume,
        ChunkResult? observe = null)
    {
        Sweep(integrand, cells, tasksPerCell, isUniform, observe, task =>
        {
            if ((task + 1) % tasksPerCell != 0 || pointsInSums == 0)
                return;
            consume(task / tasksPerCell, sums);
            if (sumsOfCells.Length == 0)
                sumsOfCells = new double[sums.Length];
            Vectors.Add(sumsOfCells, sums);
            (kPoints, pointsInSums) = (KPoints, 0);
            Array.Clear(sums);
        });
        double[] values = sumsOfCells.Length == 0 ? new double[integrand.Length] : integrand.Values(sumsOfCells);
        Reset();
        return values;
    }

    /// <summary>
    /// Evaluates band quantities at each point. Checkpoints hold no part of such a sweep, so its k-points are counted
    /// only when it is complete.
    /// </summary>
    public void Tabulate(TableWorkload workload, ISampling sampling, TaskResult consume)
    {
        long count = 0;
        Open(workload, sampling.Axes).Run(sampling.Tasks, sampling.Points, (task, points, values) =>
        {
            count += points.Count;
            consume(task, points, values);
            TakeWarningsIfDue();
        }, control.Token);
        kPoints += count;
    }

    /// <summary>Evaluates some tasks only to look at their sums. Their k-points are not counted.</summary>
    public void Probe(Integrand integrand, IReadOnlyList<KPointSet> tasks, TaskResult consume) =>
        Open(integrand.Workload, tasks[0].Axes).Run(tasks.Count, task => tasks[task], consume, control.Token);

    /// <summary>Drops the sweep under way, so that another can begin.</summary>
    public void Reset()
    {
        (kPoints, nextTask, pointsInSums, weightInSums) = (KPoints, 0, 0, 0);
        (sums, sumsOfCells, describeSweep) = ([], [], null);
    }

    /// <summary>Closes the back ends that are open, and frees their memory. Later work opens its own.</summary>
    public void CloseBackends()
    {
        try
        {
            TakeWarnings();
        }
        finally
        {
            foreach (var backend in backends.Values)
                backend.Dispose();
            backends.Clear();
        }
    }

    /// <summary>Passes on what the open back ends have to say.</summary>
    public void TakeWarnings()
    {
        control.Warnings.Add(backends.Values.SelectMany(backend => backend.Report.Warnings));
        sinceWarnings.Restart();
    }

    public void Dispose() => CloseBackends();

    private void Sweep(
        Integrand integrand, ISampling sampling, int period, bool isUniform, ChunkResult? observe,
        Action<int> afterTask)
    {
        var workload = integrand.Workload;
        SweepLayout Layout() => SweepLayout.Of(workload.LayoutKey, sampling, period, nextTask);
        if (nextTask == 0)
            sums = new double[workload.SumLength];
        else if (describeSweep is null)
            TakeOverSavedSums(workload, sampling, Layout);
        describeSweep = Layout;

        // Symmetry crowds the points of a mesh into its first tasks.
        void Report()
        {
            double ofTasks = (double)nextTask / sampling.Tasks;
            control.Report(
                isUniform && ofTasks < 1 ? double.Lerp(Math.Min(weightInSums, 1), ofTasks, ReductionShare) : ofTasks,
                KPoints);
        }

        Report();
        var chunks = TaskChunks.Of(sampling.Tasks, period) with { First = nextTask };
        Open(workload, sampling.Axes).Sum(chunks, sampling, (chunk, values) =>
        {
            if (chunk.Points > 0)
            {
                Vectors.Add(sums, values);
                observe?.Invoke(chunk, values);
            }

            pointsInSums += chunk.Points;
            weightInSums += chunk.Weight;
            nextTask = chunk.End;
            afterTask(nextTask - 1);
            TakeWarningsIfDue();
            Report();
            checkpointer.SaveIfDue();
            memory.CollectIfDue();
        }, control.Token);
    }

    /// <exception cref="InputException">The sums of the checkpoint are not those of this sweep.</exception>
    private void TakeOverSavedSums(IntegralWorkload workload, ISampling sampling, Func<SweepLayout> layout)
    {
        bool isVersion1 = savedLayout == default;
        if (isVersion1)
            sums = workload.FromVersion1(sums);
        string? difference = nextTask > sampling.Tasks ? "cuts the k-points into more tasks"
            : sums.Length != workload.SumLength ? "sums other terms"
            : isVersion1 ? null
            : layout().DifferenceFrom(savedLayout);
        if (difference is not null)
            throw new InputException(
                "The checkpoint was saved in the middle of a mesh by another version of this program, which "
                + $"{difference}. Resume it with that version, or delete it to start afresh.");
    }

    private void TakeWarningsIfDue()
    {
        if (sinceWarnings.Elapsed >= WarningInterval)
            TakeWarnings();
    }

    private IBackend Open(Workload workload, AxisOrder axes)
    {
        if (backends.TryGetValue((workload, axes), out var backend))
            return backend;
        backends[(workload, axes)] = backend = memory.Open(workload, axes);
        TakeWarnings();
        return backend;
    }
}
