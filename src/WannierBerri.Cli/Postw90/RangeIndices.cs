namespace WannierBerri.Cli.Postw90;

/// <summary>Finds energies in an evenly spaced range.</summary>
internal static class RangeIndices
{
    /// <summary>The index of the first value that lies above an energy, or the count if none does.</summary>
    public static int FirstAbove(this EnergyRange range, double energy) => energy < range.Min ? 0
        : energy >= range.Max ? range.Count
        : (int)((energy - range.Min) / range.Spacing) + 1;

    /// <summary>The indices of the values that lie between two energies, from First to before End.</summary>
    public static (int First, int End) IndicesBetween(this EnergyRange range, double least, double most) =>
        (range.FirstAbove(least), range.FirstAbove(most));
}
