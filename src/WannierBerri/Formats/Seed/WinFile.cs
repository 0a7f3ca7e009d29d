using System.Text.RegularExpressions;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// The keywords and blocks of Wannier90's input. Names may be in any case, and '=', ':' or a blank follows a keyword.
/// </summary>
/// <remarks>
/// A getter returns null for an absent keyword. Values are checked only when they are asked for, so a fault in a
/// keyword that nobody needs stops nothing. As in Wannier90, a keyword or block that comes twice is a fault.
/// <see cref="WinStructure"/> reads the lattice, the atoms, the mesh and the path.
/// </remarks>
internal sealed partial class WinFile
{
    private const int MostLines = 1_000_000, LargestIndex = 1 << 20;

    private readonly OrderedDictionary<string, List<TextLine>> keywords = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<string, List<Body>> blocks = new(StringComparer.OrdinalIgnoreCase);

    private WinFile(string path) => Path = path;

    public string Path { get; }

    /// <summary>The keywords that are present, in lower case and in the order of the file.</summary>
    public IReadOnlyList<string> Keywords => [.. keywords.Keys.Select(name => name.ToLowerInvariant())];

    /// <summary>The blocks that are present, in lower case and in the order of the file.</summary>
    public IReadOnlyList<string> Blocks => [.. blocks.Keys.Select(name => name.ToLowerInvariant())];

    public static WinFile Read(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        var win = new WinFile(path);
        Body? open = null;
        while (text.TryNextLine())
        {
            if (text.Line > MostLines)
                throw text.Error("the file is too long to be a .win.");
            var line = TextLines.Next(text);
            context.Memory.Reserve(40.0 * line.Text.Length + 200, path);
            if (line.Words.Length == 0)
                continue;
            string joined = string.Concat(line.Words);
            if (joined.StartsWith("begin", StringComparison.OrdinalIgnoreCase))
                Append(win.blocks, joined[5..], open = new(line));
            else if (open is null)
                Append(win.keywords, line.Words[0], line.AfterFirstWord());
            else if (joined.StartsWith("end", StringComparison.OrdinalIgnoreCase))
                (open.IsClosed, open) = (true, null);
            else
                open.Lines.Add(line);
        }
        return win;
    }

    /// <summary>Whether the last value of a keyword is true. It never fails, so it suits hints.</summary>
    public bool IsSet(string keyword) =>
        keywords.GetValueOrDefault(keyword)?.FindLast(value => value.Words.Length > 0) is { } last
        && ParseLogical(last) == true;

    /// <summary>The value of a keyword with its place, for a caller that has errors of its own to report.</summary>
    public TextLine? Value(string keyword) => keywords.GetValueOrDefault(keyword) switch
    {
        null => null,
        [{ Words: [] } empty] => throw empty.Error($"{keyword} has no value."),
        [var only] => only,
        var all => throw Repeated(keyword, all[0], all[1]),
    };

    /// <summary>The whole value, in the case in which it was typed.</summary>
    public string? Text(string keyword) => Value(keyword)?.Text;

    /// <summary>A value such as T, true or .false.</summary>
    public bool? Logical(string keyword) => Value(keyword) is { } value
        ? ParseLogical(value) ?? throw Unexpected(keyword, value, "true or false")
        : null;

    public int? Integer(string keyword, int least = int.MinValue, int most = int.MaxValue) =>
        Integers(keyword, [1], "one whole number", least, most)?[0];

    /// <summary>Exactly <paramref name="count"/> whole numbers.</summary>
    public int[]? Integers(string keyword, int count, int least = int.MinValue, int most = int.MaxValue) =>
        Integers(keyword, [count], Invariant($"{count} whole numbers"), least, most);

    /// <summary>The three sides of a mesh such as berry_kmesh, where one number stands for all three.</summary>
    public int[]? Mesh(string keyword)
    {
        int[]? sides = Integers(keyword, [1, 3], "one or three whole numbers", 1, int.MaxValue);
        return sides is [var side] ? [side, side, side] : sides;
    }

    public double? Real(string keyword) => Reals(keyword, 1)?[0];

    /// <summary>A vector of exactly <paramref name="count"/> numbers.</summary>
    public double[]? Reals(string keyword, int count)
    {
        if (Value(keyword) is not { } value)
            return null;
        double[] numbers = value.Reals(..);
        return numbers.Length == count
            ? numbers
            : throw Unexpected(keyword, value, count == 1 ? "one number" : Invariant($"{count} numbers"));
    }

    /// <summary>
    /// The indices of a list such as "2, 6-8, 12" in exclude_bands, counted from 1 and in the order of the file.
    /// </summary>
    public int[]? Ranges(string keyword)
    {
        if (Value(keyword) is not { } value)
            return null;
        string expected = Invariant($"indices or rising ranges from 1 to {LargestIndex}, as in 2, 6-8, 12");
        var (indices, seen) = (new List<int>(), new HashSet<int>());
        foreach (string item in ListSeparator().Split(RangeSign().Replace(value.Text, "-")).Where(item => item != ""))
        {
            string[] ends = item.Split('-');
            if (ends.Length > 2 || ends.Contains(""))
                throw Unexpected(keyword, value, expected);
            int first = value.Integer(ends[0]), last = value.Integer(ends[^1]);
            if (first < 1 || last < first || last > LargestIndex)
                throw Unexpected(keyword, value, expected);
            for (int index = first; index <= last; index++)
                indices.Add(seen.Add(index) ? index : throw value.Error(Invariant($"{keyword} lists {index} twice.")));
        }
        return [.. indices];
    }

    /// <summary>The lines between "begin name" and "end name", without blank lines and comments.</summary>
    public IReadOnlyList<TextLine>? Block(string name) => blocks.GetValueOrDefault(name) is [var first, var second, ..]
        ? throw Repeated($"the block {name}", first.Begin, second.Begin)
        : LastBlock(name);

    /// <summary>As <see cref="Block"/>, but of several blocks with this name the last one counts.</summary>
    public IReadOnlyList<TextLine>? LastBlock(string name) => blocks.GetValueOrDefault(name)?[^1] switch
    {
        { IsClosed: false } open => throw open.Begin.Error($"the block {name} has no end. The file may be cut off."),
        var block => block?.Lines,
    };

    private static void Append<T>(OrderedDictionary<string, List<T>> entries, string name, T entry)
    {
        if (!entries.TryAdd(name, [entry]))
            entries[name].Add(entry);
    }

    private static bool? ParseLogical(TextLine value) => value.Words[0].TrimStart('.') switch
    {
        ['t' or 'T', ..] => true,
        ['f' or 'F', ..] => false,
        _ => null,
    };

    private static InputException Repeated(string name, TextLine first, TextLine second) =>
        second.Error(Invariant($"{name} is given on line {first.Number} already. Keep one of the two."));

    private static InputException Unexpected(string keyword, TextLine value, string expected) =>
        value.Error($"{keyword} takes {expected}, and is '{TextScanner.Printable(value.Text)}'.");

    [GeneratedRegex(@"[\s,;]+")]
    private static partial Regex ListSeparator();

    [GeneratedRegex(@"\s*[-:]\s*", RegexOptions.NonBacktracking)]
    private static partial Regex RangeSign();

    private int[]? Integers(string keyword, int[] counts, string expected, int least, int most)
    {
        if (Value(keyword) is not { } value)
            return null;
        if (!counts.Contains(value.Words.Length))
            throw Unexpected(keyword, value, expected);
        int[] numbers = Array.ConvertAll(value.Words, value.Integer);
        return Array.TrueForAll(numbers, number => number >= least && number <= most)
            ? numbers
            : throw Unexpected(keyword, value, Invariant($"{expected} from {least} to {most}"));
    }

    private sealed class Body(TextLine begin)
    {
        public TextLine Begin => begin;

        public List<TextLine> Lines { get; } = [];

        public bool IsClosed { get; set; }
    }
}
