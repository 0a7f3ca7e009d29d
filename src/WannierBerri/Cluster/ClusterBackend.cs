using System.Collections.Concurrent;
using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Quantities;

namespace WannierBerri.Cluster;

/// <summary>
/// Presents the back ends of all ranks as one. Results arrive in any order, and are consumed in task order.
/// </summary>
/// <param name="leader">Rank 0's connection to the job.</param>
/// <param name="id">The number of the request that opened the back ends.</param>
/// <param name="workload">The work.</param>
/// <param name="allocations">The hardware of each rank.</param>
/// <param name="axes">The order of the Fourier transform.</param>
/// <param name="reports">The report of each rank's back end.</param>
internal sealed class ClusterBackend(
    Leader leader, int id, Workload workload, RankAllocation[] allocations, AxisOrder axes, BackendReport[] reports)
        : IBackend
{
    /// <summary>The limit on the memory of results that have arrived before their turn.</summary>
    private const long MostWaitingBytes = 8L << 30;

    /// <summary>A GPU needs about this many tasks at once to be full.</summary>
    private const int GpuWidth = 32;

    private readonly LoadBalancer balancer = new([.. allocations.Zip(reports, Width)]);
    private readonly SortedSet<int> workers = [];

    /// <summary>
    /// Names the hardware of only those ranks that have had work, since the others have not yet chosen theirs.
    /// </summary>
    public BackendReport Report =>
        OpenRequest.Join(
            workers.Count == 0 ? reports : [.. workers.Select(rank => reports[rank])], reports.Length, leader.Warnings);

    public void Run(int count, Func<int, KPointSet> points, TaskResult consume, CancellationToken cancellation)
    {
        if (count == 0)
            return;
        var tasks = new KeptTasks(points);
        void Consume(TaskChunk chunk, ReadOnlySpan<double> values) => consume(
            chunk.First, tasks.Take(chunk.First), chunk.Points == 0 ? new double[workload.ResultLength(0)] : values);
        Sweep(new(0, count, 1, 1), tasks, workload.ResultLength(tasks.Points(0).Count), Consume, cancellation);
    }

    public void Sum(TaskChunks chunks, ITasks tasks, ChunkResult consume, CancellationToken cancellation) =>
        Sweep(chunks, tasks, workload.ResultLength(1), consume, cancellation);

    public void Dispose() => leader.Close(id);

    /// <summary>The number of tasks that a rank works on at once.</summary>
    private static int Width(RankAllocation allocation, BackendReport report) =>
        Math.Max(allocation.Threads, report.Name == "cpu" ? 1 : GpuWidth);

    private void Sweep(
        TaskChunks chunks, ITasks tasks, int length, ChunkResult consume, CancellationToken cancellation) =>
        leader.RunRequest(sweep =>
        {
            try
            {
                Gather(new(sweep, id, chunks, tasks), length, consume, cancellation);
                return true;
            }
            catch
            {
                // The servers are not waited for: a checkpoint must be saved before the launcher kills the job.
                leader.TellServers(MessageTag.Cancel, sweep);
                leader.Worker.Cancel();
                leader.Worker.Drain();
                throw;
            }
        });

    /// <summary>Hands out batches and consumes their results in order, until the whole sweep is done.</summary>
    private void Gather(RankBatch whole, int resultLength, ChunkResult consume, CancellationToken cancellation)
    {
        var waiting = new Dictionary<int, byte[]>();
        long bufferBytes = Math.Min(MostWaitingBytes, allocations[0].MemoryBytes / 4);
        long largest = sizeof(double) * (resultLength + 1L);
        balancer.Begin(whole.Chunks);
        for (int next = whole.Chunks.First; next < whole.Chunks.End;)
        {
            cancellation.ThrowIfCancellationRequested();
            long window = Math.Max(1, bufferBytes / largest) * Math.Min(whole.Chunks.Size, whole.Chunks.Period);
            while (balancer.NextBatch(next, window) is var (rank, chunks))
                Dispatch(rank, whole with { Chunks = chunks }, cancellation);
            var answer = leader.Receive(cancellation);
            if (answer.Tag == MessageTag.Done)
                balancer.Done(answer.Rank, answer.Content.Take<BatchTiming>());
            else if (answer.Tag == MessageTag.Report)
                Note(answer.Rank, OpenRequest.ReadAnswer(answer));
            else
                waiting[RankBatch.ChunkOf(answer.Body).First] = answer.Body;
            largest = Math.Max(largest, answer.Body.Length);
            while (waiting.Remove(next, out byte[]? result))
            {
                cancellation.ThrowIfCancellationRequested();
                consume(RankBatch.ChunkOf(result), RankBatch.SumsOf(result));
                next = RankBatch.ChunkOf(result).End;
            }
        }
    }

    private void Note(int rank, BackendReport report)
    {
        reports[rank] = report;
        workers.Add(rank);
        balancer.Resize(rank, Width(allocations[rank], report));
    }

    private void Dispatch(int rank, RankBatch batch, CancellationToken cancellation)
    {
        if (rank == 0)
        {
            leader.Worker.Evaluate(batch);
            return;
        }
        leader.Connection.WaitForCapacity(cancellation);
        var threads =
            new ParallelOptions { MaxDegreeOfParallelism = allocations[0].Threads, CancellationToken = cancellation };
        leader.Connection.Send(rank, MessageTag.Batch, batch.ToBody(axes, threads));
    }

    /// <summary>Keeps the points of each task until its result is consumed along with them.</summary>
    private sealed class KeptTasks(Func<int, KPointSet> points) : ITasks
    {
        private readonly ConcurrentDictionary<int, KPointSet> made = [];

        public KPointSet Points(int task) => made.GetOrAdd(task, points);

        public KPointSet Take(int task) => made.TryRemove(task, out var set) ? set : points(task);
    }
}
