using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Distributes a value over the six widths of a <see cref="WidthAxis"/> around its own, with the weights of Lagrange
/// interpolation, and over six nodes of each.
/// </summary>
internal readonly struct WidthDeposit
{
    private readonly Deposit at0, at1, at2, at3, at4, at5;
    private readonly double share0, share1, share2, share3, share4, share5;

    /// <param name="widths">The axis.</param>
    /// <param name="width">η, in eV.</param>
    /// <param name="fraction">The place of the line from 0 to 1 on the axis of energy.</param>
    [MethodImpl(Compile.Inline)]
    public WidthDeposit(WidthAxis widths, double width, double fraction)
    {
        Deposit shares = new(widths.Position(width));
        int index = shares.First, start = widths.Start(index);
        at0 = Next(widths, index + 1, fraction, ref start);
        at1 = Next(widths, index + 2, fraction, ref start);
        at2 = Next(widths, index + 3, fraction, ref start);
        at3 = Next(widths, index + 4, fraction, ref start);
        at4 = Next(widths, index + 5, fraction, ref start);
        at5 = Next(widths, index + 6, fraction, ref start);
        (share0, share1, share2) = (shares.W0, shares.W1, shares.W2);
        (share3, share4, share5) = (shares.W3, shares.W4, shares.W5);
    }

    /// <summary>Adds to a column of a table with a row for each node.</summary>
    [MethodImpl(Compile.Inline)]
    public void Add<TSums>(TSums column, int rowLength, double value)
        where TSums : struct, IMemory<double, TSums>
    {
        if (value == 0.0)
            return;
        at2.Add(column, rowLength, share2 * value);

        // A line at the limit of the widths lies on one of them.
        if (share3 == 0.0)
            return;
        at0.Add(column, rowLength, share0 * value);
        at1.Add(column, rowLength, share1 * value);
        at3.Add(column, rowLength, share3 * value);
        at4.Add(column, rowLength, share4 * value);
        at5.Add(column, rowLength, share5 * value);
    }

    /// <summary>One weight alone: of the width that lies some steps above the whole part of a position.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Share(double position, int step)
    {
        double t = position - (int)position, numerator = 1.0, denominator = 1.0;
        for (int other = -Deposit.Below; other <= Deposit.Above; other++)
            if (other != step)
            {
                numerator *= t - other;
                denominator *= step - other;
            }
        return numerator / denominator;
    }

    /// <summary>The deposit at the width with an index alone.</summary>
    [MethodImpl(Compile.Inline)]
    public static Deposit At(WidthAxis widths, int index, double fraction)
    {
        int start = widths.Start(index);
        return Next(widths, index + 1, fraction, ref start);
    }

    /// <summary>
    /// The deposit at the width before an index, whose nodes begin at <paramref name="start"/>. That then moves on to
    /// the nodes of the next width.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static Deposit Next(WidthAxis widths, int index, double fraction, ref int start)
    {
        int end = widths.Start(index);
        Deposit deposit = new(start + Deposit.Below + fraction * WidthAxis.Span(end - start));
        start = end;
        return deposit;
    }
}
