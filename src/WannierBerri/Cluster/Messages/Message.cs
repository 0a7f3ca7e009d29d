namespace WannierBerri.Cluster.Messages;

/// <summary>The kind of a message. Rank 0 is the leader, and the other ranks are its servers.</summary>
internal enum MessageTag
{
    /// <summary>To the leader: a rank's host and hardware.</summary>
    Hello,

    /// <summary>To all: a piece of a model. An empty one begins a new model.</summary>
    Model,

    /// <summary>To all: open a back end on the latest model.</summary>
    Open,

    /// <summary>To the leader: the back end's report, sent once it is open and again with each batch.</summary>
    Report,

    /// <summary>To a server: tasks to evaluate.</summary>
    Batch,

    /// <summary>To the leader: the sums of one chunk of tasks.</summary>
    Result,

    /// <summary>To the leader: a batch is done, and how long it took.</summary>
    Done,

    /// <summary>To a server: drop the batches that it has.</summary>
    Cancel,

    /// <summary>To a server: close a back end.</summary>
    Close,

    /// <summary>To the leader: a request has failed.</summary>
    Failure,

    /// <summary>To the leader: a server was told to stop, and so the job should.</summary>
    Signal,

    /// <summary>The sender is alive.</summary>
    Heartbeat,

    /// <summary>The sender's last message. The leader's ends the job.</summary>
    Bye,
}

/// <summary>
/// Bytes that travel between two ranks of the same build. Nothing stores them, so their layout has no version.
/// </summary>
/// <param name="Rank">The receiver of an outgoing message, or the sender of an incoming one.</param>
/// <param name="Tag">The kind of message.</param>
/// <param name="Body">
/// The content, which must not change once it is sent. A request and its answers start with the request's number.
/// </param>
internal readonly record struct Message(int Rank, MessageTag Tag, byte[] Body)
{
    public int Request => BitConverter.ToInt32(Body);

    /// <summary>Reads what follows the number of the request.</summary>
    public BinaryReader Content => new(new MemoryStream(Body, sizeof(int), Body.Length - sizeof(int)));

    public static byte[] Compose(int request, Action<BinaryWriter>? write = null)
    {
        using var memory = new MemoryStream();
        using var writer = new BinaryWriter(memory);
        writer.Write(request);
        write?.Invoke(writer);
        return memory.Length == memory.Capacity ? memory.GetBuffer() : memory.ToArray();
    }
}
