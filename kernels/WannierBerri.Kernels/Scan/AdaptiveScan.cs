using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Adaptive smearing, after Yates, Wang, Vanderbilt and Souza, Phys. Rev. B 75, 195121 (2007): the width of a band, or
/// of a transition, is proportional to the slope of its energy. Each line is shared among six widths of a
/// <see cref="WidthAxis"/>, and among six nodes of each, so the host still broadens once at the end.
/// </summary>
/// <remarks>
/// The few lines that are too narrow for that have rows of their own after the nodes. A band counts for its nearest
/// Fermi level. A transition is evaluated at each frequency, into the <see cref="TransitionAxis.ShapesOfLine"/> rows.
/// The slope of the band n along the axis a lies at 3n + a in the store.
/// </remarks>
internal static class AdaptiveScan<T, TWork, TStore, TGroup>
    where T : unmanaged, ILane<T>
    where TWork : struct, IMemory<T, TWork>
    where TStore : struct, IMemory<T, TStore>
    where TGroup : struct, IThreadGroup
{
    /// <summary>A transition narrower than this many eV has no δ: no frequency is known that well.</summary>
    private const double LeastWidth = 1e-7;

    /// <summary>The columns of the narrow lines' rows that one thread takes at once.</summary>
    private const int NarrowColumns = 4;

    /// <summary>Adds the traces of single bands. The sums are a table [node][column].</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddBands<TSums>(
        KernelParameters parameters, Bands<T, TWork> bands, TStore store, int lane, double weight, TSums sums)
        where TSums : struct, IMemory<double, TSums>
    {
        var axis = parameters.Transitions;
        int columns = parameters.TransitionColumns;
        for (int n = bands.WindowStart; n < bands.WindowEnd; n++)
        {
            double energy = parameters.Levels.Shifted(n, T.At(ref bands.MultipletEnergies[n], lane));
            double fraction = (energy - axis.Bottom) / axis.Scale;
            if (fraction < 0.0 || fraction > 1.0)
                continue;
            double width = Width(axis.Widths, store, lane, n, -1);
            double nearest = (energy - axis.FirstTarget) / axis.TargetSpacing + 0.5;
            BandLine line = new(n);
            if (width >= axis.Widths.Narrowest)
                AddWide(parameters, line, parameters.BandTraces, store, lane, weight, width, fraction, sums);
            else if (nearest >= 0.0 && nearest < axis.Targets)
                for (int column = TGroup.ThreadIndex; column < parameters.BandTraces; column += TGroup.Size)
                    sums[(axis.FirstTargetRow + (int)nearest) * columns + column] +=
                        weight * line.Value<T, TStore>(parameters, store, lane, column);
        }
    }

    /// <summary>Adds one transition to the table [node][column] of a Fermi level.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddTransition<TSums>(
        KernelParameters parameters, Transition line, TStore store, int lane, double weight, TSums sums)
        where TSums : struct, IMemory<double, TSums>
    {
        var axis = parameters.Transitions;
        int columns = parameters.TransitionColumns;
        double width = Width(axis.Widths, store, lane, line.Upper, line.Lower);
        if (width < axis.Widths.Narrowest)
        {
            for (int first = NarrowColumns * TGroup.ThreadIndex; first < columns; first += NarrowColumns * TGroup.Size)
                AddNarrow(parameters, line, store, lane, weight, width, first, sums);
            return;
        }
        double fraction = line.Energy / (axis.Scale + line.Energy);
        AddWide(parameters, line, columns, store, lane, weight, width, fraction, sums);
    }

    /// <summary>
    /// Shares the first <paramref name="count"/> columns of a line among the six widths around its own. The fraction
    /// is its place from 0 to 1 on the axis of energy.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static void AddWide<TLine, TSums>(
        KernelParameters parameters, TLine line, int count, TStore store, int lane, double weight, double width,
        double fraction, TSums sums)
        where TLine : struct, ISpectralLine
        where TSums : struct, IMemory<double, TSums>
    {
        var widths = parameters.Transitions.Widths;
        int columns = parameters.TransitionColumns;
        if (T.Count > 1)
        {
            WidthDeposit deposit = new(widths, width, fraction);
            for (int column = TGroup.ThreadIndex; column < count; column += TGroup.Size)
                deposit.Add(
                    sums.From(column), columns, weight * line.Value<T, TStore>(parameters, store, lane, column));
            return;
        }

        // A GPU goes width by width, since all 36 weights at once do not fit its registers.
        double position = widths.Position(width);
        for (int step = -Deposit.Below; step <= Deposit.Above; step++)
        {
            double share = weight * WidthDeposit.Share(position, step);
            if (share == 0.0)
                continue;
            var one = WidthDeposit.At(widths, (int)position + step, fraction);
            for (int column = TGroup.ThreadIndex; column < count; column += TGroup.Size)
                one.Add(sums.From(column), columns, share * line.Value<T, TStore>(parameters, store, lane, column));
        }
    }

    /// <summary>
    /// Evaluates a narrow transition at every frequency, for up to four columns from <paramref name="first"/> on. Each
    /// frequency has the rows δ and x/(x² + η²) at x = Δ − ħω, and then both at x = −Δ − ħω.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void AddNarrow<TSums>(
        KernelParameters parameters, Transition line, TStore store, int lane, double weight, double width, int first,
        TSums sums)
        where TSums : struct, IMemory<double, TSums>
    {
        var axis = parameters.Transitions;
        int columns = parameters.TransitionColumns, count = columns - first;
        double v0 = weight * line.Value<T, TStore>(parameters, store, lane, first);
        double v1 = count > 1 ? weight * line.Value<T, TStore>(parameters, store, lane, first + 1) : 0.0;
        double v2 = count > 2 ? weight * line.Value<T, TStore>(parameters, store, lane, first + 2) : 0.0;
        double v3 = count > 3 ? weight * line.Value<T, TStore>(parameters, store, lane, first + 3) : 0.0;
        double softening = Math.Max(width * width, LeastWidth * LeastWidth);
        double reach = width <= LeastWidth ? 0.0
            : axis.Shape.Kind == DeltaKind.Lorentzian ? double.MaxValue : axis.Shape.Reach * width;
        var rows = sums.From(axis.FirstTargetRow * columns + first);
        for (int i = 0; i < 2 * axis.Targets; i++)
        {
            double x = ((i & 1) == 0 ? line.Energy : -line.Energy) - (axis.FirstTarget + (i >> 1) * axis.TargetSpacing);
            if (Math.Abs(x) < reach)
                AddToRow(rows.From(2 * i * columns), count, axis.Shape.Delta(x / width) / width, v0, v1, v2, v3);
            AddToRow(rows.From((2 * i + 1) * columns), count, x / (x * x + softening), v0, v1, v2, v3);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void AddToRow<TSums>(TSums row, int count, double shape, double v0, double v1, double v2, double v3)
        where TSums : struct, IMemory<double, TSums>
    {
        row[0] += shape * v0;
        if (count > 1)
            row[1] += shape * v1;
        if (count > 2)
            row[2] += shape * v2;
        if (count > 3)
            row[3] += shape * v3;
    }

    /// <summary>η in eV, from the slope of one band less that of another, which is −1 if there is none.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Width(WidthAxis widths, TStore store, int lane, int band, int other)
    {
        double square = 0.0;
        for (int a = 0; a < 3; a++)
        {
            double slope = T.At(ref store[3 * band + a], lane);
            if (other >= 0)
                slope -= T.At(ref store[3 * other + a], lane);
            square += slope * slope;
        }
        return Math.Min(widths.PerSlope * Math.Sqrt(square), widths.Widest);
    }
}
