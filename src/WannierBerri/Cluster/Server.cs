using WannierBerri.Cluster.Messages;

namespace WannierBerri.Cluster;

/// <summary>The whole life of every rank but the first. It reads no file and no clock, and decides nothing.</summary>
internal static class Server
{
    /// <summary>Does what the leader asks until the leader leaves.</summary>
    /// <param name="link">The connection.</param>
    /// <param name="seat">Where this rank runs.</param>
    /// <param name="hardware">Opens its back ends.</param>
    /// <param name="cancellation">Asks the leader to stop the job, which it does after saving what it has.</param>
    public static void Serve(Link link, Seat seat, Hardware hardware, CancellationToken cancellation)
    {
        link.Send(0, Subject.Hello, seat.ToBody());
        using var signal = cancellation.Register(() => link.Send(0, Subject.Signal, []));
        using var workshop = new Workshop(link, hardware);
        ModelTransfer? transfer = null;
        Task<WannierModel>? model = null;
        var models = new Dictionary<int, Task<WannierModel>>();
        try
        {
            while (link.Receive(CancellationToken.None) is var message and not { Subject: Subject.Bye, Rank: 0 })
                switch (message.Subject)
                {
                    case Subject.Model when message.Body.Length == 0:
                        transfer?.End();
                        transfer = new();
                        model = Task.Factory.StartNew(
                            transfer.Read, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                        break;
                    case Subject.Model:
                        transfer!.Add(message.Body);
                        break;
                    case Subject.Open:
                        var latest = models[message.Request] = model!;
                        workshop.Open(message.Request, () => Opening.ReadRequest(message, latest.Result));
                        break;
                    case Subject.Batch:
                        workshop.Evaluate(Batch.Read(message, backend => models[backend].Result));
                        break;
                    case Subject.Cancel:
                        workshop.Cancel();
                        break;
                    case Subject.Close:
                        models.Remove(message.Request);
                        workshop.Close(message.Request);
                        break;
                }
        }
        finally
        {
            transfer?.End();
        }
    }
}
