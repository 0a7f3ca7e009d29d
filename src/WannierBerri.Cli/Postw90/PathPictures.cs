using ScottPlot;
using WannierBerri.Cli.Plots;

namespace WannierBerri.Cli.Postw90;

/// <summary>The pictures of kpath, which stand in for the plotting scripts of postw90.x.</summary>
internal sealed class PathPictures(double[] distances, IReadOnlyList<(string Label, double Distance)> corners)
{
    private readonly PathCanvas path = new(
        distances, corners.SelectMany(corner => corner.Label.Split('|').Select(label => (label, corner.Distance))));

    /// <summary>The bands, as [band][point]. Colours come in the same form.</summary>
    public Plot Bands(double[][] energies, double[][]? colours, string colourName)
    {
        if (colours is null)
            return path.Bands("Bands", "$E$ (eV)", Thinned(energies));
        colours = Thinned(colours);
        var scale = ColourScale.Signed([.. colours.SelectMany(band => band)], ColourScale.LineZero);
        var plot = path.Bands("Bands", "$E$ (eV)", Thinned(energies), colours, scale);
        scale.AddBar(plot, colourName);
        return plot;
    }

    /// <summary>A sum over the occupied bands, as [component][point].</summary>
    public Plot Sea(PlottedSea sea, double[][] components) => path.Sums(
        $"{sea.Title} of the occupied bands", sea.Title, sea.Unit, Thinned(components),
        components.Length == 1 ? [sea.Title] : [.. "xyz".Select(axis => $"{sea.Title}, ${axis}$")]);

    private double[][] Thinned(double[][] lines) => Array.ConvertAll(lines, path.Thinned);
}
