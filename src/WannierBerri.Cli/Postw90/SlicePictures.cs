using ScottPlot;
using WannierBerri.Cli.Plots;

namespace WannierBerri.Cli.Postw90;

/// <summary>The pictures of kslice, which stand in for the plotting scripts of postw90.x.</summary>
/// <param name="plane">The k-points.</param>
/// <param name="bands">The energies whose Fermi lines are drawn, as [band][point].</param>
/// <param name="level">The Fermi level, in eV.</param>
internal sealed class SlicePictures(SlicePlane plane, double[][] bands, double level)
{
    private readonly (double X, double Y)[] corners =
        [.. new[] { 0, plane.Steps1, plane.Points.Length - 1, plane.Points.Length - 1 - plane.Steps1 }.Select(
            plane.Place)];

    public Plot Lines() => WithLines(New($"Fermi lines at {Canvas.FermiLevel(level)}"));

    public Plot Spins(IEnumerable<(int Point, double Spin)> found)
    {
        var plot = New($"Spin on the Fermi lines at {Canvas.FermiLevel(level)}");
        var scale = ColourScale.Signed([-1, 1], ColourScale.LineZero);
        scale.AddBar(plot, "spin");
        foreach (var (point, spin) in found)
            plot.Add.Marker(plane.Place(point).X, plane.Place(point).Y, MarkerShape.FilledCircle, 5, scale.Of(spin));
        return WithLines(plot);
    }

    public Plot Map(PlottedSea sea, string component, double[] values)
    {
        var plot = New($"{sea.Title} of the occupied bands, {Canvas.FermiLevel(level)}");
        var scale = ColourScale.Signed(values, ColourScale.MapZero);
        CoordinateRect box = new(
            corners.Min(k => k.X), corners.Max(k => k.X), corners.Min(k => k.Y), corners.Max(k => k.Y));
        Maps.AddColours(plot, box, plane.Nearest, values, scale);
        scale.AddBar(plot, Canvas.Label(component is "" ? sea.Title : $"{sea.Title}, ${component}$", sea.Unit));
        return WithLines(plot);
    }

    private static Plot New(string title) => Maps.New(title, ("$k$ along kslice_b1", "$k$ across kslice_b1"));

    /// <summary>Adds the edge of the slice, and the Fermi lines.</summary>
    private Plot WithLines(Plot plot)
    {
        foreach (var (from, to) in ZoneFaces.Edges(corners))
            plot.Add.Line(from.X, from.Y, to.X, to.Y).Color = Colors.Gray;
        new FermiLines(plane.Steps1 + 1, plane.Place, level).Draw(plot, bands);
        return plot;
    }
}
