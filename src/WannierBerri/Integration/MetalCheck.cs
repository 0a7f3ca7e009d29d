using static System.FormattableString;
using static WannierBerri.Grids.BandSurvey;

namespace WannierBerri.Integration;

/// <summary>Warns when a spectrum leaves out the carriers of a metal, and a band crosses a Fermi level.</summary>
internal static class MetalCheck
{
    public static IEnumerable<string> Warnings(
        IntegrationProblem problem, EnergyRange levels, double temperature, CancellationToken cancellation)
    {
        var concerned = problem.Quantities.Where(quantity =>
            quantity.IsForInsulators || (temperature == 0 && quantity.HasCarrierTerms)).ToList();
        if (concerned.Count == 0)
            return [];

        // A level on the edge of a band counts as in it, so that a semimetal is found.
        double reach = ThermalReach * Formulas.Constants.Boltzmann * temperature + 1e-9;
        using var survey = problem.Survey(cancellation);
        var metallic = survey.LevelsNearBands(levels, reach);
        if (metallic.Count == 0)
            return [];

        string fact = (temperature > 0 ? Invariant($"A band lies within {ThermalReach} kT of") : "A band crosses")
            + (metallic.Count == 1 ? " the Fermi level " : $" {metallic.Count} of the Fermi levels, first at ")
            + Invariant($"{metallic[0]:g6} eV. ");
        return concerned.Select(quantity => fact + (quantity.IsForInsulators
            ? $"{quantity} holds only for an insulator: it leaves out the carriers, and may not converge."
            : $"At zero temperature {quantity} leaves out the terms of the Fermi surface. Give a --temperature."));
    }
}
