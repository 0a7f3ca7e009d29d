using ScottPlot;
using WannierBerri.Tabulation;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// The pictures of a path: the bands, coloured by each quantity, and the Berry curvature of the occupied ones.
/// </summary>
internal sealed class PathPlots(BandTable table, BandView view)
{
    private readonly PathCanvas path =
        new(table.Distances, table.Corners.Select(corner => (corner.Label, corner.Distance)));

    /// <summary>The energy that the pictures call 0.</summary>
    private double Zero => view.Window is null ? 0 : table.Options.FermiLevel!.Value;

    private string EnergyLabel => view.Window is null ? "$E$ (eV)" : "$E − E_{'F'}$ (eV)";

    private double[][] Energies => field ??= Array.ConvertAll(
        Values(table.Layout[BandQuantity.Energy], 0), band => Array.ConvertAll(band, energy => energy - Zero));

    public static IEnumerable<Picture> Of(BandTable table, BandView view)
    {
        var plots = new PathPlots(table, view);
        foreach (var block in table.Layout.Quantities)
            yield return new(
                block.Quantity.FileName,
                () => block.Quantity == BandQuantity.Energy ? plots.Bands("Bands") : plots.ColouredBands(block));
        string title = $"Bands, with {Canvas.FermiLevel(table.Options.FermiLevel ?? 0)}";
        yield return new(TableFiles.OccupiedName, () => table.Layout.Occupied is null ? null : plots.Bands(title))
        {
            MorePanels = () => [plots.Occupied()],
        };
    }

    private Plot Bands(string title) => InWindow(path.Bands(title, EnergyLabel, Energies));

    /// <summary>The colour scale fits the values within the window.</summary>
    private Plot ColouredBands(TableBlock block)
    {
        var (min, max) = view.Window ?? (double.MinValue, double.MaxValue);
        bool[] inView = [.. Energies.SelectMany(band => band).Select(energy => energy >= min && energy <= max)];
        double[] InView(int component) =>
            [.. Values(block, component).SelectMany(band => band).Where((_, i) => inView[i]).DefaultIfEmpty()];
        var (component, shown) = view.Choose(block.Quantity, InView);
        var scale = ColourScale.For(block.Quantity, shown, ColourScale.LineZero);
        var plot = path.Bands(
            $"Bands, coloured by the {block.Quantity.Description}", EnergyLabel, Energies, Values(block, component),
            scale);
        scale.AddBar(plot, BandView.Label(block.Quantity, component));
        return InWindow(plot);
    }

    private Plot InWindow(Plot plot)
    {
        if (table.Options.FermiLevel is { } level)
            plot.Add.HorizontalLine(level - Zero, 1.5f, Colors.Gray, LinePattern.Dashed);
        if (view.Window is var (min, max))
            plot.Axes.SetLimits(table.Distances[0], table.Distances[^1], min, max);
        return plot;
    }

    private Plot Occupied()
    {
        var berry = BandQuantity.BerryCurvature;
        int[] components = view.IndexIn(berry) is int chosen ? [chosen] : [0, 1, 2];
        return path.Sums(
            "Berry curvature of the occupied bands", "$Ω_{a}$", "Å²",
            Array.ConvertAll(components, component => Values(table.Layout.Occupied!, component)[0]),
            Array.ConvertAll(components, component => Symbols.Of(berry, component)));
    }

    private double[][] Values(TableBlock block, int component) =>
        [.. Enumerable.Range(0, block.Bands).Select(band => path.Thinned(table.Column(block.Column(band, component))))];
}
