using WannierBerri.Formulas;
using WannierBerri.Models;
using static System.FormattableString;
using static WannierBerri.Grids.BandSurvey;

namespace WannierBerri.Grids;

/// <summary>
/// Warns of Fermi levels that miss all bands, or that lie in a gap which the formulas take as closed.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="levels">The Fermi levels.</param>
/// <param name="temperature">In kelvin.</param>
internal sealed class FermiLevelCheck(WannierModel model, EnergyRange levels, double temperature)
{
    /// <summary>A gap below this, in eV, is taken for a crossing that rounding has opened.</summary>
    private const double LeastGap = 1e-7;

    /// <summary>The most gaps that are searched, the narrowest first.</summary>
    private const int MostGaps = 4;

    private readonly double reach = ThermalReach * Constants.Boltzmann * temperature;

    /// <summary>
    /// The bands that a given number of electrons fills. A level found for them may just miss their gap.
    /// </summary>
    public double? OccupiedBands { get; init; }

    /// <summary>The options of the run, for their scissors shift.</summary>
    public FormulaOptions Formulas { get; init; } = new();

    /// <param name="threshold">The threshold for degenerate bands in eV, or null if no result depends on it.</param>
    /// <param name="compute">The limit on memory.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IReadOnlyList<string> Warnings(double? threshold, ComputeOptions compute, CancellationToken cancellation)
    {
        // Heat fills the states on both sides of a gap alike, so that merging them changes nothing.
        bool seesGaps = threshold * ThermalReach > Constants.Boltzmann * temperature;
        bool mayMiss = !ReachesOnSiteEnergies();
        if (!seesGaps && !mayMiss)
            return [];
        using var survey = new BandSurvey(model, Formulas, compute, cancellation);
        string? warning = (mayMiss ? MissedBands(survey) : null)
            ?? (seesGaps ? ClosedGap(survey, threshold!.Value) : null);
        return warning is null ? [] : [warning];
    }

    private bool HasLevelIn(double low, double high)
    {
        int next = levels.Count == 1
            ? 0
            : (int)Math.Clamp(Math.Ceiling((low - levels.Min) / levels.Spacing), 0, levels.Count - 1);
        return levels[next] >= low && levels[next] <= high;
    }

    /// <summary>An on-site energy is a mean over the bands, so a level between two of them needs no survey.</summary>
    private bool ReachesOnSiteEnergies()
    {
        var h = model.Matrix(MatrixKind.H);
        double[] onSite =
        [
            .. from r in model.RVectors.Index()
               where r.Item == default
               from n in Enumerable.Range(0, h.NumWann)
               select h[r.Index, 0, n, n].Real,
        ];
        return onSite.Length > 0 && HasLevelIn(onSite.Min() - reach, onSite.Max() + reach);
    }

    private string? MissedBands(BandSurvey survey)
    {
        bool Reaches(IEnumerable<double[]> sample) => HasLevelIn(
            sample.Min(bands => bands[0]) - reach - EdgePrecision,
            sample.Max(bands => bands[^1]) + reach + EdgePrecision);
        if (Reaches(survey.Energies))
            return null;
        double[][] edges =
        [
            .. survey.Minima(bands => bands[0], _ => EdgePrecision)
                .Concat(survey.Minima(bands => -bands[^1], _ => EdgePrecision)).Select(end => end.Energies),
        ];
        if (Reaches(edges))
            return null;
        var (bottom, top) = (edges.Min(bands => bands[0]), edges.Max(bands => bands[^1]));
        string subject = levels.Count == 1
            ? Invariant($"The Fermi level {levels.Min} eV lies")
            : Invariant($"Every Fermi level from {levels.Min} to {levels.Max} eV lies");
        string side = levels.Max < bottom ? "below" : levels.Min > top ? "above" : "outside";
        return Invariant($"{subject} {side} the bands, which reach from {bottom:0.##} to {top:0.##} eV. ")
            + "Levels are on the energy scale of the model's files, and are not counted from its Fermi energy. "
            + "'wberri integrate --electrons N' finds that energy.";
    }

    private string? ClosedGap(BandSurvey survey, double threshold)
    {
        bool HoldsLevel(int n, double below, double above) => OccupiedBands == n + 1
            ? below <= above + threshold
            : HasLevelIn(below - threshold, above + threshold);

        var sample = survey.Energies;
        var separated = Enumerable.Range(0, model.FunctionCount - 1)
            .Where(n => HoldsLevel(n, sample.Max(e => e[n]), sample.Min(e => e[n + 1])))
            .OrderBy(n => sample.Min(e => e[n + 1] - e[n]));
        foreach (int n in separated.Take(MostGaps))
        {
            // The square of a gap is smooth even at the tip of a cone.
            var minima = survey.Minima(
                e => Math.Pow(e[n + 1] - e[n], 2), square => 0.01 * Math.Max(square, LeastGap * LeastGap));
            foreach (var (e, hasConverged) in minima)
            {
                double gap = e[n + 1] - e[n];
                if (!hasConverged || gap <= LeastGap || gap >= threshold || !HoldsLevel(n, e[n], e[n + 1]))
                    continue;
                return Invariant($"A Fermi level lies in a gap of {gap:g2} eV between the bands {n} and {n + 1}, ")
                    + Invariant($"but bands closer than {threshold} eV are treated as degenerate, so the Berry ")
                    + "curvature around that gap is lost. If the gap is real, give a much smaller threshold, as in "
                    + Invariant($"--degeneracy-threshold {gap / 100:0e+0} ")
                    + Invariant($"--efermi {Math.Round(e[n] + gap / 2, 9) + 0.0:0.#########}.");
            }
        }
        return null;
    }
}
