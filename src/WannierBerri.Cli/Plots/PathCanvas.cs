using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;
using WannierBerri.Cli.Output;

namespace WannierBerri.Cli.Plots;

/// <summary>Plots whose x axis is a path through the Brillouin zone.</summary>
internal sealed partial class PathCanvas
{
    /// <summary>About the most k-points that are drawn. A longer path is thinned out.</summary>
    private const int MostPoints = 2000;

    private readonly IGrouping<double, string>[] ticks;

    /// <summary>The k-points that are drawn. Corners are always among them.</summary>
    private readonly int[] drawn;
    private readonly double[] x;

    /// <param name="distances">The distance of each k-point along the path.</param>
    /// <param name="corners">The labelled points. Where the path jumps, two have the same distance.</param>
    public PathCanvas(IReadOnlyList<double> distances, IEnumerable<(string Label, double Distance)> corners)
    {
        ticks = [.. corners.GroupBy(corner => corner.Distance, corner => Symbol(corner.Label))];
        var atCorner = ticks.Select(tick => tick.Key).ToHashSet();
        int every = distances.Count / MostPoints + 1;
        drawn = [.. Enumerable.Range(0, distances.Count).Where(i => i % every == 0 || atCorner.Contains(distances[i]))];
        x = Thinned(distances);
    }

    /// <summary>A label as papers print it: G is Γ, and X1 is X₁.</summary>
    public static string Symbol(string label)
    {
        string text = string.Concat(label.Where(c => !char.IsControl(c)).Take(12));
        if (IndexedLabel().Match(text.Trim('$', '\\')) is not { Success: true, Groups: var parts })
            return text;
        string letter = parts[1].Value.ToUpperInvariant() switch
        {
            "G" or "GM" or "GAMMA" => "Γ",
            "SIGMA" => "Σ",
            _ => parts[1].Value,
        };
        return letter + string.Concat(parts[2].Value.Select(digit => (char)('₀' + digit - '0')));
    }

    /// <summary>The values at the k-points that are drawn. The other methods take these.</summary>
    public double[] Thinned(IReadOnlyList<double> values) => Array.ConvertAll(drawn, point => values[point]);

    /// <summary>The bands, as [band][point].</summary>
    public Plot Bands(string title, string yLabel, double[][] energies)
    {
        var plot = New(title, yLabel);
        foreach (double[] band in energies)
            AddLine(plot, band, Colors.C0);
        return plot;
    }

    /// <summary>The bands, coloured by values in the same form.</summary>
    public Plot Bands(string title, string yLabel, double[][] energies, double[][] values, ColourScale scale)
    {
        var plot = New(title, yLabel);
        plot.Add.Plottable(
            new ColouredLines(x, energies, (band, i) => scale.Of((values[band][i - 1] + values[band][i]) / 2)));
        return plot;
    }

    /// <summary>The components of a sum over the occupied bands that do not vanish, and their symbols.</summary>
    public Plot Sums(string title, string name, string unit, double[][] components, string[] symbols)
    {
        int[] shown =
        [
            .. ShownComponents.Of([.. x.SelectMany((_, i) => components.Select(values => values[i]))], symbols.Length)
                .DefaultIfEmpty(symbols.Length - 1),
        ];
        var plot = New(title, Canvas.Label(shown is [int only] ? symbols[only] : name, unit));
        double[] sizes = [.. x.Select((_, i) => shown.Max(c => Math.Abs(components[c][i]))).Order()];
        var log = SymmetricLog.For(sizes[3 * sizes.Length / 4], sizes[^1]);
        log?.SetTicks(plot.Axes.Left);
        foreach (int c in shown)
        {
            double[] y = Array.ConvertAll(components[c], value => log?.Position(value) ?? value);
            AddLine(plot, y, new ScottPlot.Palettes.Category10().GetColor(shown.Length - 1 - shown.IndexOf(c)))
                .LegendText = shown.Length > 1 ? symbols[c] : "";
        }
        return plot.WithLegend();
    }

    [GeneratedRegex("^([A-Za-z]+)_?([0-9]?)$")]
    private static partial Regex IndexedLabel();

    private Plot New(string title, string yLabel)
    {
        var plot = Canvas.New(title, "", yLabel);
        plot.Axes.Bottom.SetTicks(
            [.. ticks.Select(tick => tick.Key)], [.. ticks.Select(tick => string.Join('|', tick.Distinct()))]);
        plot.Axes.Bottom.TickLabelStyle.FontSize = Canvas.TextSize;
        plot.Grid.XAxisStyle.MajorLineStyle.Color = Colors.Gray;
        plot.Grid.YAxisStyle.IsVisible = false;
        return plot;
    }

    /// <summary>Adds a line that is broken where the path jumps, and returns its last piece.</summary>
    private ScottPlot.Plottables.Scatter AddLine(Plot plot, double[] y, Color colour)
    {
        int[] starts = [.. Enumerable.Range(0, x.Length).Where(i => i == 0 || x[i] == x[i - 1]), x.Length];
        var pieces = starts.Zip(starts[1..], (from, to) => plot.Add.ScatterLine(x[from..to], y[from..to], colour))
            .ToList();
        pieces.ForEach(piece => piece.LineWidth = 2);
        return pieces[^1];
    }

    /// <summary>Lines whose colour changes from one step to the next. They are broken where the path jumps.</summary>
    private sealed class ColouredLines(double[] x, double[][] lines, Func<int, int, Color> colour) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() =>
            new(x[0], x[^1], lines.Min(line => line.Min()), lines.Max(line => line.Max()));

        public void Render(RenderPack rp)
        {
            using var pen = new SKPaint
            {
                IsAntialias = true,
                Style = SKPaintStyle.Stroke,
                StrokeWidth = 3,
                StrokeCap = SKStrokeCap.Round,
            };
            for (int line = 0; line < lines.Length; line++)
                for (int i = 1; i < x.Length; i++)
                {
                    Pixel from = Axes.GetPixel(new(x[i - 1], lines[line][i - 1])),
                        to = Axes.GetPixel(new(x[i], lines[line][i]));
                    bool isHidden =
                        Math.Max(from.Y, to.Y) < rp.DataRect.Top || Math.Min(from.Y, to.Y) > rp.DataRect.Bottom;
                    if (isHidden || x[i] == x[i - 1])
                        continue;
                    pen.Color = colour(line, i).ToSKColor();
                    rp.Canvas.DrawLine(from.X, from.Y, to.X, to.Y, pen);
                }
        }
    }
}
