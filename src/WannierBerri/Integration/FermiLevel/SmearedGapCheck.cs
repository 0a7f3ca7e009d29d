using WannierBerri.Grids;
using static System.FormattableString;

namespace WannierBerri.Integration.FermiLevel;

/// <summary>
/// Warns when a smearing whose occupations exceed 1 spans the gap of an insulator. The count of electrons may then be
/// met only at the edge of a band.
/// </summary>
internal static class SmearedGapCheck
{
    /// <summary>A gap of this many widths has levels at which neither of its edges changes the count.</summary>
    private const double WidthsInGap = 12;

    public static IEnumerable<string> Warnings(IntegrationProblem problem, CancellationToken cancellation)
    {
        var (model, options) = (problem.Model, problem.Options);
        if (options.Smearing is not { Overshoots: true, IsAdaptive: false } smearing
            || options.Electrons / model.SpinDegeneracy is not { } bands || !double.IsInteger(bands))
            return [];

        using var survey = problem.Survey(cancellation);
        double gap = survey.Bottom((int)bands) - survey.Top((int)bands - 1);
        return gap > BandSurvey.EdgePrecision && gap < WidthsInGap * smearing.Width
            ? [Invariant($"The smearing {smearing.Text} is too wide for the gap of about {gap:g2} eV. Its occupations ")
                + "exceed 1, so the Fermi level may be found at the edge of a band. Use a gaussian smearing."]
            : [];
    }
}
