using static System.FormattableString;

namespace WannierBerri.Integration.FermiLevel;

/// <summary>Solves N(μ) = electrons on a computed curve N(μ).</summary>
internal static class ElectronCount
{
    /// <summary>
    /// Counts that differ by less than this are taken as equal, because sums of many weights are rounded and thermal
    /// tails never quite end.
    /// </summary>
    public const double Slack = 1e-9;

    /// <summary>
    /// The middle of the widest range of levels that give this count, or null if the curve does not reach it.
    /// </summary>
    /// <remarks>
    /// There can be several ranges, since the occupations of a cold or Methfessel-Paxton smearing exceed 1. An
    /// insulator then has its count not only in the gap, but also at one level on the edge of a band.
    /// </remarks>
    public static double? LevelFor(Curve filling, double electrons)
    {
        var count = filling.Values;
        double least = electrons - Slack, most = electrons + Slack;

        // The levels at which the curve enters and leaves the interval from least to most, in turn.
        List<double> ends = count[0] >= least && count[0] < most ? [filling.FermiLevels.Min] : [];
        for (int i = 1; i < count.Length; i++)
            foreach (double bound in count[i] > count[i - 1] ? (ReadOnlySpan<double>)[least, most] : [most, least])
                if ((count[i - 1] < bound) != (count[i] < bound))
                    ends.Add(Interpolate(filling, i, bound));
        if (ends.Count % 2 == 1)
            ends.Add(filling.FermiLevels.Max);
        return ends.Chunk(2).MaxBy(range => range[1] - range[0]) is [var low, var high] ? (low + high) / 2 : null;
    }

    /// <summary>The lowest level at which the count is reached, or the nearer end of the range.</summary>
    public static double Crossing(Curve filling, double electrons)
    {
        var count = filling.Values;
        var levels = filling.FermiLevels;
        int above = 0;
        while (above < count.Length && count[above] < electrons)
            above++;
        return above == 0 ? levels.Min : above == count.Length ? levels.Max : Interpolate(filling, above, electrons);
    }

    /// <summary>How far the error of the count, if it has one, can move its level.</summary>
    public static double? ErrorOf(Curve filling, double electrons, double level)
    {
        if (filling.Error?.At(level)[0] is not { } error)
            return null;
        double lowest = Crossing(filling, electrons - error - Slack);
        double highest = Crossing(filling, electrons + error + Slack);
        return Math.Max(level - lowest, highest - level);
    }

    public static string OutOfRange(Curve filling, double electrons) =>
        Invariant($"The Fermi level for {electrons} electrons is outside the range {filling.FermiLevels.Min} to ")
        + Invariant($"{filling.FermiLevels.Max} eV, over which a cell holds {filling.Values[0]:G6} to ")
        + Invariant($"{filling.Values[^1]:G6}. ")
        + "Widen the range, or give the electrons without one.";

    /// <summary>The level that gives a count, between the level with an index and the one before it.</summary>
    private static double Interpolate(Curve filling, int index, double electrons)
    {
        var (before, after) = (filling.Values[index - 1], filling.Values[index]);
        return double.Lerp(
            filling.FermiLevels[index - 1], filling.FermiLevels[index], (electrons - before) / (after - before));
    }
}
