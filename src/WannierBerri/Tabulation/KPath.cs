using System.Globalization;
using WannierBerri.Formats;
using WannierBerri.Tabulation;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>A labelled corner of a path, where it lies in a table.</summary>
/// <param name="Label">Its name. Where the path jumps, two corners share a distance.</param>
/// <param name="Point">Its position among the table's k-points, counted from 0.</param>
/// <param name="Distance">Its distance along the path, in 1/Å.</param>
public readonly record struct KPathCorner(string Label, int Point, double Distance);

/// <summary>A path through the Brillouin zone: straight lines between labelled k-points, perhaps with jumps.</summary>
public sealed class KPath
{
    private const int DefaultPoints = 600, MaxPoints = 10_000_000;
    private const string Syntax = "Give a label and three reduced coordinates for each point, and | for a jump, "
        + "as in 'G 0 0 0, X 0.5 0 0 | K 1/3 1/3 0, G 0 0 0'.";

    private readonly (string Label, ReducedVector K)[][] legs;
    private readonly int points;

    /// <summary>Whether the legs list every point, so that only the labelled ones are corners.</summary>
    private readonly bool isExplicit;

    private KPath((string, ReducedVector)[][] legs, int points, bool isExplicit = false) =>
        (this.legs, this.points, this.isExplicit) = (legs, points, isExplicit);

    /// <summary>The path through two or more k-points, in reduced coordinates.</summary>
    /// <exception cref="InputException">There are fewer than two, or a coordinate is not a number.</exception>
    public static KPath Through(params IEnumerable<(string Label, ReducedVector K)> corners) =>
        new([Leg(corners)], DefaultPoints);

    /// <summary>Reads a path such as <c>G 0 0 0, X 0.5 0 0 | K 1/3 1/3 0, G 0 0 0</c>, in which | is a jump.</summary>
    /// <exception cref="InputException">The text is not a path.</exception>
    public static KPath Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var path = new KPath([.. text.Split('|').Select(leg => Leg(ParseCorners(RefuseCommas(leg))))], DefaultPoints);

        // "M 0,5,0,5,0,0" would pass for a labelled point and an unlabelled one, both far outside the zone.
        return path.legs.Any(leg => leg.Zip(leg.Skip(1)).Any(pair => pair is ({ Label: not "" }, { Label: "" })
            && pair.First.K is { X1: 0, X2: >= 2 and var digits } && double.IsInteger(digits)))
            ? throw DecimalComma(text)
            : path;
    }

    /// <summary>
    /// The kpoint_path of a Wannier90 .win, which jumps where a segment does not start at the end of the last. Or else
    /// its explicit_kpath, which keeps its own points and jumps between two labelled points in a row.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or has no path.</exception>
    public static KPath FromWin(string path)
    {
        var win = WinFile.Read(path, new ReadContext());
        if (win.LastBlock("kpoint_path") is null or [] && win.Blocks.Contains("explicit_kpath"))
            return Explicit(win.ExplicitPath());
        var legs = new List<List<(string, ReducedVector K)>>();
        foreach (var (startLabel, start, endLabel, end) in win.KPointPath())
        {
            if (legs.Count == 0
                || Enumerable.Range(0, 3).Any(axis => Math.Abs(legs[^1][^1].K[axis] - start[axis]) > 1e-4))
                legs.Add([(startLabel, start)]);
            legs[^1].Add((endLabel, end));
        }
        return legs.Count > 0
            ? new([.. legs.Select(leg => Leg(leg))], DefaultPoints)
            : throw new InputException($"{path} has no kpoint_path. {Syntax}");
    }

    /// <summary>
    /// A path through the special points of a model's lattice, as Setyawan and Curtarolo name them in Comput. Mater.
    /// Sci. 49, 299 (2010). On a sheet it stays in the plane.
    /// </summary>
    /// <param name="model">The model. Its cell may have any basis and orientation.</param>
    /// <param name="labels">Such as <c>G H N | P G</c>, in which | is a jump. By default, that paper's path.</param>
    /// <exception cref="InputException">The lattice has no point of some label.</exception>
    public static KPath Standard(WannierModel model, string? labels = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        var special = SpecialPoints.Of(model.Lattice, model.SheetAxis);
        return new([.. LabelledPath.Legs(labels ?? special.Path, special).Select(leg => Leg(leg))], DefaultPoints);
    }

    /// <summary>This path, a jump, and then a path through more k-points.</summary>
    public KPath Then(params IEnumerable<(string Label, ReducedVector K)> corners) =>
        new([.. legs, Leg(corners)], points, isExplicit);

    /// <summary>
    /// The same path with this many k-points in all, evenly spaced. The default is 600. Every corner is among them.
    /// </summary>
    /// <exception cref="InputException">There are fewer points than corners, or absurdly many.</exception>
    public KPath WithPoints(int count) => count >= CornerCount && count <= MaxPoints
        ? new(legs, count, isExplicit)
        : throw new InputException($"This path takes from {CornerCount} to {MaxPoints} points, not {count}.");

    private int CornerCount => legs.Sum(leg => leg.Length);

    /// <summary>The path in the form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => string.Join(" | ", legs.Select(leg =>
        string.Join(", ",
            leg.Select(corner => Invariant($"{corner.Label} {corner.K.X1} {corner.K.X2} {corner.K.X3}").Trim()))));

    /// <summary>The k-points, their distances along the path in 1/Å, and the corners among them.</summary>
    internal (ReducedVector[] Points, double[] Distances, KPathCorner[] Corners) Sample(Lattice lattice)
    {
        double Length(ReducedVector a, ReducedVector b) => (lattice.WaveVector(b) - lattice.WaveVector(a)).Length;
        double total = legs.Sum(leg => leg.Zip(leg.Skip(1), (a, b) => Length(a.K, b.K)).Sum());
        if (!(total > 0))
            throw new InputException($"The path '{this}' has no length. {Syntax}");

        int between = Math.Max(0, points - CornerCount), placed = 0;
        var samples = new List<(ReducedVector K, double Distance)>();
        var corners = new List<KPathCorner>();
        double distance = 0;
        foreach (var leg in legs)
            for (int i = 0; i < leg.Length; i++)
            {
                ReducedVector from = leg[Math.Max(0, i - 1)].K, to = leg[i].K;
                double length = Length(from, to);
                int inner = (int)Math.Round(between * (distance + length) / total) - placed;
                for (int step = 1; step <= inner; step++)
                {
                    double t = (double)step / (inner + 1);
                    double Along(int axis) => from[axis] + t * (to[axis] - from[axis]);
                    samples.Add((new(Along(0), Along(1), Along(2)), distance + t * length));
                }
                (placed, distance) = (placed + inner, distance + length);
                if (!isExplicit || leg[i].Label != "" || i == 0 || i == leg.Length - 1)
                    corners.Add(new(leg[i].Label, samples.Count, distance));
                samples.Add((to, distance));
            }
        return ([.. samples.Select(sample => sample.K)], [.. samples.Select(sample => sample.Distance)], [.. corners]);
    }

    private static KPath Explicit((string Label, ReducedVector K)[] listed)
    {
        Leg(listed);
        bool canJump = Array.Exists(listed, point => point.Label == "");
        List<List<(string, ReducedVector)>> legs = [[]];
        for (int i = 0; i < listed.Length; i++)
        {
            if (canJump && i > 0 && listed[i - 1].Label != "" && listed[i].Label != "")
                legs.Add([]);
            legs[^1].Add(listed[i]);
        }
        return new([.. legs.Select(leg => leg.ToArray())], listed.Length, isExplicit: true);
    }

    private static string RefuseCommas(string text) =>
        TextLines.DecimalComma(text) is { } number ? throw DecimalComma(number) : text;

    private static InputException DecimalComma(string text) =>
        new($"The path has a decimal comma in '{text}'. Write decimals with a point. {Syntax}");

    private static (string, ReducedVector)[] Leg(IEnumerable<(string Label, ReducedVector K)> corners)
    {
        (string Label, ReducedVector K)[] leg = [.. corners];
        if (leg.Length < 2)
            throw new InputException($"A path needs at least two points between its jumps. {Syntax}");
        foreach (var (label, k) in leg)
            TablePoints.Check(k, $"The point {label} of the path");
        return leg;
    }

    private static IEnumerable<(string, ReducedVector)> ParseCorners(string text)
    {
        string[] words = text.Split(
            [' ', '\t', '\r', '\n', ',', ';', ':', '=', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        for (int next = 0; next < words.Length; next += 3)
        {
            string label = Coordinate(words[next]) is null ? words[next++] : "";
            yield return words.Skip(next).Take(3).Select(Coordinate).ToArray() is [{ } k1, { } k2, { } k3]
                ? (label, new(k1, k2, k3))
                : throw new InputException(
                    $"The path lacks three coordinates at '{label} "
                    + $"{string.Join(' ', words.Skip(next).Take(3))}'. {Syntax}");
        }
    }

    private static double? Coordinate(string word)
    {
        static double? Number(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
        return word.Split('/') switch
        {
            [var number] => Number(number),
            [var above, var below] => Number(above) / Number(below),
            _ => null,
        };
    }
}
