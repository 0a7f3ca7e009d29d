using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Distributes a value over the six nodes around a position, with the weights of Lagrange interpolation. The sum over
/// the nodes of what they received times a smooth function then equals the value times that function at the position,
/// with an error of the sixth order in the node spacing.
/// </summary>
internal readonly struct Deposit
{
    /// <summary>The nodes that an axis needs below its lowest position.</summary>
    public const int Below = 2;

    /// <summary>The nodes that an axis needs above its highest position.</summary>
    public const int Above = 3;

    /// <summary>The first of the six nodes.</summary>
    public readonly int First;

    /// <summary>The weight of each.</summary>
    public readonly double W0, W1, W2, W3, W4, W5;

    /// <param name="position">The position in units of the node spacing, at least <see cref="Below"/>.</param>
    [MethodImpl(Compile.Inline)]
    public Deposit(double position)
    {
        First = (int)position - Below;
        double t = position - (int)position;
        double low = (t + 2.0) * (t + 1.0), middle = t * (t - 1.0), high = (t - 2.0) * (t - 3.0);
        W0 = -1.0 / 120 * (t + 1.0) * middle * high;
        W1 = 1.0 / 24 * (t + 2.0) * middle * high;
        W2 = -1.0 / 12 * low * (t - 1.0) * high;
        W3 = 1.0 / 12 * low * t * high;
        W4 = -1.0 / 24 * low * middle * (t - 3.0);
        W5 = 1.0 / 120 * low * middle * (t - 2.0);
    }

    /// <summary>Adds to a column of a table with a row for each node.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add<TSums>(TSums column, int rowLength, double value) where TSums : struct, IMemory<double, TSums>
    {
        column = column.From(First * rowLength);
        column[0] += W0 * value;
        column[rowLength] += W1 * value;
        column[2 * rowLength] += W2 * value;
        column[3 * rowLength] += W3 * value;
        column[4 * rowLength] += W4 * value;
        column[5 * rowLength] += W5 * value;
    }

    /// <summary>
    /// Adds a value at the position <paramref name="from"/> and subtracts it at the nearby position
    /// <paramref name="to"/>.
    /// </summary>
    /// <remarks>
    /// Two deposits would each round the whole value. Here the difference of each Lagrange weight is a divided
    /// difference times the distance, so the rounding error shrinks with the distance, as the result does.
    /// </remarks>
    [MethodImpl(Compile.Hot)]
    public static void AddDipole<TSums>(TSums column, int rowLength, double from, double to, double value)
        where TSums : struct, IMemory<double, TSums>
    {
        for (int cell = (int)from; cell < to; cell++)
        {
            double start = Math.Max(from - cell, 0.0), end = Math.Min(to - cell, 1.0);
            for (int node = -Below; node <= Above; node++)
            {
                double atStart = 1.0, slope = 0.0, atNode = 1.0;
                for (int other = -Below; other <= Above; other++)
                    if (other != node)
                    {
                        slope = slope * (end - other) + atStart;
                        atStart *= start - other;
                        atNode *= node - other;
                    }
                column[(cell + node) * rowLength] += (start - end) * slope / atNode * value;
            }
        }
    }
}
