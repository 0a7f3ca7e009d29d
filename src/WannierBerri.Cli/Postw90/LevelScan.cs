using System.Collections.Concurrent;

namespace WannierBerri.Cli.Postw90;

/// <summary>Writes the components of a quantity at one k-point, for a given number of occupied bands.</summary>
internal delegate void SeaValue(PointRow row, int occupied, Span<double> value);

/// <summary>The adaptive mesh: a point whose value exceeds a threshold is replaced by Side³ points.</summary>
/// <param name="Mesh">The mesh whose cells they fill.</param>
/// <param name="Side">The points along each axis of a cell.</param>
/// <param name="Threshold">In the unit of the value.</param>
/// <param name="ForAllLevels">Whether a point that one Fermi level refines is refined for all.</param>
internal sealed record Refinement(MeshSize Mesh, int Side, double Threshold, bool ForAllLevels);

/// <summary>Sums a quantity of the Fermi sea over k-points, for a range of Fermi levels.</summary>
/// <param name="levels">The Fermi levels.</param>
/// <param name="components">The number of components.</param>
/// <param name="value">The quantity.</param>
/// <param name="shifts">What is added to the energy of each band before it is compared with a level, or null.</param>
internal sealed class LevelScan(EnergyRange levels, int components, SeaValue value, double[]? shifts = null)
{
    /// <summary>For each level, the number of points that were refined.</summary>
    public long[] Refined { get; } = new long[levels.Count];

    /// <summary>Turns rows of changes, in place, into their running sums.</summary>
    public static void Accumulate(double[] changes, int rowLength)
    {
        for (int i = rowLength; i < changes.Length; i++)
            changes[i] += changes[i - rowLength];
    }

    /// <summary>The sums, as [level][component].</summary>
    public double[] Run(
        Calculation calculation, string stage, PointRequest request, ZonePoints points, Refinement? refinement = null)
    {
        var chosen = new ConcurrentDictionary<long, List<(int First, int End)>>();
        long length = (levels.Count + 1L) * components;
        double[] sums = calculation.Sum(stage, request, points, length, (row, changes) =>
        {
            if (refinement is not null && LevelsToRefine(row, refinement) is { } ranges)
            {
                chosen[row.Index] = ranges;
                int next = 0;
                foreach (var (first, end) in ranges)
                {
                    Add(row, next, first, changes);
                    next = end;
                }
                Add(row, next, levels.Count, changes);
            }
            else
                Add(row, 0, levels.Count, changes);
        });

        if (!chosen.IsEmpty)
        {
            long[] order = [.. chosen.Keys.Order()];
            var fine = points.Refined(order, refinement!.Mesh, refinement.Side);
            double[] more = calculation.Sum($"{stage}, adaptive mesh", request, fine, length, (row, changes) =>
            {
                foreach (var (first, end) in chosen[order[row.Index / (fine.Count / order.Length)]])
                    Add(row, first, end, changes);
            });
            sums = [.. sums.Zip(more, (coarse, refined) => coarse + refined)];
            foreach (var (first, end) in chosen.Values.SelectMany(ranges => ranges))
                for (int level = first; level < end; level++)
                    Refined[level]++;
        }

        Accumulate(sums, components);
        return sums[..^components];
    }

    /// <summary>The first level at which a band is occupied.</summary>
    private int Onset(PointRow row, int band) => band < 0 ? 0
        : band == row.Energies.Length ? levels.Count
        : levels.FirstAbove(row.Energies[band] + (shifts?[band] ?? 0));

    /// <summary>
    /// Adds the point for the levels from first to before end, as changes from one level to the next.
    /// </summary>
    private void Add(PointRow row, int first, int end, Span<double> changes)
    {
        Span<double> own = stackalloc double[components];
        for (int occupied = 0; occupied <= row.Energies.Length; occupied++)
        {
            int from = Math.Max(first, Onset(row, occupied - 1)), to = Math.Min(end, Onset(row, occupied));
            if (from >= to)
                continue;
            value(row, occupied, own);
            for (int c = 0; c < components; c++)
            {
                changes[from * components + c] += row.Weight * own[c];
                changes[to * components + c] -= row.Weight * own[c];
            }
        }
    }

    private List<(int First, int End)>? LevelsToRefine(PointRow row, Refinement refinement)
    {
        List<(int, int)>? ranges = null;
        Span<double> own = stackalloc double[components];
        for (int occupied = 0; occupied <= row.Energies.Length; occupied++)
        {
            int from = Onset(row, occupied - 1), to = Onset(row, occupied);
            if (from >= to)
                continue;
            value(row, occupied, own);
            if (System.Numerics.Tensors.TensorPrimitives.Norm(own) <= refinement.Threshold)
                continue;
            if (refinement.ForAllLevels)
                return [(0, levels.Count)];
            (ranges ??= []).Add((from, to));
        }

        return ranges;
    }
}
