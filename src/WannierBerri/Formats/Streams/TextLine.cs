using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// A line of a short text file without its comment, or the value of a keyword. Its errors name the file and the line.
/// </summary>
/// <param name="Path">The file.</param>
/// <param name="Number">The line, counted from 1.</param>
/// <param name="Text">The text as it was typed, without the blanks around it.</param>
internal sealed record TextLine(string Path, long Number, string Text)
{
    private static readonly char[] Separators = [' ', '\t', '\u00A0', '=', ':', ','];

    /// <summary>The text, split at blanks, '=', ':' and ','.</summary>
    public string[] Words { get; } = Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>What follows the first word and the '=' or ':' after it.</summary>
    public TextLine AfterFirstWord() =>
        new(Path, Number, Text.TrimStart(Separators)[Words[0].Length..].TrimStart(Separators));

    public InputException Error(string problem) => new(Invariant($"{Path}, line {Number}: {problem}"));

    /// <summary>The numbers in a range of words. A word holds several where columns have run together.</summary>
    public double[] Reals(Range words)
    {
        List<double> values = [];
        foreach (string word in Words[words])
        {
            byte[] bytes = Encoding.UTF8.GetBytes(word + "\n");
            for (int at = 0; at < bytes.Length - 1;)
            {
                int repeated = FortranNumber.ParseRepeat(bytes, at, out int count, out double value);
                (at, count) = repeated >= 0 && count <= 9
                    ? (repeated, count)
                    : (FortranNumber.Parse(bytes, at, out value), 1);
                if (at < 0 || !(Math.Abs(value) < Limits.Magnitude))
                    throw Error($"expected a number, and found '{TextScanner.Printable(word)}'.");
                values.AddRange(Enumerable.Repeat(value, count));
            }
        }
        return [.. values];
    }

    /// <summary>Reads one word of this line as a whole number.</summary>
    public int Integer(string word) =>
        int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw Error($"expected a whole number, and found '{TextScanner.Printable(word)}'.");
}
