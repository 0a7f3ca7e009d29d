using ScottPlot;
using Range = ScottPlot.Range;

namespace WannierBerri.Cli.Plots;

/// <summary>The colours of one picture, and the bar that explains them.</summary>
internal sealed class ColourScale : IHasColorAxis
{
    /// <summary>The colour of zero on a line, which must stand out from the paper, and on a map.</summary>
    public static readonly Color LineZero = new(0xc8, 0xc8, 0xc8), MapZero = new(0xf0, 0xf0, 0xf0);

    /// <summary>Null if the scale is linear throughout.</summary>
    private readonly SymmetricLog? log;
    private readonly double least, most;

    private ColourScale(double least, double most, IColormap colours, SymmetricLog? log = null) =>
        (this.least, this.most, Colormap, this.log) = (least, most, colours, log);

    public IColormap Colormap { get; set; }

    /// <summary>The least and greatest value, if either lies beyond the ends of the scale.</summary>
    public (double Min, double Max)? Clipped { get; private init; }

    /// <summary>A scalar, such as an energy or a weight, spans its own range. All else is signed.</summary>
    public static ColourScale For(BandQuantity quantity, double[] values, Color zero) => quantity.Tensor.Rank == 0
        ? new(values.Min(), Math.Max(values.Max(), values.Min() + 1e-6), new ScottPlot.Colormaps.Viridis())
        : Signed(values, zero);

    /// <summary>Blue below zero and red above. Values that diverge where bands cross get a logarithmic scale.</summary>
    public static ColourScale Signed(double[] values, Color zero)
    {
        double[] sizes = SortedSizes(values);
        double end = Math.Max(sizes[(int)(0.99 * sizes.Length)], 1e-6);
        Color[] colours =
            [new(0x14, 0x3c, 0xb4), new(0x46, 0x96, 0xe6), zero, new(0xf0, 0x78, 0x46), new(0xbe, 0x0a, 0x1e)];
        // A few outliers would leave all else pale, but a smooth function needs no clipping.
        end = sizes[^1] < 2 * end ? Math.Max(sizes[^1], end) : end;
        var log = SymmetricLog.For(sizes[sizes.Length / 2], end);
        end = Math.Min(end, 150 * log?.Knee ?? end);
        return new(-end, end, new ScottPlot.Colormaps.CustomInterpolated(colours), log)
        {
            Clipped = sizes[^1] > 1.01 * end ? (values.Min(), values.Max()) : null,
        };
    }

    /// <summary>
    /// The component that a picture shows, and its values: z, unless another is typically much larger.
    /// </summary>
    public static (int Component, double[] Values) Dominant(int components, Func<int, double[]> valuesOf) => Enumerable
        .Range(0, components).Reverse().Select(component => (component, Values: valuesOf(component)))
        .MaxBy(each => (each.component == 2 ? 3 : 1) * SortedSizes(each.Values)[(int)(0.9 * each.Values.Length)]);

    public Range GetRange() => new(Position(least), Position(most));

    /// <summary>Where a value lies in <see cref="GetRange"/>.</summary>
    public double Position(double value) => log?.Position(value) ?? value;

    public Color Of(double value) =>
        Colormap.GetColor(Math.Clamp((Position(value) - Position(least)) / (Position(most) - Position(least)), 0, 1));

    public void AddBar(Plot plot, string label)
    {
        var bar = plot.Add.ColorBar(this);
        bar.MinimumSize = 96;
        Canvas.Style(bar.Axis);
        log?.SetTicks(bar.Axis);
        plot.AddCaption(Edge.Right, label);
        if (Clipped is var (min, max))
            plot.AddCaption(
                Edge.Right, $"clipped: the values run from {Rounded(min)} to {Rounded(max)}", 0.8f * Canvas.TickSize);
    }

    private static string Rounded(double value) => Canvas.Tick(double.Parse(value.ToString("G3", null), null));

    private static double[] SortedSizes(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs)];
        Array.Sort(sizes);
        return sizes;
    }
}
