using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;

namespace WannierBerri.Cluster;

/// <summary>Consecutive groups of tasks that one rank evaluates.</summary>
/// <param name="Sweep">The number of the request that it belongs to.</param>
/// <param name="Backend">The number of the request that opened its back end.</param>
/// <param name="Groups">The numbers of its tasks.</param>
/// <param name="Tasks">Makes their points.</param>
internal sealed record Batch(int Sweep, int Backend, TaskGroups Groups, ITasks Tasks)
{
    /// <summary>The request's number, the group, and padding that aligns the sums.</summary>
    private static readonly int ResultHeader = 2 * sizeof(int) + Unsafe.SizeOf<TaskGroup>();

    /// <param name="message">What <see cref="ToBody"/> made.</param>
    /// <param name="modelOf">The model of a back end.</param>
    public static Batch Read(Message message, Func<int, WannierModel> modelOf)
    {
        using var reader = message.Content;
        var (backend, groups) = (reader.ReadInt32(), reader.Take<TaskGroups>());
        return new(message.Request, backend, groups, TaskRecipes.Read(reader, modelOf(backend), groups));
    }

    public static byte[] Result(int sweep, TaskGroup group, ReadOnlySpan<double> sums)
    {
        var bytes = MemoryMarshal.AsBytes(group.Points == 0 ? [] : sums);
        byte[] body = GC.AllocateUninitializedArray<byte>(ResultHeader + bytes.Length);
        MemoryMarshal.Write(body, (long)sweep);
        MemoryMarshal.Write(body.AsSpan(sizeof(long)), group);
        bytes.CopyTo(body.AsSpan(ResultHeader));
        return body;
    }

    public static TaskGroup GroupOf(byte[] result) => MemoryMarshal.Read<TaskGroup>(result.AsSpan(sizeof(long)));

    public static ReadOnlySpan<double> SumsOf(byte[] result) => MemoryMarshal.Cast<byte, double>(result.AsSpan(ResultHeader));

    public byte[] ToBody(AxisOrder axes, ParallelOptions threads) => Message.Compose(Sweep, writer =>
    {
        writer.Write(Backend);
        writer.Put(Groups);
        TaskRecipes.Write(writer, Tasks, Groups, axes, threads);
    });
}
