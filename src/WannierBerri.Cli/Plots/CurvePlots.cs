using ScottPlot;
using WannierBerri.Cli.Output;

namespace WannierBerri.Cli.Plots;

/// <summary>The pictures of an integration: each quantity, and how it settled over the refinement steps.</summary>
internal sealed class CurvePlots
{
    /// <summary>The most lines whose legend fits beside a picture.</summary>
    public const int MostLines = 14;

    /// <summary>The most points that are drawn of a curve. No picture resolves more.</summary>
    private const int MostPoints = 4000;

    /// <summary>A line below this share of a panel's largest would be lost there, and goes to the next.</summary>
    private const double SmallShare = 0.1;

    private readonly IntegrationResult result;
    private readonly Curve curve;
    private readonly string title;
    private readonly (string Name, double Factor) unit;
    private readonly string[] symbols;
    private readonly double[][] series;

    /// <param name="result">The run.</param>
    /// <param name="quantity">What is drawn.</param>
    /// <param name="unit">Its unit in the picture, from <see cref="UnitOf"/>.</param>
    public CurvePlots(IntegrationResult result, Quantity quantity, (string Name, double Factor) unit)
    {
        (this.result, curve, this.unit, symbols) = (result, result[quantity], unit, Symbols.OfComponents(quantity));
        series = [.. Enumerable.Range(0, symbols.Length).Select(component => Series(curve, component))];
        title = $"{TextFormat.Sentence(quantity.DescriptionWith(result.Options.Formulas))} {result.Condition}"
            + (AgainstFrequency || !HasAxis ? $", {Canvas.FermiLevel(IntegralSummary.ShownLevel(result))}" : "")
            + (curve.Frequencies is { Count: 1 } omega ? $", $ħω$ = {omega.Min} eV" : "");
    }

    /// <summary>Whether there are several Fermi levels or frequencies to draw against.</summary>
    public bool HasAxis => Axis.Count > 1;

    public string AxisLabel => AgainstFrequency ? "$ħω$ (eV)" : "$E_{'F'}$ (eV)";

    private bool AgainstFrequency => curve.Frequencies?.Count > 1;

    private EnergyRange Axis => AgainstFrequency ? curve.Frequencies! : curve.FermiLevels;

    /// <summary>The indices on the axis that are drawn.</summary>
    private int[] DrawnIndices =>
        field ??= [.. Enumerable.Range(0, Axis.Count).Where(i => i % (Axis.Count / MostPoints + 1) == 0)];

    /// <summary>The lines of each panel, with the largest panel first.</summary>
    private List<IndependentComponent[]> Scales => field ??= SplitByScale();

    public static IEnumerable<Picture> Of(IntegrationResult result, WannierModel model)
    {
        foreach (var quantity in result.Curves.Select(curve => curve.Quantity))
        {
            var runs = result.ByTemperature.Count > 1 ? result.ByTemperature : [result];

            // Nothing is worked out until a picture is drawn.
            var unit = new Lazy<(string, double)>(() => UnitOf([.. runs.Select(run => run[quantity])], model));
            var plots = new Lazy<CurvePlots>(() => new(result, quantity, unit.Value));
            string name = quantity.FileName;
            yield return runs.Count > 1
                ? new(name, () => new TemperaturePlots(runs, quantity, unit.Value).Draw())
                : new(name, () => plots.Value.FirstPanel()) { MorePanels = () => plots.Value.SmallerPanels() };
            yield return new(
                $"{name}.refinement", () => result.RefinementHistory.Count > 1 ? plots.Value.Refinement() : null);
        }
    }

    /// <summary>Adds a line, with its error band if it has one.</summary>
    public static ScottPlot.Plottables.Scatter AddLine(
        Plot plot, double[] x, double[] y, double[]? error, Color colour, LinePattern pattern, string legend)
    {
        if (error is not null)
        {
            var band = plot.Add.FillY(x, [.. y.Zip(error, (v, e) => v - e)], [.. y.Zip(error, (v, e) => v + e)]);
            (band.FillColor, band.LineWidth, band.MarkerSize) = (colour.WithAlpha(0.25), 0, 0);
        }
        var line = plot.Add.ScatterLine(x, y, colour);
        (line.LineWidth, line.LinePattern, line.LegendText) = (2.5f, pattern, legend);
        return line;
    }

    /// <summary>A line needs no legend if the axis says all.</summary>
    public static string LegendText(IndependentComponent line, IndependentComponent[] lines) =>
        lines.Length > 1 || line.HasPartners ? line.Label : "";

    /// <summary>The label of the axis on which these lines are drawn.</summary>
    public string ValueLabel(IndependentComponent[] lines) =>
        Canvas.Label(lines is [var only] ? symbols[only.Index] : Symbols.OfTensor(curve.Quantity), unit.Name);

    public double[] AxisValues() => Array.ConvertAll(DrawnIndices, place => Axis[place]);

    /// <summary>The drawn values of a component, in the unit of the picture.</summary>
    public double[] Series(int component) => series[component];

    public double[]? Errors(int component) => curve.Error is null ? null : Series(curve.Error, component);

    /// <summary>The largest independent components that do not vanish, or the last component if all do.</summary>
    public IndependentComponent[] Independent(Func<int, double[]> values, int most) => IndependentComponent.Among(
        symbols, [.. ShownComponents.Of(curve).DefaultIfEmpty(symbols.Length - 1)], values, most);

    /// <summary>The unit that people quote, times a power of ten if the numbers would be hard to read.</summary>
    private static (string Name, double Factor) UnitOf(Curve[] curves, WannierModel model)
    {
        var quantity = curves[0].Quantity;
        var (name, factor) = ShownComponents.SheetUnit(quantity, model) ?? ShownComponents.QuotedUnit(quantity);
        double largest = Math.Abs(factor) * curves.Max(curve => curve.Values.ToArray().Max(Math.Abs));
        if (largest is not (> 0 and < 1e-2 or >= 1e5 and < 1e300))
            return (name, factor);
        int power = TextFormat.Exponent(largest);
        return ($"$10^{{{Canvas.Tick(power)}}}$ {name}".TrimEnd(), factor * Math.Pow(10, -power));
    }

    private List<IndependentComponent[]> SplitByScale()
    {
        double Size(IndependentComponent line) => series[line.Index].Max(Math.Abs);
        List<IndependentComponent[]> scales = [];
        for (var left = Independent(Series, MostLines); left.Length > 0; left = [.. left.Except(scales[^1])])
        {
            double least = SmallShare * left.Max(Size);
            scales.Add(Array.FindAll(left, line => !(Size(line) < least)));
        }
        return scales;
    }

    private Plot FirstPanel() => HasAxis ? Lines(title, Scales[0]) : Bars();

    private IEnumerable<Plot> SmallerPanels() =>
        HasAxis ? Scales.Skip(1).Select(lines => Lines("Smaller components", lines)) : [];

    private Plot Lines(string heading, IndependentComponent[] lines)
    {
        var plot = Canvas.New(heading, AxisLabel, ValueLabel(lines));
        foreach (var (index, line) in lines.Index())
            AddLine(
                plot, AxisValues(), Series(line.Index), Errors(line.Index),
                new ScottPlot.Palettes.Category10().GetColor(index),
                (index % 3) switch { 0 => LinePattern.Solid, 1 => LinePattern.DenselyDashed, _ => LinePattern.Dotted },
                LegendText(line, lines));
        return Finish(plot);
    }

    private Plot Bars()
    {
        var bars = Independent(Series, most: 27);
        var plot = Canvas.New(title, ValueLabel(bars), "");
        plot.Add.Bars(bars.Select((bar, row) => new Bar
        {
            Position = -row,
            Value = Series(bar.Index)[0],
            Error = Errors(bar.Index)?[0] ?? 0,
            FillColor = Colors.C0,
            Size = 0.6,
            Orientation = Orientation.Horizontal,
        }).ToList());
        plot.AddRowNames([.. bars.Select(bar => bar.Label)]);
        plot.Axes.Margins(0.05, 0);
        double blank = Math.Max(1, (7 - bars.Length) / 2.0);
        plot.Axes.SetLimitsY(1 - bars.Length - blank, blank);
        return plot;
    }

    private Plot Refinement()
    {
        int component = Enumerable.Range(0, series.Length).MaxBy(c => series[c].Max(Math.Abs));
        string label = Canvas.Label(symbols[component], unit.Name);
        var steps = result.RefinementHistory
            .Select(state =>
                (state.Step, Values: Series(state.Curves.First(c => c.Quantity == curve.Quantity), component)))
            .ToList();
        if (!HasAxis)
        {
            var settling = Canvas.New(title, "refinement step", label);
            settling.Add.Scatter(
                steps.ConvertAll(s => (double)s.Step), steps.ConvertAll(s => s.Values[0])).LineWidth = 2;
            settling.Axes.Margins(0.05, 0.05);
            return settling;
        }
        var plot = Canvas.New($"{title}, as it is refined", AxisLabel, label);
        foreach (var (index, (step, values)) in steps.Index())
        {
            bool last = index == steps.Count - 1;
            var colour = last ? Colors.Black
                : new ScottPlot.Colormaps.Plasma().GetColor(0.85 - 0.75 * index / (steps.Count - 1));
            var line = plot.Add.ScatterLine(AxisValues(), values, colour);
            (line.LineWidth, line.LegendText) = (last ? 2 : 1.3f, $"step {step}");
        }
        // The spikes of the first steps would flatten all else.
        double low = steps[^1].Values.Min(), high = steps[^1].Values.Max();
        double margin = Math.Max(high - low, 0.1 * Math.Abs(high)) / 2;
        plot.Axes.AutoScaleX();
        if (margin > 0)
            plot.Axes.SetLimitsY(low - margin, high + margin);
        return Finish(plot);
    }

    private Plot Finish(Plot plot)
    {
        if (!AgainstFrequency && result.FermiLevel is { } level)
            plot.Add.VerticalLine(level, 1.5f, Colors.Gray, LinePattern.Dashed).LegendText =
                $"{result.Options.Electrons} electrons";
        return plot.WithLegend();
    }

    private double[] Series(Curve source, int component)
    {
        int width = symbols.Length;
        var spectrum = AgainstFrequency ? source.At(IntegralSummary.ShownLevel(result)) : null;
        return Array.ConvertAll(
            DrawnIndices, place => unit.Factor * (spectrum?[place * width + component] ?? source[place][component]));
    }
}
