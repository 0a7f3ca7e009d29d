using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;

namespace WannierBerri.Cluster;

/// <summary>Consecutive groups of tasks that one rank evaluates.</summary>
/// <param name="Sweep">The number of the request that it belongs to.</param>
/// <param name="Backend">The number of the request that opened its back end.</param>
/// <param name="Groups">The tasks.</param>
/// <param name="Points">Makes the points of a task.</param>
internal sealed record Batch(int Sweep, int Backend, TaskGroups Groups, Func<int, KPointSet> Points)
{
    /// <summary>The request's number, the group, and padding that aligns the sums.</summary>
    private static readonly int ResultHeader = 2 * sizeof(int) + Unsafe.SizeOf<TaskGroup>();

    public static Batch Read(Message message)
    {
        using var reader = message.Content;
        var (backend, groups) = (reader.ReadInt32(), reader.Take<TaskGroups>());
        int[] lengths = reader.TakeList(reader.ReadInt32);
        int[] starts = new int[lengths.Length];
        for (int i = 0, start = sizeof(int) + (int)reader.BaseStream.Position; i < starts.Length; start += lengths[i++])
            starts[i] = start;
        return new(message.Request, backend, groups, task =>
            PackedPoints.Unpack(message.Body.AsSpan(starts[task - groups.First], lengths[task - groups.First])));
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

    /// <summary>The batch for another rank, with its points.</summary>
    public byte[] ToBody(AxisOrder axes, ParallelOptions threads)
    {
        var packed = new byte[Groups.End - Groups.First][];
        Parallel.For(0, packed.Length, threads, i => packed[i] = PackedPoints.Pack(Points(Groups.First + i), axes));
        int capacity = (2 + packed.Length) * sizeof(int) + Unsafe.SizeOf<TaskGroups>() + packed.Sum(points => points.Length);
        return Message.Compose(Sweep, writer =>
        {
            writer.Write(Backend);
            writer.Put(Groups);
            writer.PutList(packed, points => writer.Write(points.Length));
            Array.ForEach(packed, writer.Write);
        }, capacity);
    }
}
