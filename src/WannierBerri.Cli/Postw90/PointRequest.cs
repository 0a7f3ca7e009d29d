using WannierBerri.Quantities;

namespace WannierBerri.Cli.Postw90;

/// <summary>A trace over the Fermi sea, by the columns of its diagonal and of its pairs.</summary>
internal readonly record struct SeaTrace(int Diagonal, int? Pairs);

/// <summary>
/// What the engine is to evaluate at each k-point. Each method adds columns, and returns the first of them. The
/// energies are always there.
/// </summary>
/// <param name="formulas">The choices within the formulas.</param>
internal sealed class PointRequest(FormulaOptions formulas)
{
    private readonly List<BandQuantity> bands = [BandQuantity.Energy], pairs = [];

    public FormulaOptions Formulas => formulas;

    public IReadOnlyList<BandQuantity> Quantities => [.. bands, .. pairs];

    public int BandColumns => bands.Count;

    public int PairColumns => pairs.Count;

    /// <summary>A scalar of each band.</summary>
    public int Scalar(BandQuantity quantity)
    {
        if (!bands.Contains(quantity))
            bands.Add(quantity);
        return bands.IndexOf(quantity);
    }

    /// <summary>The three components of a vector of each band.</summary>
    public int Vector(BandQuantity quantity) => quantity.Components.Select(x => Scalar(quantity.Only(x))).ToArray()[0];

    /// <summary>A trace of each pair of bands.</summary>
    public int Pair(PointTrace kind, params int[] axes)
    {
        pairs.Add(PointTraces.OfPairs(kind, axes));
        return pairs.Count - 1;
    }

    /// <summary>The three components of a vector of the Fermi sea.</summary>
    public SeaTrace[] Sea(PointTrace kind) =>
        [.. Enumerable.Range(0, 3).Select(γ => new SeaTrace(Scalar(PointTraces.OfBands(kind, γ)), Pair(kind, γ)))];
}
