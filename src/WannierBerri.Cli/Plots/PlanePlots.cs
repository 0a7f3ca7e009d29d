using ScottPlot;
using WannierBerri.Cli.Output;
using WannierBerri.Tabulation;

namespace WannierBerri.Cli.Plots;

/// <summary>The maps of a table whose k-points cover a plane, with the Fermi lines.</summary>
internal sealed class PlanePlots(BandTable table, IMapPlane plane, BandView view)
{
    /// <summary>
    /// The pictures of a table. If it has no plane they have only names, so that older files are removed.
    /// </summary>
    public static IEnumerable<Picture> Of(BandTable table, IMapPlane? plane, BandView view)
    {
        var plots = plane is null ? null : new PlanePlots(table, plane, view);
        int width = plane is null ? 0 : Maps.WidthFor(plane.HalfSize.X / plane.HalfSize.Y);
        foreach (var quantity in table.Options.Quantities)
            yield return new(quantity.FileName, () => plots?.OfBand(quantity)) { Width = width };
        yield return new(TableFiles.OccupiedName, () => table.Layout.Occupied is null ? null : plots?.OfOccupied())
        {
            Width = width,
        };
    }

    private Plot OfOccupied() => Map(
        table.Layout.Occupied!, 0,
        $"Berry curvature of the occupied bands, {Canvas.FermiLevel(table.Options.FermiLevel!.Value)}");

    /// <summary>The map of the highest band that reaches below the Fermi level, or else of the table's first.</summary>
    private Plot OfBand(BandQuantity quantity)
    {
        int band = Enumerable.Range(0, table.BandCount)
            .LastOrDefault(
                place => table.Band(BandQuantity.Energy, table.FirstBand + place).Min() <= table.Options.FermiLevel);
        return Map(
            table.Layout[quantity], band,
            $"{TextFormat.Sentence(quantity.Description)} (band {table.FirstBand + band})");
    }

    private Plot Map(TableBlock block, int band, string title)
    {
        var quantity = block.Quantity;
        var (component, values) = view.Choose(quantity, c => table.Column(block.Column(band, c)));
        var scale = ColourScale.For(quantity, values, ColourScale.MapZero);

        var plot = Maps.New(title, plane.AxisLabels);
        var (x, y) = plane.HalfSize;
        Maps.AddColours(plot, new(-x, x, -y, y), plane.Nearest, values, scale);
        scale.AddBar(plot, BandView.Label(quantity, component));
        AddLines(plot);
        foreach (var (name, kx, ky) in plane.Labels)
        {
            plot.Add.Marker(kx, ky, MarkerShape.FilledCircle, 7, Colors.Black);
            var label = plot.Add.Text(PathCanvas.Symbol(name), kx, ky);
            (label.LabelFontSize, label.LabelFontColor) = (Canvas.TextSize, Colors.Black);
            (label.LabelAlignment, label.OffsetX, label.OffsetY) = (Alignment.UpperRight, -7, 7);
            (label.LabelBackgroundColor, label.LabelPadding) = (Colors.White.WithAlpha(0.75), 1);
        }
        return plot;
    }

    /// <summary>Adds the edge of the zone, and the Fermi lines of the table's bands.</summary>
    private void AddLines(Plot plot)
    {
        foreach (var (from, to) in ZoneFaces.Edges(plane.ZoneEdge))
            plot.Add.Line(from.X, from.Y, to.X, to.Y).LineStyle = new(1.5f, Colors.Gray, LinePattern.Solid);
        if (table.Options.FermiLevel is not { } level)
            return;
        int[] rows = [.. Enumerable.Range(0, plane.Nodes.Rows * plane.Nodes.Width).Select(plane.RowOf)];
        var bands = Enumerable.Range(table.FirstBand, table.BandCount)
            .Select(band => table.Band(BandQuantity.Energy, band))
            .Select(energies => Array.ConvertAll(rows, row => energies[row]));
        new FermiLines(plane.Nodes.Width, plane.Place, level).Draw(plot, bands);
    }
}
