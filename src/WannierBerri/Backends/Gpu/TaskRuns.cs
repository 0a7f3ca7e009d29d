using WannierBerri.Quantities;

namespace WannierBerri.Backends.Gpu;

/// <summary>
/// Cuts the tasks into consecutive runs that each fill a device. The size of a task is known only once its points are
/// made, and symmetry leaves many empty, so each run is planned from the sizes seen so far.
/// </summary>
/// <param name="workload">The work.</param>
/// <param name="count">The number of tasks.</param>
/// <param name="devices">The devices that share them.</param>
/// <param name="batchPoints">The points that fill a device.</param>
/// <param name="typicalPoints">The points in a task that is not empty.</param>
internal sealed class TaskRuns(Workload workload, int count, int devices, int batchPoints, int typicalPoints)
{
    /// <summary>Limits on what a run holds in the host's memory if all of its tasks turn out to be full.</summary>
    private const int MostResults = 1 << 24, MostPoints = 1 << 22;

    private readonly List<int> starts = [0];
    private double meanPoints = typicalPoints;
    private int largestPoints = typicalPoints;

    /// <summary>The tasks of a run. Runs after the last are empty.</summary>
    public (int Start, int End) this[int run]
    {
        get
        {
            lock (starts)
            {
                while (starts.Count <= run + 1 && starts[^1] < count)
                    starts.Add(starts[^1] + Math.Min(NextLength(), count - starts[^1]));
                return run + 1 < starts.Count ? (starts[run], starts[run + 1]) : (count, count);
            }
        }
    }

    /// <summary>Learns from the tasks of a run.</summary>
    public void Record(IReadOnlyList<KPointSet> tasks)
    {
        lock (starts)
        {
            meanPoints = (meanPoints + tasks.Average(task => task.Count)) / 2;
            largestPoints = Math.Max(largestPoints, tasks.Max(task => task.Count));
        }
    }

    private int NextLength()
    {
        double filling = Math.Ceiling(batchPoints / Math.Max(meanPoints, 1));
        double fairShare = Math.Ceiling((double)count / devices);
        int fitting = Math.Min(MostResults / workload.ResultLength(largestPoints), MostPoints / largestPoints);
        return (int)Math.Max(1, Math.Min(Math.Min(filling, fairShare), fitting));
    }
}
