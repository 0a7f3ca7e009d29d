using System.Collections.Concurrent;
using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Quantities;

namespace WannierBerri.Cluster;

/// <summary>The back ends of all ranks as one. Results come in any order, and are consumed in that of the tasks.</summary>
/// <param name="leader">The job.</param>
/// <param name="id">The request that opened the back ends.</param>
/// <param name="workload">The work.</param>
/// <param name="shares">The hardware of each rank.</param>
/// <param name="axes">The order of the Fourier transform.</param>
/// <param name="reports">What each rank has opened.</param>
internal sealed class ClusterBackend(
    Leader leader, int id, Workload workload, Share[] shares, AxisOrder axes, BackendReport[] reports) : IBackend
{
    private const long MostWaitingBytes = 8L << 30;

    /// <summary>A GPU needs about this many tasks at once to be full.</summary>
    private const int GpuWidth = 32;

    private readonly Dealer dealer = new([.. shares.Zip(reports, Width)]);
    private readonly SortedSet<int> workers = [];

    /// <summary>It names the hardware of the ranks that have had work, since the others have not settled on theirs.</summary>
    public BackendReport Report =>
        Opening.Join(workers.Count == 0 ? reports : [.. workers.Select(rank => reports[rank])], reports.Length, leader.Warnings);

    public void Run(int count, Func<int, KPointSet> points, TaskResult consume, CancellationToken cancellation)
    {
        if (count == 0)
            return;
        var tasks = new KeptTasks(points);
        Sweep(new(0, count, 1, 1), tasks, workload.ResultLength(tasks.Points(0).Count), (group, values) =>
            consume(group.First, tasks.Take(group.First), group.Points == 0 ? new double[workload.ResultLength(0)] : values),
            cancellation);
    }

    public void Sum(TaskGroups groups, ITasks tasks, GroupResult consume, CancellationToken cancellation) =>
        Sweep(groups, tasks, workload.ResultLength(1), consume, cancellation);

    public void Dispose() => leader.Close(id);

    private static int Width(Share share, BackendReport report) => Math.Max(share.Threads, report.Name == "cpu" ? 1 : GpuWidth);

    private void Sweep(TaskGroups groups, ITasks tasks, int length, GroupResult consume, CancellationToken cancellation) =>
        leader.Ask(sweep =>
        {
            try
            {
                Gather(new(sweep, id, groups, tasks), length, consume, cancellation);
                return true;
            }
            catch
            {
                // The servers are not waited for: a checkpoint must be saved before the launcher kills the job.
                leader.TellServers(Subject.Cancel, sweep);
                leader.Workshop.Cancel();
                leader.Workshop.Drain();
                throw;
            }
        });

    private void Gather(Batch whole, int resultLength, GroupResult consume, CancellationToken cancellation)
    {
        var waiting = new Dictionary<int, byte[]>();
        long room = Math.Min(MostWaitingBytes, shares[0].MemoryBytes / 4), largest = sizeof(double) * (resultLength + 1L);
        dealer.Begin(whole.Groups);
        for (int next = whole.Groups.First; next < whole.Groups.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            long window = Math.Max(1, room / largest) * Math.Min(whole.Groups.Size, whole.Groups.Period);
            while (dealer.Deal(next, window) is var (rank, groups))
                Hand(rank, whole with { Groups = groups }, cancellation);
            var answer = leader.Receive(cancellation);
            if (answer.Subject == Subject.Done)
                dealer.Done(answer.Rank, answer.Content.Take<Effort>());
            else if (answer.Subject == Subject.Report)
                Note(answer.Rank, Opening.ReadAnswer(answer));
            else
                waiting[Batch.GroupOf(answer.Body).First] = answer.Body;
            largest = Math.Max(largest, answer.Body.Length);
            while (waiting.Remove(next, out byte[]? result))
            {
                cancellation.ThrowIfCancellationRequested();
                consume(Batch.GroupOf(result), Batch.SumsOf(result));
                next = Batch.GroupOf(result).End;
            }
        }
    }

    private void Note(int rank, BackendReport report)
    {
        reports[rank] = report;
        workers.Add(rank);
        dealer.Resize(rank, Width(shares[rank], report));
    }

    private void Hand(int rank, Batch batch, CancellationToken cancellation)
    {
        if (rank == 0)
        {
            leader.Workshop.Evaluate(batch);
            return;
        }
        leader.Link.WaitForRoom(cancellation);
        var threads = new ParallelOptions { MaxDegreeOfParallelism = shares[0].Threads, CancellationToken = cancellation };
        leader.Link.Send(rank, Subject.Batch, batch.ToBody(axes, threads));
    }

    /// <summary>Keeps the points of each task until its result is consumed along with them.</summary>
    private sealed class KeptTasks(Func<int, KPointSet> points) : ITasks
    {
        private readonly ConcurrentDictionary<int, KPointSet> made = [];

        public KPointSet Points(int task) => made.GetOrAdd(task, points);

        public KPointSet Take(int task) => made.TryRemove(task, out var set) ? set : points(task);
    }
}
