using System.Text.RegularExpressions;

namespace WannierBerri.Tabulation;

/// <summary>Reads a path that is given by the labels of its special points alone, such as "G H N | P G".</summary>
internal static partial class LabelledPath
{
    /// <summary>Whether a text is such a path, and not one with coordinates.</summary>
    public static bool Matches(string text) => Label().IsMatch(text) && Label().Replace(text, "").All(IsSeparator);

    /// <summary>The corners of each piece between two jumps.</summary>
    /// <exception cref="InputException">The lattice has no point of some label.</exception>
    public static IEnumerable<(string Label, ReducedVector K)[]> Legs(string text, SpecialPoints special)
    {
        (string, ReducedVector) Find(Match label)
        {
            string name = label.Groups[1].Value.ToUpperInvariant() switch
            {
                "GAMMA" or "Γ" => "G",
                "Σ" => "Sigma",
                var other => other,
            } + label.Groups[2].Value;
            return special.Points.FirstOrDefault(point => point.Label.Equals(name, StringComparison.OrdinalIgnoreCase))
                is { Label: not null } found
                ? found
                : throw new InputException(
                    $"In the path '{text}', the zone of this lattice ({special.Name}) has no point {label.Value}. It "
                    + $"has {string.Join(", ", special.Points.Select(point => point.Label))}. Use --path auto for the "
                    + "standard path, or give coordinates to every point, as in 'G 0 0 0, X 1/2 0 0'.");
        }
        return Matches(text)
            ? text.Split('|').Select(leg => Label().Matches(leg).Select(Find).ToArray())
            : throw new InputException($"'{text}' is not a list of labels, such as 'G X M | R G'.");
    }

    private static bool IsSeparator(char c) => char.IsWhiteSpace(c) || c is ',' or '-' or '–' or '|';

    [GeneratedRegex("(Gamma|Sigma|[A-ZΓΣ])([12']?)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();
}
