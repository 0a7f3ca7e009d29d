using ScottPlot;
using WannierBerri.Cli.Output;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// The picture of a quantity at several temperatures: a line for each, or against the temperature if there is no other
/// axis.
/// </summary>
internal sealed class TemperaturePlots(
    IReadOnlyList<IntegrationResult> results, Quantity quantity, (string Name, double Factor) unit)
{
    /// <summary>The patterns of the largest components, in a picture whose colours stand for temperatures.</summary>
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];

    /// <summary>The most temperatures that the legend names.</summary>
    private const int MostLabels = 6;

    private readonly CurvePlots[] plots = [.. results.Select(result => new CurvePlots(result, quantity, unit))];

    private string Title => TextFormat.Sentence(quantity.DescriptionWith(results[0].Options.Formulas));

    public Plot Draw() => plots[0].HasAxis ? LineForEach() : AgainstTemperature();

    private Plot LineForEach()
    {
        var lines = plots[^1].Independent(c => [.. plots.SelectMany(one => one.Series(c))], Patterns.Length);
        var plot = Canvas.New(Title, plots[0].AxisLabel, plots[0].ValueLabel(lines));
        int every = (plots.Length + MostLabels - 1) / MostLabels;
        foreach (var (index, line) in lines.Index())
            foreach (var (t, one) in plots.Index())
            {
                var colour = new ScottPlot.Colormaps.Plasma().GetColor(0.05 + 0.75 * t / (plots.Length - 1));
                string label = $"{results[t].Temperature} K{(lines.Length > 1 ? $", {line.Label}" : "")}";
                CurvePlots.AddLine(
                    plot, one.AxisValues(), one.Series(line.Index), one.Errors(line.Index), colour, Patterns[index],
                    (plots.Length - 1 - t) % every == 0 ? label : "");
            }
        return plot.WithLegend();
    }

    private Plot AgainstTemperature()
    {
        var first = results[0];
        string where = first.FermiLevel is null
            ? $"at {Canvas.FermiLevel(IntegralSummary.ShownLevel(first))}"
            : $"for {first.Options.Electrons} electrons";
        double[] Series(int component) => [.. plots.Select(one => one.Series(component)[0])];
        var lines = plots[^1].Independent(Series, CurvePlots.MostLines);
        var plot = Canvas.New($"{Title} {where}", "$T$ (K)", plots[0].ValueLabel(lines));
        foreach (var (index, line) in lines.Index())
            CurvePlots.AddLine(
                plot, [.. results.Select(result => result.Temperature)], Series(line.Index),
                first[quantity].Error is null ? null : [.. plots.Select(one => one.Errors(line.Index)![0])],
                new ScottPlot.Palettes.Category10().GetColor(index), Patterns[index % Patterns.Length],
                CurvePlots.LegendText(line, lines)).MarkerSize = 7;
        plot.Axes.Margins(0.05, 0.05);
        return plot.WithLegend();
    }
}
