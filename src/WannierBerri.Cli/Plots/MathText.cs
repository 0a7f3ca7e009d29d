using SkiaSharp;

namespace WannierBerri.Cli.Plots;

/// <summary>A line of text with formulas between dollar signs, such as "Re $σ_{xy}^{z}$ at $E_{'F'}$".</summary>
/// <remarks>
/// In a formula, letters are slanted unless they stand in single quotes, and _{…} and ^{…} are set below and above.
/// Text that a user wrote never comes here.
/// </remarks>
internal sealed class MathText
{
    /// <summary>The size of a subscript or superscript, and how far they lie below the line, in text sizes.</summary>
    private const float ScriptSize = 0.72f, Subscript = 0.24f, Superscript = -0.42f;

    private readonly List<Run> runs = [];

    public MathText(string markup, float size)
    {
        Size = size;
        bool inFormula = false, quoted = false;
        float drop = 0, x = 0, scriptsStart = 0;
        foreach (char c in markup)
            switch (c)
            {
                case '$':
                    inFormula = !inFormula;
                    break;
                case '\'' when inFormula:
                    quoted = !quoted;
                    break;
                case '_' or '^' when inFormula:
                    // A subscript and a superscript start at the same place.
                    (drop, x) = (c == '_' ? Subscript : Superscript, scriptsStart);
                    break;
                case '{' when inFormula:
                    break;
                case '}' when inFormula:
                    (drop, x) = (0, Width);
                    break;
                default:
                    x = Append(c, x, drop, slanted: inFormula && !quoted && IsSlanted(c));
                    scriptsStart = drop == 0 ? x : scriptsStart;
                    break;
            }
    }

    /// <summary>The size of the font, in pixels.</summary>
    public float Size { get; }

    public float Width { get; private set; }

    /// <summary>Draws the text to the right of a point, which is level with the middle of its capitals.</summary>
    public void Draw(SKCanvas canvas, float x, float y)
    {
        using var ink = new SKPaint { IsAntialias = true, Color = SKColors.Black };
        foreach (var run in runs)
        {
            using var font = FontOf(run);
            canvas.DrawText(run.Text, x + run.X, y + (0.36f + run.Drop) * Size, font, ink);
        }
    }

    /// <summary>As in TeX, capital Greek letters stay upright.</summary>
    private static bool IsSlanted(char c) => char.IsAsciiLetter(c) || c is (>= 'α' and <= 'ω') or 'ħ';

    /// <summary>Adds a character at x, and returns where it ends.</summary>
    private float Append(char c, float x, float drop, bool slanted)
    {
        if (runs is [.., var last] && (last.Drop, last.IsSlanted) == (drop, slanted))
            runs[^1] = last with { Text = last.Text + c };
        else
            runs.Add(new($"{c}", x, drop, slanted));
        using var font = FontOf(runs[^1]);
        float end = runs[^1].X + font.MeasureText(runs[^1].Text);
        Width = Math.Max(Width, end);
        return end;
    }

    private SKFont FontOf(Run run) =>
        new(run.IsSlanted ? EmbeddedFont.Load().Slanted : EmbeddedFont.Load().Upright,
            run.Drop == 0 ? Size : ScriptSize * Size)
        { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    /// <summary>Neighbouring characters of one style.</summary>
    private readonly record struct Run(string Text, float X, float Drop, bool IsSlanted);
}
