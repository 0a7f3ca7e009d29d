using WannierBerri.Backends;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;

namespace WannierBerri.Integration.Mesh;

/// <summary>
/// Finds the k-points that add most to the sums of a mesh. The sweep keeps nothing of single points, only the chunk
/// that added most to each column. The search evaluates that chunk again, in ever smaller parts.
/// </summary>
internal sealed class DominantPointSearch
{
    /// <summary>The parts that a set of points is cut into at each step.</summary>
    private const int Parts = 32;

    /// <summary>The most chunks that are searched. Each costs a few percent of the run at most.</summary>
    private const int MostChunks = 2;

    private Peak[] peaks = [];

    public void Serialize(StateSerializer serializer) => serializer.Array(ref peaks);

    public void Clear() => peaks = [];

    public void Add(Integrand integrand, TaskChunk chunk, ReadOnlySpan<double> sums)
    {
        double[] sizes = ColumnPeaks.Of(integrand.Workload, sums);
        if (peaks.Length == 0)
            peaks = new Peak[sizes.Length];
        for (int column = 0; column < sizes.Length; column++)
            if (Exceeds(sizes[column], peaks[column].Size))
                peaks[column] = new(sizes[column], chunk.First, chunk.End);
    }

    /// <summary>The points that stand out most against the total of a column, each with its own sums.</summary>
    public IEnumerable<(ReducedVector K, double Weight, double[] Sums)> Candidates(
        Integrand integrand, ISampling sampling, double[] total, Sweeper sweeper)
    {
        double[] sizes = ColumnPeaks.Of(integrand.Workload, total);
        // A column that symmetry cancels has a total of 0, and must not always come first.
        float Prominence(int column) => peaks[column].Size > 4 * sizes[column] ? 0
            : (float)(peaks[column].Size / sizes[column]);
        return Enumerable.Range(0, peaks.Length).Where(column => peaks[column].Size > 0).OrderByDescending(Prominence)
            .DistinctBy(column => peaks[column].First).Take(MostChunks)
            .Select(column => Narrow(integrand, sampling, column, sweeper));
    }

    /// <summary>
    /// Equivalent points add equally much. The earlier one must win, whatever the back end's rounding.
    /// </summary>
    private static bool Exceeds(double size, double best) => size > (1 + 1e-6) * best;

    /// <summary>The point that adds most to a column, within the chunk that added most to it.</summary>
    private (ReducedVector, double, double[]) Narrow(
        Integrand integrand, ISampling sampling, int column, Sweeper sweeper)
    {
        var (_, first, end) = peaks[column];
        KPointSet[] parts = end - first == 1
            ? Cut(sampling.Points(first))
            : [.. Enumerable.Range(first, end - first).Select(sampling.Points).Where(task => task.Count > 0)];
        while (true)
        {
            var (best, size, sums) = (parts[0], -1.0, Array.Empty<double>());
            sweeper.Probe(integrand, parts, (_, points, values) =>
            {
                double peak = ColumnPeaks.Of(integrand.Workload, values)[column];
                if (Exceeds(peak, size))
                    (best, size, sums) = (points, peak, values.ToArray());
            });
            if (best.Count == 1)
                return (best.All().Single().K, best.Points[0].Weight, sums);
            parts = Cut(best);
        }
    }

    private static KPointSet[] Cut(KPointSet whole) =>
    [
        .. whole.All().Chunk((int)BoxSlices.DivideUp(whole.Count, Parts)).Select(points =>
        {
            var part = new KPointSet(whole.Axes) { CellSize = whole.CellSize };
            foreach (var (k, weight) in points)
                part.Add(k, weight);
            return part;
        }),
    ];

    /// <summary>The largest magnitude that a chunk has added to a column, and the tasks of that chunk.</summary>
    private readonly record struct Peak(double Size, int First, int End);
}
