using ScottPlot;

namespace WannierBerri.Cli.Plots;

/// <summary>What all pictures of a plane in k-space share.</summary>
internal static class Maps
{
    private const int Pixels = 520;

    /// <summary>The width of a picture that fits a map with this ratio of width to height.</summary>
    public static int WidthFor(double aspect) => 270 + (int)(520 * Math.Clamp(aspect, 0.7, 1.8));

    /// <summary>A plot with one scale on both axes, which are in 1/Å.</summary>
    public static Plot New(string title, (string X, string Y)? axes = null)
    {
        var plot = axes is var (x, y) ? Canvas.New(title, $"{x} (Å⁻¹)", $"{y} (Å⁻¹)") : Canvas.New(title, "", "");
        plot.HideGrid();
        plot.Axes.Margins(0, 0);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        return plot;
    }

    /// <summary>Colours each pixel of a box by the value of its nearest k-point. One that has none is blank.</summary>
    public static void AddColours(
        Plot plot, CoordinateRect box, Func<double, double, int?> nearest, double[] values, ColourScale scale)
    {
        double[] positions = Array.ConvertAll(values, scale.Position);
        var raster = new double[Pixels, Pixels];
        for (int row = 0; row < Pixels; row++)
            for (int column = 0; column < Pixels; column++)
            {
                double x = box.Left + box.Width * (column + 0.5) / Pixels,
                    y = box.Top - box.Height * (row + 0.5) / Pixels;
                raster[row, column] = nearest(x, y) is int point ? positions[point] : double.NaN;
            }
        var map = plot.Add.Heatmap(raster);
        (map.Colormap, map.ManualRange, map.Rectangle) = (scale.Colormap, scale.GetRange(), box);
    }
}
