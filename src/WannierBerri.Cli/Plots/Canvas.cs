using ScottPlot;

namespace WannierBerri.Cli.Plots;

/// <summary>The look that all pictures share. Their texts are in the markup of <see cref="MathText"/>.</summary>
internal static class Canvas
{
    public const float TextSize = 21, TickSize = 18;

    public static Plot New(string title, string xLabel, string yLabel)
    {
        EmbeddedFont.Load();
        var plot = new Plot();
        plot.Axes.Title.IsVisible = false;
        plot.AddCaption(Edge.Top, title);
        plot.AddCaption(Edge.Bottom, xLabel);
        plot.AddCaption(Edge.Left, yLabel);
        Style(plot.Axes.Bottom);
        Style(plot.Axes.Left);
        plot.Axes.Bottom.LockSize(TextSize + 12);
        plot.Axes.Right.MinimumSize = 24;
        plot.Legend.FontSize = TickSize;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Axes.Margins(0, 0.05);
        return plot;
    }

    public static void Style(IAxis axis)
    {
        (axis.TickLabelStyle.FontSize, axis.TickLabelStyle.OffsetY) = (TickSize, 3);
        axis.TickGenerator =
            new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = Tick, TickDensity = 0.7 };
    }

    /// <summary>A name with its unit in brackets, if it has one.</summary>
    public static string Label(string name, string unit)
    {
        unit = unit.Replace("μB", "$μ_{'B'}$", StringComparison.Ordinal);
        return unit.Length == 0 ? name : unit.Contains('(') ? $"{name} [{unit}]" : $"{name} ({unit})";
    }

    /// <summary>The Fermi level, as a title gives it.</summary>
    public static string FermiLevel(double level) => $"$E_{{'F'}}$ = {Tick(Math.Round(level, 4))} eV";

    public static string Tick(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e6 ? "0.#########" : "0.#####e0", null)
            .Replace('-', '−');
}
