using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>What every reader of one request shares: the memory that it may use, a way to stop, and the files opened.</summary>
/// <param name="memoryBytes">The user's limit, if any. The limit of the machine or container holds as well.</param>
/// <param name="threads">The most threads. By default, all that the process is allowed.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class ReadContext(long? memoryBytes = null, int? threads = null, CancellationToken cancellation = default)
{
    private readonly long limit = Math.Min(memoryBytes ?? long.MaxValue, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
    private double reserved;

    public CancellationToken Cancellation => cancellation;

    public int Threads { get; } = threads ?? Environment.ProcessorCount;

    public List<string> OpenedFiles { get; } = [];

    public double FreeBytes => limit - reserved;

    /// <summary>Accounts for memory before it is allocated, and refuses what cannot fit.</summary>
    /// <param name="bytes">A double, so that products of absurd counts cannot overflow.</param>
    /// <param name="purpose">The subject of the error's sentence.</param>
    public void Reserve(double bytes, string purpose)
    {
        if (bytes > FreeBytes)
            throw new InputException(
                $"{purpose} needs about {Size(reserved + bytes)} of memory, and {Size(limit)} is allowed. " +
                "Raise --memory, or use a machine or container with more.");
        reserved += bytes;
    }

    public void Release(double bytes) => reserved -= bytes;

    /// <summary>Runs independent steps, on several threads if their work in floating-point operations is worth it.</summary>
    public void For(int count, double workPerStep, Action<int> step)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Threads == 1 || count * workPerStep < 4e6)
        {
            for (int i = 0; i < count; i++)
                step(i);
            return;
        }
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Threads, CancellationToken = cancellation }, step);
        }
        catch (AggregateException error)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    public static string Size(double bytes) => bytes switch
    {
        >= 1 << 30 => Invariant($"{bytes / (1 << 30):0.#} GiB"),
        >= 1 << 20 => Invariant($"{bytes / (1 << 20):0.#} MiB"),
        >= 1 << 10 => Invariant($"{bytes / (1 << 10):0.#} KiB"),
        _ => Invariant($"{bytes:0} bytes"),
    };
}
