using ScottPlot;
using SkiaSharp;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// The Latin and Greek letters of DejaVu Sans, whatever font is asked for. A compute node may have no font of its own.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    /// <summary>Loaded by the first drawing, so that a machine on which Skia cannot run loses only pictures.</summary>
    private static readonly Lazy<EmbeddedFont> Loaded = new(() =>
    {
        var font = new EmbeddedFont();
        Fonts.FontResolvers.Insert(0, font);
        Fonts.Default = "DejaVu Sans";
        return font;
    });

    public SKTypeface Upright { get; } = Read("DejaVuSans.ttf");

    /// <summary>It has only the letters that <see cref="MathText"/> slants.</summary>
    public SKTypeface Slanted { get; } = Read("DejaVuSans-Oblique.ttf");

    /// <summary>Makes this the font of all plots.</summary>
    public static EmbeddedFont Load() => Loaded.Value;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => Upright;

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        Upright;

    private static SKTypeface Read(string resource) =>
        SKTypeface.FromStream(typeof(EmbeddedFont).Assembly.GetManifestResourceStream(resource));
}
