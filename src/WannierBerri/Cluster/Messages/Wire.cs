using System.Runtime.InteropServices;

namespace WannierBerri.Cluster.Messages;

/// <summary>Writes and reads plain values and lists in the body of a message.</summary>
internal static class Wire
{
    public static void Put<T>(this BinaryWriter writer, T value) where T : unmanaged =>
        writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public static T Take<T>(this BinaryReader reader) where T : unmanaged
    {
        T value = default;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    public static void PutList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> put)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            put(item);
    }

    public static T[] TakeList<T>(this BinaryReader reader, Func<T> take) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => take())];
}
