using System.Collections.Concurrent;
using System.Diagnostics;
using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Quantities;

namespace WannierBerri.Cluster;

/// <summary>Opens a back end on one rank's own hardware.</summary>
internal delegate IBackend Hardware(Workload workload, ComputeOptions options, AxisOrder axes);

/// <summary>
/// The back ends of one rank, the leader included. A thread of its own does what is asked, in order, and answers.
/// </summary>
internal sealed class Workshop : IDisposable
{
    private readonly BlockingCollection<(int Request, Action Work)> orders = [];
    private readonly Dictionary<int, IBackend> backends = [];
    private readonly Link link;
    private readonly Hardware hardware;
    private readonly Thread thread;
    private CancellationTokenSource stop = new();

    public Workshop(Link link, Hardware hardware)
    {
        (this.link, this.hardware) = (link, hardware);
        thread = new(Work) { IsBackground = true };
        thread.Start();
    }

    /// <summary>The error that a rank has reported.</summary>
    public static Exception ReadFailure(Message message, string host)
    {
        using var reader = message.Content;
        string text = $"Rank {message.Rank} on {host}: {reader.ReadString()}";
        return reader.ReadBoolean() ? new InputException(text) : new IOException(text);
    }

    /// <summary>Does work after all that was asked before. Its failure is reported as that of the request.</summary>
    public void Do(int request, Action work) => orders.Add((request, work));

    public void Open(int id, Func<(Workload Workload, Share[] Shares, AxisOrder Axes)> request) => Do(id, () =>
    {
        var (workload, shares, axes) = request();
        backends[id] = hardware(workload, shares[link.Rank].Options, axes);
        link.Send(0, Subject.Report, Opening.Answer(id, backends[id].Report));
    });

    public void Evaluate(Batch batch)
    {
        var cancellation = stop.Token;
        Do(batch.Sweep, () =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (backend, clock, points) = (backends[batch.Backend], Stopwatch.StartNew(), 0L);
            backend.Sum(batch.Groups, batch.Tasks, (group, sums) =>
            {
                // A GPU settles its report as it works. The leader stops listening at the last result, so this goes before it.
                if (group.End == batch.Groups.End)
                    link.Send(0, Subject.Report, Opening.Answer(batch.Sweep, backend.Report));
                points += group.Points;
                link.Send(0, Subject.Result, Batch.Result(batch.Sweep, group, sums));
            }, cancellation);
            var effort = new Effort(points, clock.Elapsed.TotalSeconds);
            link.Send(0, Subject.Done, Message.Compose(batch.Sweep, writer => writer.Put(effort)));
        });
    }

    /// <summary>Drops the batches so far, also the one under way.</summary>
    public void Cancel()
    {
        stop.Cancel();
        stop = new();
    }

    /// <summary>Waits until all that was asked so far is over.</summary>
    public void Drain()
    {
        var idle = new TaskCompletionSource();
        Do(0, idle.SetResult);
        idle.Task.Wait();
    }

    public void Close(int id) => Do(id, () =>
    {
        if (backends.Remove(id, out var backend))
            backend.Dispose();
    });

    public void Dispose()
    {
        stop.Cancel();
        Do(0, () => backends.Values.ToList().ForEach(backend => backend.Dispose()));
        orders.CompleteAdding();
        thread.Join();
        orders.Dispose();
        stop.Dispose();
    }

    private void Work()
    {
        foreach (var (request, work) in orders.GetConsumingEnumerable())
            try
            {
                work();
            }
            catch (Exception error)
            {
                // The leader ignores the failures of requests that it has given up, such as those that it has cancelled.
                var cause = error is AggregateException or TypeInitializationException ? error.GetBaseException() : error;
                link.Send(0, Subject.Failure, Message.Compose(request, writer =>
                {
                    writer.Write(cause is OutOfMemoryException
                        ? "The memory ran out. Use fewer ranks or threads on a node."
                        : cause.Message);
                    writer.Write(cause is InputException);
                }));
            }
    }
}
