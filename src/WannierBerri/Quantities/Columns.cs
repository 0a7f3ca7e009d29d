using System.Numerics;
using System.Runtime.CompilerServices;

namespace WannierBerri.Quantities;

/// <summary>Arithmetic on the columns of a table of sums.</summary>
internal static class Columns
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Extract(ReadOnlySpan<double> table, int columns, int column)
    {
        var values = new double[table.Length / columns];
        for (int i = 0; i < values.Length; i++)
            values[i] = table[i * columns + column];
        return values;
    }

    /// <summary>Σ a b over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int width = Vector<double>.Count, i = 0;
        Vector<double> even = default, odd = default;
        for (; i + 2 * width <= a.Length; i += 2 * width)
        {
            even += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
            odd += new Vector<double>(a[(i + width)..]) * new Vector<double>(b[(i + width)..]);
        }
        double sum = Vector.Sum(even + odd);
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
