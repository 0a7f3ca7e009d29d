using WannierBerri.Grids;
using WannierBerri.Models;
using WannierBerri.Quantities;
using static System.FormattableString;

namespace WannierBerri.Integration;

/// <summary>Warns of options that can be obeyed, but that are unlikely to be what the user means.</summary>
internal static class RequestWarnings
{
    public static IEnumerable<string> OfOptions(IntegrationProblem problem, WorkloadOptions scan)
    {
        var options = problem.Options;
        var needs = problem.Quantities.Select(quantity => (quantity.Name, quantity.Matrices.AsEnumerable()));
        if (MissingCentres.Warning(problem.Model, needs) is { } withoutCentres)
            yield return withoutCentres;
        foreach (double low in options.SortedTemperatures().Where(temperature => temperature is > 0 and < 1).Take(1))
            yield return Invariant($"The temperature is {low} K. If you meant k_B T in eV, give ")
                + Invariant($"{low / Formulas.Constants.Boltzmann:0} K.");
        if (options.Formulas.RelaxationTime < 1e-2)
            yield return Invariant(
                $"The relaxation time is {options.Formulas.RelaxationTime} fs. Its unit is 1e-15 s.");
        if (options.Formulas.HighestBandEnergy <= options.FermiLevels?.Min)
            yield return "--highest-band-energy lies below the Fermi level, so hardly any transition is left.";
        foreach (string warning in OptionUse.Warnings(problem.Model, problem.Quantities, scan))
            yield return warning;
        if (options.ForceSymmetry && (options.Symmetry.IsAuto || options.Symmetry.Order == 1))
            yield return "--force-symmetry has no effect: it needs generators in --symmetry.";

        // Work to a tolerance asks for the symmetry of the model even if it uses none.
        if (options.SymmetryTolerance != SymmetryAnalysis.SymmetryRequest.DefaultTolerance
            && options.Grid is not null && options.Symmetry is { IsAuto: false, Order: 1 })
            yield return "--symmetry-tolerance has no effect without --symmetry.";
    }

    /// <summary>The lowest and the highest temperature show all that the others would.</summary>
    public static IEnumerable<string> OfLevels(
        IntegrationProblem problem, WorkloadOptions scan, CancellationToken cancellation)
    {
        var all = scan.ByTemperature();
        return new[] { all[0], all[^1] }.Distinct()
            .SelectMany(one => OfLevels(problem, one.FermiLevels, one.Temperature, cancellation));
    }

    private static IEnumerable<string> OfLevels(
        IntegrationProblem problem, EnergyRange levels, double temperature, CancellationToken cancellation)
    {
        // Only a trace with two derivatives can hold the inverse of a gap.
        bool feelsGaps = problem.Quantities.Any(
            quantity => !quantity.IsSpectrum && quantity.TypicalTerms.Any(term => term.Trace?.LengthPower >= 2));
        var options = problem.Options;
        var check = new FermiLevelCheck(problem.Model, levels, temperature)
        {
            OccupiedBands = options.Electrons / problem.Model.SpinDegeneracy,
            Formulas = options.Formulas,
        };
        return check.Warnings(feelsGaps ? options.Formulas.DegeneracyThreshold : null, options.Compute, cancellation)
            .Concat(MetalCheck.Warnings(problem, levels, temperature, cancellation));
    }
}
