using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WannierBerri.Backends;

namespace WannierBerri.Cluster;

/// <summary>The points of a task as bytes: the axes and the period, and then each line with its points.</summary>
internal static class PackedPoints
{
    private const int Header = 4, LineHeader = 3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Pack(KPointSet set, AxisOrder axes)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(sizeof(double) * (Header + LineHeader * set.Lines.Count + 2 * set.Count));
        var numbers = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        (numbers[0], numbers[1], numbers[2], numbers[3]) = (axes.First, axes.Second, axes.Last, set.Period);
        int at = Header;
        foreach (var plane in set.Planes)
            for (int index = plane.Start; index < plane.Start + plane.Count; index++)
            {
                var line = set.Lines[index];
                (numbers[at++], numbers[at++], numbers[at++]) = (plane.Coordinate, line.Coordinate, line.Count);
                for (int point = line.Start; point < line.Start + line.Count; point++)
                    (numbers[at++], numbers[at++]) = set.Points[point];
            }
        return bytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static KPointSet Unpack(ReadOnlySpan<byte> bytes)
    {
        var numbers = MemoryMarshal.Cast<byte, double>(bytes);
        var axes = new AxisOrder((int)numbers[0], (int)numbers[1], (int)numbers[2]);
        var set = new KPointSet(axes, (int)numbers[3]);
        Span<double> k = stackalloc double[3];
        for (int at = Header; at < numbers.Length;)
        {
            (k[axes.First], k[axes.Second]) = (numbers[at++], numbers[at++]);
            for (int left = (int)numbers[at++]; left > 0; left--)
            {
                k[axes.Last] = numbers[at++];
                set.Add(new(k[0], k[1], k[2]), numbers[at++]);
            }
        }
        return set;
    }
}
