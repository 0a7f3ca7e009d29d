namespace WannierBerri.Backends;

/// <summary>
/// The order in which the Fourier transform takes the three axes. Lines run along the last, which should be long.
/// </summary>
internal readonly record struct AxisOrder(int First, int Second, int Last)
{
    public static AxisOrder Natural => new(0, 1, 2);

    /// <summary>The k-point with some coordinates, which are given in this order.</summary>
    public ReducedVector Point(double first, double second, double last)
    {
        Span<double> k = stackalloc double[3];
        (k[First], k[Second], k[Last]) = (first, second, last);
        return new(k[0], k[1], k[2]);
    }

    /// <summary>The order that puts the shortest side of a box first and the longest last.</summary>
    public static AxisOrder For(int n1, int n2, int n3)
    {
        int[] sides = [n1, n2, n3];
        int[] axes = [.. Enumerable.Range(0, 3).OrderBy(axis => sides[axis])];
        return new(axes[0], axes[1], axes[2]);
    }
}
