using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Cluster.Mpi;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri.Cluster;

/// <summary>Rank 0's view of the job: it asks the ranks one thing at a time, and turns their failures into its own.</summary>
internal sealed class Leader : ICluster, IDisposable
{
    private readonly Lock turn = new();
    private readonly Seat[] seats;
    private readonly CancellationToken cancellation;
    private ModelParts? sharedModel;
    private int request;
    private int? signalledRank;
    private bool isOver;

    /// <param name="link">The connection.</param>
    /// <param name="seat">Where this rank runs.</param>
    /// <param name="hardware">Opens its back ends.</param>
    /// <param name="cancellation">Stops the waits for other ranks that have no signal of their own.</param>
    public Leader(Link link, Seat seat, Hardware hardware, CancellationToken cancellation)
    {
        (Link, this.cancellation) = (link, cancellation);
        seats = new Seat[link.Size];
        link.Send(0, Subject.Hello, seat.ToBody());
        foreach (var hello in Gather(Subject.Hello))
            seats[hello.Rank] = Seat.Read(hello.Content);
        if (Array.FindIndex(seats, other => other.Version != seat.Version) is > 0 and int rank)
            throw new InputException($"Rank {rank} on {seats[rank].Host} runs version {seats[rank].Version} of WannierBerri.Gpu, "
                + $"and rank 0 runs {seat.Version}. Install the same on every node.");
        // Whoever starts a different calculation on each rank must not believe that all of them ran.
        Warnings = Array.FindIndex(seats, other => other.Arguments != seat.Arguments) is > 0 and int odd
            ? [$"Rank {odd} was started with other arguments than rank 0, and only those of rank 0 count. For independent runs "
                + $"under one launcher, set {LibrarySearch.Variable}={LibrarySearch.None}."]
            : [];
        Workshop = new(link, hardware);
    }

    public Link Link { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The leader's own share of the work.</summary>
    public Workshop Workshop { get; }

    public IBackend Open(Workload workload, ComputeOptions options, AxisOrder axes) => Ask(id =>
    {
        var (shares, model) = (Seat.ShareOut(seats, options), workload.Model.Parts);
        try
        {
            Workshop.Open(id, () => (workload, shares, axes));
            if (!ReferenceEquals(model, sharedModel))
                ModelTransfer.Broadcast(sharedModel = model, Link, cancellation);
            Link.Broadcast(Subject.Open, Opening.Request(id, workload, shares, axes));
            BackendReport[] reports = [.. Gather(Subject.Report).OrderBy(answer => answer.Rank).Select(Opening.ReadAnswer)];
            return new ClusterBackend(this, id, workload, shares, axes, reports);
        }
        catch
        {
            sharedModel = null;
            Close(id);
            throw;
        }
    });

    /// <summary>Runs a request with a new number, once those of other threads are over.</summary>
    public T Ask<T>(Func<int, T> work)
    {
        if (turn.IsHeldByCurrentThread)
            throw new InvalidOperationException("A calculation on the ranks cannot be started from inside another.");
        lock (turn)
            return isOver
                ? throw new InvalidOperationException("The MPI job is over. Its options can be used only inside MpiJob.Run.")
                : work(++request);
    }

    /// <summary>The next answer to the request under way.</summary>
    public Message Receive(CancellationToken stop)
    {
        while (signalledRank is null)
        {
            var message = Link.Receive(stop);
            if (message.Subject == Subject.Signal)
                signalledRank = message.Rank;
            else if (message.Subject == Subject.Bye)
                throw new IOException($"Rank {message.Rank} has left the job after an error of its own.");
            else if (message.Request == request)
                return message.Subject == Subject.Failure
                    ? throw Workshop.ReadFailure(message, seats[message.Rank].Host)
                    : message;
        }
        throw new OperationCanceledException($"Rank {signalledRank} was told to stop.");
    }

    public void Close(int id)
    {
        lock (turn)
            if (!isOver)
            {
                Workshop.Close(id);
                TellServers(Subject.Close, id);
            }
    }

    public void TellServers(Subject subject, int id)
    {
        byte[] body = Message.Compose(id);
        for (int rank = 1; rank < Link.Size; rank++)
            Link.Send(rank, subject, body);
    }

    public void Dispose()
    {
        lock (turn)
            isOver = true;
        Workshop.Dispose();
    }

    /// <summary>One answer from each rank.</summary>
    private List<Message> Gather(Subject subject)
    {
        var answers = new List<Message>();
        while (answers.Count < Link.Size)
            if (Receive(cancellation) is var answer && answer.Subject == subject)
                answers.Add(answer);
        return answers;
    }
}
