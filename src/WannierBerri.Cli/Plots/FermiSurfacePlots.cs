using ScottPlot;
using SkiaSharp;

namespace WannierBerri.Cli.Plots;

/// <summary>The pictures of a table on a mesh: the Fermi surface of each band, coloured by each quantity.</summary>
internal sealed class FermiSurfacePlots(BandTable table, MeshSize mesh, double level, BandView view)
{
    private const int MostSheets = 12;

    /// <summary>The width and height of one band's part of the picture, over the zone's.</summary>
    private const double Spacing = 1.2;

    private static readonly Color EmptySide = new(0xf0, 0xaa, 0x32), OccupiedSide = new(0x46, 0x8c, 0xdc);

    private readonly ZoneFaces zone = new(table.Lattice);

    /// <summary>The bands that cross the Fermi level, counted from the table's first.</summary>
    private int[] Crossing => field ??=
        [.. Enumerable.Range(0, table.BandCount).Where(
            b => Energies(b) is var e && e.Min() < level && e.Max() > level)];

    private int Count => Math.Min(Crossing.Length, MostSheets);

    private int Columns => Count <= 3 ? Count : Count is 4 ? 2 : Count <= 6 ? 3 : 4;

    private int Pixels => 1200 / Math.Max(2, Columns);

    /// <summary>Half the side of the square that holds the zone, in 1/Å.</summary>
    private double Radius => zone.Faces.SelectMany(face => face.Corners)
        .Max(k => Math.Max(k.Dot(FermiSheet.Right), k.Dot(FermiSheet.Up)));

    /// <summary>What each pixel shows, as [band][pixel]. All pictures share it.</summary>
    private FermiSheet.Hit?[][] Hits => field ??= [.. Crossing.Take(Count).Select(Trace)];

    /// <summary>The pictures of a table, or null if it has no Fermi level or no mesh in three dimensions.</summary>
    public static IEnumerable<Picture>? Of(BandTable table, BandView view)
    {
        if (table.Mesh is not { N1: > 1, N2: > 1, N3: > 1 } mesh || table.Options.FermiLevel is not { } level)
            return null;
        var plots = new FermiSurfacePlots(table, mesh, level, view);
        return table.Options.Quantities.Select(
            quantity => new Picture(quantity.FileName, () => plots.Count == 0 ? null : plots.Draw(quantity)));
    }

    private static Coordinates Place(Coordinates middle, CartesianVector k) =>
        new(middle.X + k.Dot(FermiSheet.Right), middle.Y + k.Dot(FermiSheet.Up));

    private static void AddText(Plot plot, string text, Coordinates place)
    {
        var label = plot.Add.Text(text, place);
        (label.LabelFontSize, label.LabelFontColor) = (Canvas.TickSize, Colors.Black);
        label.LabelAlignment = Alignment.MiddleCenter;
    }

    private double[] Energies(int band) => table.Band(BandQuantity.Energy, table.FirstBand + band);

    private FermiSheet.Hit?[] Trace(int band)
    {
        var (sheet, radius, side) = (new FermiSheet(table.Lattice, zone, mesh, Energies(band), level), Radius, Pixels);
        var hits = new FermiSheet.Hit?[side * side];
        for (int i = 0; i < hits.Length; i++)
            hits[i] = sheet.At(radius * ((i % side + 0.5) * 2 / side - 1), radius * (1 - (i / side + 0.5) * 2 / side));
        return hits;
    }

    private Plot Draw(BandQuantity quantity)
    {
        var plot = Maps.New(
            $"Fermi surface at {Canvas.FermiLevel(level)}"
            + (quantity == BandQuantity.Energy ? "" : $", coloured by the {quantity.Description}")
            + (Count < Crossing.Length ? $" ({Count} of {Crossing.Length} bands)" : ""));
        foreach (var axis in plot.Axes.GetAxes())
            (axis.TickGenerator, axis.FrameLineStyle.Width) = (new ScottPlot.TickGenerators.EmptyTickGenerator(), 0);
        var colours = quantity == BandQuantity.Energy ? ColoursOfSides(plot) : ColoursOf(quantity, plot);
        double radius = Radius, step = 2 * Spacing * radius;
        for (int i = 0; i < Count; i++)
        {
            Coordinates middle = new(i % Columns * step, -(i / Columns) * step);
            AddEdges(plot, middle, inFront: false);
            plot.Add.ImageRect(
                ImageOf(Hits[i], colours[i]),
                new(middle.X - radius, middle.X + radius, middle.Y - radius, middle.Y + radius));
            AddEdges(plot, middle, inFront: true);
            AddText(plot, $"band {table.FirstBand + Crossing[i]}", new(middle.X, middle.Y + 1.1 * radius));
        }
        double bottom = -((Count - 1) / Columns + 0.5) * step;
        AddAxes(plot, new(-1.15 * radius, bottom + 0.15 * radius), 0.25 * radius);
        plot.Axes.SetLimits(-1.5 * radius, (Columns - 0.5) * step, bottom - 0.1 * radius, 0.55 * step);
        return plot;
    }

    /// <summary>The colours of the points in view, as [band][point].</summary>
    private Color[][] ColoursOfSides(Plot plot)
    {
        plot.AddCaption(
            Edge.Bottom, "The side that faces empty states is orange, and the other is blue.", Canvas.TickSize);
        return Array.ConvertAll(
            Hits, hits => InView(hits).Select(hit => hit.IsOccupiedSide ? OccupiedSide : EmptySide).ToArray());
    }

    private Color[][] ColoursOf(BandQuantity quantity, Plot plot)
    {
        IEnumerable<double[]> Values(int component, int every) => Hits.Select((hits, sheet) =>
        {
            var function = new MeshFunction(mesh, table.Band(quantity, table.FirstBand + Crossing[sheet], component));
            return InView(hits).Where((_, i) => i % every == 0).Select(hit => function[hit.K]).ToArray();
        });

        // A sample of the points is enough to choose the component.
        var (component, _) = view.Choose(quantity, c => [.. Values(c, every: 37).SelectMany(v => v).DefaultIfEmpty()]);
        double[][] values = [.. Values(component, every: 1)];
        var scale = ColourScale.For(quantity, [.. values.SelectMany(v => v).DefaultIfEmpty()], ColourScale.MapZero);
        scale.AddBar(plot, BandView.Label(quantity, component));
        return Array.ConvertAll(values, sheet => Array.ConvertAll(sheet, scale.Of));
    }

    private static IEnumerable<FermiSheet.Hit> InView(FermiSheet.Hit?[] hits) =>
        hits.Where(hit => hit is not null).Select(hit => hit!.Value);

    private Image ImageOf(FermiSheet.Hit?[] hits, Color[] colours)
    {
        byte[] rgba = new byte[4 * hits.Length];
        for (int i = 0, next = 0; i < hits.Length; i++)
            if (hits[i] is { Brightness: var light } && colours[next++] is var colour)
                (rgba[4 * i], rgba[4 * i + 1], rgba[4 * i + 2], rgba[4 * i + 3]) =
                    ((byte)(light * colour.R), (byte)(light * colour.G), (byte)(light * colour.B), byte.MaxValue);
        using var image = SKImage.FromPixelCopy(new(Pixels, Pixels, SKColorType.Rgba8888, SKAlphaType.Premul), rgba);
        return new(SKBitmap.FromImage(image));
    }

    /// <summary>The edges of the faces of the zone that lie in front of the surface, or of those behind it.</summary>
    private void AddEdges(Plot plot, Coordinates middle, bool inFront)
    {
        foreach (var (_, corners) in zone.Faces.Where(face => face.G.Dot(FermiSheet.Towards) > 0 == inFront))
        {
            var outline = plot.Add.ScatterLine(corners.Append(corners[0]).Select(k => Place(middle, k)).ToArray());
            (outline.Color, outline.LineWidth) = (inFront ? Colors.Black : Colors.Silver, 1);
        }
    }

    private static void AddAxes(Plot plot, Coordinates origin, double length)
    {
        CartesianVector[] axes = [new(length, 0, 0), new(0, length, 0), new(0, 0, length)];
        foreach (var (index, axis) in axes.Index())
        {
            var tip = Place(origin, axis);
            plot.Add.Line(origin, tip).LineStyle = new(1.5f, Colors.Black, LinePattern.Solid);
            AddText(plot, $"{"xyz"[index]}", Place(origin, (1 + 0.4 * length / tip.Distance(origin)) * axis));
        }
    }
}
