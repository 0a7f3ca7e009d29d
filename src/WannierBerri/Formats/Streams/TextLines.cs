using System.Text.RegularExpressions;

namespace WannierBerri.Formats;

/// <summary>Reads short files, and headers, whose lines mix words and numbers.</summary>
internal static partial class TextLines
{
    private const int MostLines = 1_000_000;

    /// <summary>Every line that holds more than a comment.</summary>
    public static List<TextLine> Read(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        if (text.File.IsBinary)
            throw text.File.Error("text was expected, and the file is binary.");
        List<TextLine> lines = [];
        while (text.TryNextLine())
        {
            if (text.Line > MostLines)
                throw text.Error("the file is too long to hold only a lattice or centres.");
            var line = Next(text);
            context.Memory.Reserve(40.0 * line.Text.Length + 200, path);
            if (line.Words.Length > 0)
                lines.Add(line);
        }
        return lines;
    }

    /// <summary>The next line, without its comment.</summary>
    public static TextLine Next(TextScanner text, string expected = "a line")
    {
        text.NextLine(expected);
        return new(text.File.Name, text.Line, text.RestOfLine()!.Split('!', '#')[0].Trim());
    }

    /// <summary>The first number that is written with a decimal comma, as in "0,5 0 0" but not in "0,5,0".</summary>
    public static string? DecimalComma(string text) => Comma().Match(text) is { Success: true } found
        ? found.Value : null;

    public static bool Is(this TextLine line, string keyword) =>
        line.Words is [var first, ..] && first.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>How many words from a place on look like numbers.</summary>
    public static int CountNumbers(this TextLine line, int from = 0) =>
        line.Words.Skip(from).TakeWhile(word => word[0] is (>= '0' and <= '9') or '-' or '+' or '.').Count();

    /// <summary>The numbers from a place on, up to the next other word. Each may be a fraction such as 1/3.</summary>
    public static double[] Numbers(this TextLine line, int from = 0)
    {
        if (DecimalComma(line.Text) is { } number)
            throw line.Error($"'{TextScanner.Printable(number)}' has a comma. Write decimals with a point.");
        double[] Parse(string word) => new TextLine(line.Path, line.Number, word).Reals(..);
        return
        [
            .. line.Words.Skip(from).Take(line.CountNumbers(from)).SelectMany(word => word.Split('/') switch
            {
                [var above, var below] when (Parse(above), Parse(below)) is ([var p], [>= 1 and var q]) => [p / q],
                _ => Parse(word),
            }),
        ];
    }

    /// <summary>Exactly three numbers from a place on. Words may follow them.</summary>
    public static CartesianVector Vector(this TextLine line, string expected, int from = 0) =>
        line.Numbers(from) is [var x, var y, var z]
            ? new(x, y, z)
            : throw line.Error(
                $"expected the three coordinates of {expected}, and found '{TextScanner.Printable(line.Text)}'.");

    /// <summary>The same three numbers, taken as fractions of the lattice vectors.</summary>
    public static ReducedVector AsReduced(this CartesianVector x) => new(x.X, x.Y, x.Z);

    [GeneratedRegex(@"(?<![\w.,/+-])[+-]?\d+,\d+(?:[eEdD][+-]?\d+)?(?![\w./]|,\S)", RegexOptions.CultureInvariant)]
    private static partial Regex Comma();
}
