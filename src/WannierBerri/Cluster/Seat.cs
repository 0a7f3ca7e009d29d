using System.Net;
using System.Reflection;
using WannierBerri.Cluster.Messages;

namespace WannierBerri.Cluster;

/// <summary>Where a rank runs, and what it may use there.</summary>
/// <param name="Version">The build of this library.</param>
/// <param name="Host">The name of the node.</param>
/// <param name="Cores">The cores that the launcher has bound it to, as any text that is equal for equal sets.</param>
/// <param name="CoreCount">How many of them it may use.</param>
/// <param name="Gpus">The GPUs that the launcher lets it see, likewise.</param>
/// <param name="MemoryBytes">The memory of the node, or of the job on it.</param>
internal sealed record Seat(string Version, string Host, string Cores, int CoreCount, string Gpus, long MemoryBytes)
{
    private const string Status = "/proc/self/status";

    private static readonly string[] GpuVariables =
        ["CUDA_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES", "GPU_DEVICE_ORDINAL", "ZE_AFFINITY_MASK"];

    /// <summary>The command line that it was started with.</summary>
    public string Arguments { get; init; } = "";

    public static Seat Here() => new(
        typeof(Seat).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion,
        Dns.GetHostName(),
        string.Concat((File.Exists(Status) ? File.ReadLines(Status) : [])
            .Where(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal))),
        Environment.ProcessorCount,
        string.Join(';', GpuVariables.Select(Environment.GetEnvironmentVariable)),
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
    { Arguments = string.Join(' ', Environment.GetCommandLineArgs().Skip(1)) };

    public static Seat Read(BinaryReader reader) => new(
        reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32(),
        reader.ReadString(), reader.ReadInt64())
    { Arguments = reader.ReadString() };

    /// <summary>Shares out each node among its ranks. The threads and the memory that the user names are for each rank.</summary>
    public static Share[] ShareOut(IReadOnlyList<Seat> seats, ComputeOptions options)
    {
        var byHost = seats.Index().ToLookup(seat => seat.Item.Host);
        return [.. seats.Select((seat, rank) =>
        {
            (int Index, int Count) Among(Func<Seat, string> resource)
            {
                int[] rivals = [.. byHost[seat.Host].Where(other => resource(other.Item) == resource(seat))
                    .Select(other => other.Index)];
                return (Array.IndexOf(rivals, rank), rivals.Length);
            }
            var (cores, gpus) = (Among(other => other.Cores), Among(other => other.Gpus));
            // What does not divide goes to the last ranks, since the first has the leader's work too.
            int threads = options.Threads ?? Math.Max(1, (seat.CoreCount + cores.Index) / cores.Count);
            long memory = options.MemoryBytes ?? seat.MemoryBytes / byHost[seat.Host].Count();
            return new Share(options.Backend, threads, memory, gpus.Index, gpus.Count);
        })];
    }

    public byte[] ToBody() => Message.Compose(0, writer =>
    {
        writer.Write(Version);
        writer.Write(Host);
        writer.Write(Cores);
        writer.Write(CoreCount);
        writer.Write(Gpus);
        writer.Write(MemoryBytes);
        writer.Write(Arguments);
    });
}

/// <summary>The hardware of one rank.</summary>
internal readonly record struct Share(Backend Backend, int Threads, long MemoryBytes, int GpuIndex, int GpuSharers)
{
    public ComputeOptions Options =>
        new() { Backend = Backend, Threads = Threads, MemoryBytes = MemoryBytes, GpuShare = (GpuIndex, GpuSharers) };
}
