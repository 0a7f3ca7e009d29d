using System.Text;
using ScottPlot;
using SkiaSharp;
using WannierBerri.Foundation;

namespace WannierBerri.Cli.Plots;

/// <summary>Saves one plot, or several as panels one above the other.</summary>
internal static class PictureFile
{
    public const int DefaultWidth = 1000;
    private const int Height = 640, PanelHeight = 440;

    /// <summary>The room for a legend or a colour bar. One that needs more makes the picture wider.</summary>
    private const int RightMargin = 200;

    public static void Save(
        IReadOnlyList<Plot> panels, string path, PictureFormat format = PictureFormat.Png, int width = DefaultWidth)
    {
        Action<Stream, SKSizeI, Action<SKCanvas>> write = format switch
        {
            PictureFormat.Svg => WriteSvg,
            PictureFormat.Pdf => WritePdf,
            _ => WritePng,
        };
        try
        {
            SKSizeI size = new(
                width + (int)Math.Max(0, Thickness(panels, Edge.Right) - RightMargin),
                panels.Count == 1 ? Height : panels.Count * PanelHeight);
            if (panels.Count > 1)
                Align(panels);
            WholeFile.Write(path, file => write(file, size, canvas => Render(panels, canvas, size)));
        }
        finally
        {
            foreach (var panel in panels)
                panel.Dispose();
        }
    }

    /// <summary>The room that the axes and captions along an edge need.</summary>
    private static float Thickness(IReadOnlyList<Plot> panels, Edge edge)
    {
        using var paint = Paint.NewDisposablePaint();
        return 8 + panels.Max(panel => panel.Axes.GetPanels().Where(part => part.Edge == edge)
            .Sum(part => Math.Clamp(part.Measure(paint), part.MinimumSize, part.MaximumSize)));
    }

    /// <summary>Gives all panels the same margins, so that their axes line up.</summary>
    private static void Align(IReadOnlyList<Plot> panels)
    {
        // The numbers on the left are not known yet.
        foreach (var panel in panels)
            panel.Axes.Left.LockSize(80);
        PixelPadding margins = new(
            Thickness(panels, Edge.Left), Thickness(panels, Edge.Right), Thickness(panels, Edge.Bottom),
            Thickness(panels, Edge.Top));
        foreach (var panel in panels)
            panel.Layout.Fixed(margins);
    }

    private static void Render(IReadOnlyList<Plot> panels, SKCanvas canvas, SKSizeI size)
    {
        int each = size.Height / panels.Count;
        foreach (var (index, panel) in panels.Index())
        {
            panel.RenderManager.ClearCanvasBeforeEachRender = false;
            panel.Render(canvas, new PixelRect(0, size.Width, (index + 1) * each, index * each));
        }
    }

    private static void WritePng(Stream file, SKSizeI size, Action<SKCanvas> render)
    {
        using var surface =
            SKSurface.Create(new SKImageInfo(size.Width, size.Height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        render(surface.Canvas);
        using var pixels = surface.PeekPixels();
        // PNG filters are off, because choosing one for each row would take longer than the drawing.
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))
            ?? throw new IOException("The picture could not be encoded.");
        png.SaveTo(file);
    }

    // Skia writes to memory first, since an exception from a full disk must not pass through its native code.
    private static void WriteSvg(Stream file, SKSizeI size, Action<SKCanvas> render)
    {
        using var memory = new SKDynamicMemoryWStream();
        using (var canvas = SKSvgCanvas.Create(SKRect.Create(size), memory))
            render(canvas);
        using var data = memory.DetachAsData();

        // With a view box the picture can be scaled. Its text stays text, in a similar font where ours is missing.
        file.Write(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(data.AsSpan())
            .Replace("<svg ", $"<svg viewBox=\"0 0 {size.Width} {size.Height}\" ", StringComparison.Ordinal)
            .Replace("family=\"DejaVu Sans", "family=\"DejaVu Sans, Verdana, sans-serif", StringComparison.Ordinal)));
    }

    private static void WritePdf(Stream file, SKSizeI size, Action<SKCanvas> render)
    {
        using var memory = new SKDynamicMemoryWStream();
        using (var document = SKDocument.CreatePdf(memory) ?? throw new IOException("Skia cannot write PDF here."))
        {
            render(document.BeginPage(size.Width, size.Height));
            document.Close();
        }
        using var data = memory.DetachAsData();
        data.SaveTo(file);
    }
}
