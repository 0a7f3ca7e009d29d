using System.Globalization;
using WannierBerri.Formats;

namespace WannierBerri.Tabulation;

/// <summary>A list of k-points: three reduced coordinates on each line.</summary>
/// <remarks>
/// As in Wannier90's _band.kpt, a count may stand first, and a weight or a label may follow each point.
/// </remarks>
internal static class KPointFile
{
    public static IReadOnlyList<ReducedVector> Read(string path)
    {
        const string Expected = "three reduced coordinates";
        using var text = TextScanner.Open(path, new ReadContext());
        var points = new List<ReducedVector>();
        double? announced = null;
        var further = new List<double?>();
        while (text.TryNextLine())
        {
            double first = text.Real(Expected);
            if (points.Count == 0 && announced is null && text.AtEndOfLine && double.IsInteger(first))
                announced = first;
            else
                points.Add(new(first, text.Real(Expected), text.Real(Expected)));
            // A second further column would mean another layout, such as decimal commas or an index in front.
            if (!text.AtEndOfLine)
                further.Add(
                    double.TryParse(text.Word(), CultureInfo.InvariantCulture, out double weight) ? weight : null);
            text.EndLine();
        }
        if (points.Count == 0)
            throw text.Error($"the file holds no k-points. Give {Expected} on each line.");
        if (further.Exists(weight => weight is not null && double.IsInteger(weight.Value))
            && text.File.MaxLength < Limits.UnpackedBytes)
            RefuseDecimalCommas(path);
        if (further.Count == points.Count && !further.Contains(null) && IsNumbered(points, further))
            throw text.File.Error($"its first column counts the lines. Remove it, and leave {Expected} on each line.");
        return announced is null || announced == points.Count
            ? points
            : throw text.Error(
                FormattableString.Invariant($"the file announces {announced} k-points, and holds {points.Count}."));
    }

    /// <summary>
    /// The k-points of postw90.x's geninterp have any whole number in front, which would pass for k₁. If it never
    /// exceeds 1, the last column tells: a weight is positive.
    /// </summary>
    private static bool IsNumbered(List<ReducedVector> points, List<double?> last) =>
        points.TrueForAll(k => double.IsInteger(k.X1))
        && (points.Exists(k => k.X1 >= 2)
            || (points[^1].X1 == 1 && points.Count <= 2 && last.Exists(weight => weight <= 0)));

    /// <summary>A comma separates numbers too, so "0,5 0 0" has just been read as a point and its weight.</summary>
    private static void RefuseDecimalCommas(string path)
    {
        using var text = TextScanner.Open(path, new ReadContext());
        while (text.TryNextLine())
        {
            long line = text.Line;
            string rest = text.RestOfLine()!;
            if (rest.Contains(',') && TextLines.DecimalComma(rest.Split('!', '#')[0]) is not null)
                throw new TextLine(path, line, rest).Error("a number has a comma. Write decimals with a point.");
        }
    }
}
