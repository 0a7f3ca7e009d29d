using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>The counts of a seed, in which all its files must agree with the .chk.</summary>
internal sealed record SeedCounts(string File, int Bands, int QPoints, int Neighbours)
{
    public string Text => Invariant($"{Bands} bands and {QPoints} q-points");

    public void RequireSame(string otherFile, int bands, int qPoints, int? neighbours = null)
    {
        (string, int, int)[] pairs =
            [
            ("bands", bands, Bands),
            ("q-points", qPoints, QPoints),
            ("neighbours", neighbours ?? Neighbours, Neighbours),
        ];
        foreach (var (name, theirs, ours) in pairs)
            if (theirs != ours)
                throw new InputException(
                    Invariant($"{otherFile} has {theirs} {name}, but {File} has {ours}. ") +
                    "They come from different runs, or one is cut off: make them again with the same .win.");
    }
}
