using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;
using WannierBerri.Quantities;

namespace WannierBerri.Integration;

/// <summary>
/// Independent estimates of the integral, each with random points in a tree of cells that is finer than the last one's.
/// </summary>
/// <remarks>
/// The tree grows from a pilot calculation at fixed points, and never from the replicates. Given the tree, each
/// replicate is therefore unbiased and independent of the others.
/// </remarks>
internal sealed class FocusedReplicates(Problem problem, Zone zone, Sweeper sweeper, CancellationToken cancellation)
{
    /// <summary>Beyond this the tree stays as it is and its leaves get more points, so that memory is bounded.</summary>
    private const int MaxLeaves = 1 << 19;

    /// <summary>The step in rank of eight times the variance.</summary>
    private const int Urgent = 3 * Roughness.RanksPerOctave;

    private readonly CellTree tree = new(zone);
    private Roughness? roughness;

    /// <summary>The replicates that the tree has been prepared for.</summary>
    private int generations;

    /// <summary>The lowest rank that the last growth has split.</summary>
    private short lastRank = short.MaxValue;

    /// <summary>The points that each leaf should get, before rounding to a mesh.</summary>
    private double pointsPerLeaf = 1;

    public void Transfer(Archive archive)
    {
        archive.Value(ref generations);
        archive.Value(ref lastRank);
        archive.Value(ref pointsPerLeaf);
        archive.List(tree.Leaves);
    }

    /// <summary>The replicate with an index counted from 0. They must be asked for in order.</summary>
    public Replicate Sample(Integrand integrand, int index)
    {
        if (generations == index)
        {
            if (tree.Leaves.Count < MaxLeaves && tree.Halves.Count > 1)
                Grow(integrand.Scan);
            else
                pointsPerLeaf *= ReplicateSeries.Growth;
            generations++;
        }
        // A hot spot that has just come to light would spoil this replicate if it had to wait for the next.
        while (tree.Leaves.Count < 2 * MaxLeaves && tree.Above(lastRank + Urgent) is { Length: > 0 } urgent)
            Split(urgent, integrand.Scan);
        var sampling = LeafSampling.Random(tree, Parts(), problem.SeedOf(index), problem.TaskSize);
        var (values, points, weight) = sweeper.Sum(integrand, sampling);
        // Leaves that the wedge cuts make the weights add up to 1 only on average. Dividing keeps the filled bands free of noise.
        return new(Array.ConvertAll(values, value => value / weight), points);
    }

    /// <summary>The mesh inside each leaf. Its longest side lies along the lines, where points are cheapest.</summary>
    private MeshSize Parts()
    {
        int[] sides = [1, 1, 1];
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => tree.Halves[axis] > 1)];
        double rest = pointsPerLeaf;
        foreach (var (i, axis) in axes.Index())
            rest /= sides[axis] = (int)Math.Max(1, Math.Pow(rest, 1.0 / (axes.Length - i)) + 1e-9);
        return new(sides[0], sides[1], sides[2]);
    }

    private void Grow(Scan scan)
    {
        double share = generations == 0 ? 1 : (ReplicateSeries.Growth - 1) / (tree.Halves.Count - 1);
        var parents = tree.Highest((int)Math.Ceiling(share * tree.Leaves.Count));
        Split(parents, scan);
        lastRank = parents.Min(parent => parent.Rank);
    }

    private void Split(Leaf[] parents, Scan scan)
    {
        int children = (int)tree.Halves.Count;
        var centres = LeafSampling.Centres(tree, parents, problem.TaskSize);
        var ranks = new short[parents.Length * children];
        roughness ??= new(problem.Model, problem.Asked, scan, cancellation);
        int row = roughness.Pilot.ValuesPerPoint, family = children * row;
        sweeper.Tabulate(roughness.Pilot, centres, (task, _, values) =>
        {
            // The transform takes the points plane by plane, and ranking needs siblings side by side.
            var order = new List<(int Parent, int Child)>();
            centres.Visit(task, (parent, child, _, _) => order.Add((parent, child)));
            int first = order[0].Parent;
            var sorted = new double[values.Length];
            foreach (var (at, (parent, child)) in order.Index())
                values.Slice(at * row, row).CopyTo(sorted.AsSpan((parent - first) * family + child * row));
            for (int i = first; i < first + order.Count / children; i++)
                roughness.Rank(
                    sorted.AsSpan((i - first) * family, family),
                    tree.Weight(parents[i]) / children,
                    tree.Edge(parents[i]) / 2,
                    ranks.AsSpan(i * children, children));
        });
        tree.Split(parents, ranks);
    }
}
