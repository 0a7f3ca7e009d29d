using ScottPlot;
using ScottPlot.Panels;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// The titles, labels and legends around a plot. ScottPlot's own cannot set a <see cref="MathText"/>.
/// </summary>
internal static class Captions
{
    private const float LineSpacing = 1.7f, Gap = 10, SampleLength = 36;

    /// <summary>Adds a line of text along an edge, outside all that is there. If it is too long, it shrinks.</summary>
    public static void AddCaption(this Plot plot, Edge edge, string markup, float size = Canvas.TextSize)
    {
        if (markup.Length == 0)
            return;
        plot.Axes.AddPanel(new Margin(edge, LineSpacing * size, (page, place) =>
        {
            var (figure, text) = (page.FigureRect, new MathText(markup, size));
            float room = (edge.IsVertical() ? figure.Height : figure.Width) - 2 * Gap;
            text = text.Width > room ? new(markup, size * room / text.Width) : text;
            float Within(float middle, float low) =>
                Math.Max(low + Gap + text.Width / 2, Math.Min(middle, low + Gap + room - text.Width / 2));
            page.Canvas.Save();
            if (edge.IsVertical())
            {
                page.Canvas.Translate(place.HorizontalCenter, Within(place.VerticalCenter, figure.Top));
                page.Canvas.RotateDegrees(-90);
            }
            else
                page.Canvas.Translate(Within(place.HorizontalCenter, figure.Left), place.VerticalCenter);
            text.Draw(page.Canvas, -text.Width / 2, 0);
            page.Canvas.Restore();
        }));
    }

    /// <summary>Adds a legend on the right, if any line has a legend text.</summary>
    public static Plot WithLegend(this Plot plot)
    {
        var items = plot.Legend.GetItems();
        plot.HideLegend();
        if (items.Length == 0)
            return plot;
        var texts = Array.ConvertAll(items, item => new MathText(item.LabelText, Canvas.TextSize));
        plot.Axes.AddPanel(
            new Margin(Edge.Right, SampleLength + 2 * Gap + texts.Max(text => text.Width), (page, place) =>
        {
            float step = Math.Min(LineSpacing * Canvas.TextSize, place.Height / items.Length);
            foreach (var (index, item) in items.Index())
            {
                float y = place.Top + (index + 0.5f) * step;
                item.LineStyle.Render(
                    page.Canvas, new PixelLine(place.Left, y, place.Left + SampleLength, y), page.Paint);
                texts[index].Draw(page.Canvas, place.Left + SampleLength + Gap, y);
            }
        }));
        return plot;
    }

    /// <summary>Names the heights 0, −1, −2 and so on, in place of the numbers of the left axis.</summary>
    public static void AddRowNames(this Plot plot, IReadOnlyList<string> names)
    {
        float size = Math.Min(Canvas.TextSize, 360f / names.Count);
        MathText[] texts = [.. names.Select(name => new MathText(name, size))];
        plot.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.EmptyTickGenerator();
        plot.Axes.AddPanel(new Margin(Edge.Left, Gap + texts.Max(text => text.Width), (page, place) =>
        {
            foreach (var (row, text) in texts.Index())
                text.Draw(page.Canvas, place.Right - text.Width, plot.Axes.Left.GetPixel(-row, page.DataRect));
        }));
    }

    /// <summary>A strip along an edge of a plot.</summary>
    private sealed class Margin : PanelBase
    {
        private readonly float thickness;
        private readonly Action<RenderPack, PixelRect> draw;

        public Margin(Edge edge, float thickness, Action<RenderPack, PixelRect> draw) =>
            (Edge, this.thickness, this.draw) = (edge, thickness, draw);

        public override float Measure(Paint paint) => thickness;

        public override void Render(RenderPack rp, float size, float offset) =>
            draw(rp, GetPanelRect(rp.DataRect, size, offset, rp.Paint));
    }
}
