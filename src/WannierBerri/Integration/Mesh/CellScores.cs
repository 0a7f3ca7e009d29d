using System.Runtime.CompilerServices;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;

namespace WannierBerri.Integration.Mesh;

/// <summary>
/// The K-cells that refinement may split, each with three scores for each quantity: its largest contribution at any
/// Fermi level, its contribution over all levels, and its variation from level to level. These are the criteria of
/// Tsirkin (2021), in the text before Eq. (20).
/// </summary>
internal sealed class CellScores(IEnumerable<Quantity> requested)
{
    private const int Criteria = 3;

    private readonly Quantity[] quantities = Integrand.ByName(requested);
    private readonly List<WeightedCell> cells = [];

    /// <summary>The scores, as [cell][quantity][criterion].</summary>
    private readonly List<double> scores = [];

    private int Stride => Criteria * quantities.Length;

    /// <summary>The memory of one cell, in lists that may be half empty.</summary>
    public int BytesPerCell => 2 * (Unsafe.SizeOf<WeightedCell>() + sizeof(double) * Stride);

    public void Serialize(StateSerializer serializer)
    {
        serializer.List(cells);
        serializer.List(scores);
    }

    /// <summary>
    /// Scores a cell by its contribution to the curves. If the cell is already listed, the weights and the scores are
    /// added.
    /// </summary>
    public void Add(WeightedCell cell, Integrand integrand, double[] values)
    {
        int index = cell.Cell.Depth == 0 ? -1 : cells.FindLastIndex(known => known.Cell == cell.Cell);
        if (index < 0)
        {
            index = cells.Count;
            cells.Add(cell with { Weight = 0 });
            scores.AddRange(new double[Stride]);
        }
        cells[index] = cell with { Weight = cells[index].Weight + cell.Weight };
        int at = index * Stride;
        foreach (var quantity in quantities)
        {
            var curve = values.AsSpan(integrand.RangeOf(quantity));
            int width = curve.Length / integrand.Options.FermiLevels.Count;
            scores[at++] += Vectors.Largest(curve);
            scores[at++] += Vectors.Norm(curve);
            scores[at++] += Vectors.Distance(curve[width..], curve[..^width]);
        }
    }

    /// <summary>Removes and returns the cells that come first by any criterion.</summary>
    public IReadOnlyList<WeightedCell> TakeMostImportant()
    {
        int[] chosen =
            [.. Enumerable.Range(0, Stride).Select(Best).Where(index => index >= 0).Distinct().OrderDescending()];
        WeightedCell[] taken = [.. chosen.Select(index => cells[index])];
        foreach (int index in chosen)
        {
            cells.RemoveAt(index);
            scores.RemoveRange(index * Stride, Stride);
        }
        return taken;
    }

    /// <summary>The index of the cell with the highest score, or −1 if all are zero.</summary>
    private int Best(int criterion)
    {
        // Symmetry-equivalent cells have equal scores. The earlier one must win whatever the rounding, or back ends
        // would refine different cells.
        const double Margin = 1 + 1e-8;
        (int first, double best) = (-1, 0);
        for (int index = 0; index < cells.Count; index++)
            if (scores[index * Stride + criterion] > Margin * best && cells[index].Cell.Depth < KCell.MaxDepth)
                (first, best) = (index, scores[index * Stride + criterion]);
        return first;
    }
}
