using ScottPlot;
using Range = ScottPlot.Range;

namespace WannierBerri.Cli.Plots;

/// <summary>The colours of one picture, and the bar that explains them.</summary>
internal sealed class ColourScale : IHasColorAxis
{
    private readonly Range range;

    private ColourScale(Range range, IColormap colours) => (this.range, Colormap) = (range, colours);

    public IColormap Colormap { get; set; }

    /// <summary>From the least value to the greatest.</summary>
    public static ColourScale Spanning(IReadOnlyCollection<double> values) =>
        new(new(values.Min(), Math.Max(values.Max(), values.Min() + 1e-6)), new ScottPlot.Colormaps.Viridis());

    /// <summary>Blue below zero and red above. The largest few values saturate, since they diverge where bands cross.</summary>
    public static ColourScale Signed(IEnumerable<double> values, Color zero)
    {
        double end = Math.Max(Typical(values), 1e-6);
        Color[] colours = [new(0x14, 0x3c, 0xb4), new(0x46, 0x96, 0xe6), zero, new(0xf0, 0x78, 0x46), new(0xbe, 0x0a, 0x1e)];
        return new(new(-end, end), new ScottPlot.Colormaps.CustomInterpolated(colours));
    }

    /// <summary>The size that 95% of the values stay below.</summary>
    public static double Typical(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs)];
        Array.Sort(sizes);
        return sizes[(int)(0.95 * sizes.Length)];
    }

    public Range GetRange() => range;

    public Color Of(double value) => Colormap.GetColor(Math.Clamp((value - range.Min) / (range.Max - range.Min), 0, 1));

    public void AddBar(Plot plot, string label)
    {
        var bar = plot.Add.ColorBar(this);
        (bar.Label, bar.LabelStyle.FontSize) = (label, Canvas.TextSize);
        Canvas.Style(bar.Axis);
    }
}
