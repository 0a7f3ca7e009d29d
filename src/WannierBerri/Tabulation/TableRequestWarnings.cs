using WannierBerri.Grids;
using WannierBerri.Models;
using WannierBerri.Quantities;
using WannierBerri.SymmetryAnalysis;

namespace WannierBerri.Tabulation;

/// <summary>Warns of options of a table that can be obeyed, but that are unlikely to be what the user means.</summary>
internal static class TableRequestWarnings
{
    /// <param name="model">The model.</param>
    /// <param name="options">The options.</param>
    /// <param name="withOccupied">Whether the table has the Berry curvature of the occupied bands.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<string> Of(
        WannierModel model, TabulationOptions options, bool withOccupied, CancellationToken cancellation)
    {
        var ofLevel = options.FermiLevel is { } level and >= -1e6 and <= 1e6
            ? new FermiLevelCheck(model, EnergyRange.At(level), temperature: 0) { Formulas = options.Formulas }
                .Warnings(withOccupied ? options.Formulas.DegeneracyThreshold : null, options.Compute, cancellation)
            : [];
        var computed = withOccupied ? options.Quantities.Union([BandQuantity.BerryCurvature]) : options.Quantities;
        string? withoutCentres = MissingCentres.Warning(
            model, computed.Select(quantity => (quantity.Name, quantity.Matrices.AsEnumerable())));
        return
        [
            .. withoutCentres is null ? [] : new[] { withoutCentres },
            .. OptionUse.Warnings(model, options.Quantities, options.Formulas),
            .. options.Quantities.Where(quantity => quantity == BandQuantity.Weight).Select(
                _ => "weight is 1 for every band unless it names some Wannier functions, as in weight@0-4+7."),
            .. ValenceGapCheck.Warnings(model, options.Formulas, options.Compute, cancellation),
            .. OfMesh(options, isSymmetrized: model.Data.Group is not null), .. ofLevel,
        ];
    }

    private static IEnumerable<string> OfMesh(TabulationOptions options, bool isSymmetrized)
    {
        bool isDeclared = options.Symmetry is { IsAuto: false, Order: > 1 };
        bool hasGroup = isDeclared || options.Symmetry.IsAuto;

        // Declared generators also choose the group of --symmetrize.
        if (hasGroup && options.Grid is null && !(isDeclared && isSymmetrized))
            yield return "--symmetry has no effect on a path or a list of k-points: the values are not symmetrised.";
        if (options.Grid?.FftBox is not null)
            yield return "--fft-grid has no effect on a table, which is transformed as a whole.";
        if (options.ForceSymmetry && !isDeclared)
            yield return "--force-symmetry has no effect: it needs generators in --symmetry.";
        if (options.SymmetryTolerance != SymmetryRequest.DefaultTolerance && !hasGroup)
            yield return "--symmetry-tolerance has no effect without --symmetry.";
    }
}
