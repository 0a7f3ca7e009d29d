using static System.FormattableString;

namespace WannierBerri.Grids;

/// <summary>Warns of a scissors shift between two bands that touch.</summary>
internal static class ValenceGapCheck
{
    /// <summary>A direct gap below this many eV counts as closed.</summary>
    private const double LeastGap = 1e-3;

    public static IEnumerable<string> Warnings(
        WannierModel model, FormulaOptions options, ComputeOptions compute, CancellationToken cancellation)
    {
        if (options.ScissorsShift == 0)
            return [];
        int valence = options.ValenceBands;
        double Gap(double[] energies) => energies[valence] - energies[valence - 1];
        using var survey = new BandSurvey(model, options with { ScissorsShift = 0 }, compute, cancellation);
        return survey.Minima(Gap, _ => LeastGap / 4).Min(minimum => Gap(minimum.Energies)) < LeastGap
            ? [Invariant($"The lowest {valence} bands touch the next one, so the scissors shift tears the bands ")
                + "apart. Check --valence-bands, which counts the bands of the model."]
            : [];
    }
}
