using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;
using WannierBerri.Quantities;

namespace WannierBerri.Integration.Tolerance;

/// <summary>
/// Independent Monte Carlo estimates of the integral by stratified sampling. Each takes antithetic pairs of random
/// points in the leaves of a tree of cells, which is refined from one replicate to the next.
/// </summary>
/// <remarks>
/// The tree is fixed before a replicate's random numbers are drawn. Each replicate is therefore unbiased, and
/// uncorrelated with the others.
/// </remarks>
internal sealed class FocusedReplicates(
    IntegrationProblem problem, BrillouinZone zone, Sweeper sweeper, CancellationToken cancellation)
{
    /// <summary>The most leaves. Beyond it each leaf gets more points instead, so that memory is bounded.</summary>
    private const int MaxLeaves = 1 << 19;

    /// <summary>
    /// A leaf is split at once if its priority exceeds that of the last split by this much, which is four times the
    /// variance.
    /// </summary>
    private const int ImmediateSplitStep = 2 * VarianceModel.PrioritiesPerOctave;

    /// <summary>The tree grows in two rounds, so that the children of the first can be split in the second.</summary>
    private const int RoundsOfGrowth = 2;

    /// <summary>The pairs in a leaf: at most, and on average.</summary>
    private const double MostPairs = 4, MeanPairs = 1.4;

    /// <summary>The fixed cost of a point, counted as Wannier functions, in <see cref="AreLinesCostly"/>.</summary>
    private const int Overhead = 16;

    /// <summary>The rise in priority for which a leaf gets twice the pairs.</summary>
    private const double PrioritiesPerDoubling = 2.5 * VarianceModel.PrioritiesPerOctave;

    private readonly CellTree tree = new(zone);
    private VarianceModel? varianceModel;

    /// <summary>The number of replicates for which the tree has grown, and the rounds done for the next.</summary>
    private int generations, rounds;

    /// <summary>The lowest priority among the leaves that the last round split.</summary>
    private short lastPriority = short.MaxValue;

    /// <summary>The parts that each leaf should get, before rounding to a mesh.</summary>
    private double partsPerLeaf = 1;

    /// <summary>The memory of the largest tree, with the copies that are made while it grows.</summary>
    public static double MostBytes => 2.0 * MaxLeaves * Unsafe.SizeOf<Leaf>();

    /// <summary>
    /// Whether the Fourier sum for a new line costs more than several points on it. With J functions, it takes about
    /// J² operations for each R in a plane, and a point takes about J³.
    /// </summary>
    private bool AreLinesCostly =>
        Math.Pow(problem.Model.RVectors.Count, 2.0 / 3) > problem.Model.FunctionCount + Overhead;

    /// <summary>Whether the tree is ready for the replicate with an index, which may then be under way.</summary>
    public bool HasGrownFor(int index) => generations > index;

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref generations);
        serializer.Value(ref lastPriority);
        serializer.Value(ref partsPerLeaf);
        if (serializer.Version > 1)
        {
            serializer.Value(ref rounds);
            serializer.List(tree.Leaves);
            return;
        }
        LeafOfVersion1[] old = [];
        serializer.Array(ref old);
        tree.Leaves.Clear();
        tree.Leaves.AddRange(old.Select(leaf =>
            new Leaf(leaf.Plane, leaf.Line, leaf.Place, leaf.Depth, new(leaf.Priority), IsSheared: leaf.Depth == 0)));
    }

    /// <summary>The replicate with an index counted from 0. They must be asked for in order.</summary>
    /// <param name="integrand">The quantities.</param>
    /// <param name="index">Which replicate.</param>
    /// <param name="errorByLevel">The relative error of the replicates so far at each level, if it is known.</param>
    public Replicate Sample(Integrand integrand, int index, double[]? errorByLevel)
    {
        if (!HasGrownFor(index))
            Grow(integrand.Options, LevelBins.Priority(errorByLevel));
        var sampling = LeafSampling.Random(tree, Parts(), problem.SeedOf(index), problem.TaskSize);
        var (values, points, weight) = sweeper.Sum(integrand, sampling);
        // The wedge cuts through some leaves, so the weights add up to 1 only on average. Dividing by their sum keeps
        // the count of fully occupied bands free of noise.
        return new(Array.ConvertAll(values, value => value / weight), points);
    }

    /// <summary>The mesh inside each leaf. Its longest side lies along the lines, where points are cheapest.</summary>
    private MeshSize Parts()
    {
        int[] sides = [1, 1, 1];
        int[] axes = [.. Enumerable.Range(0, 3).Where(axis => tree.Halves[axis] > 1)];
        double rest = partsPerLeaf;
        foreach (var (i, axis) in axes.Index())
            rest /= sides[axis] = (int)Math.Max(1, Math.Pow(rest, 1.0 / (axes.Length - i)) + 1e-9);
        return new(sides[0], sides[1], sides[2]);
    }

    /// <summary>Prepares the tree for the next replicate. It can be cancelled in any pilot, and called again.</summary>
    private void Grow(WorkloadOptions options, Func<Leaf, int> priority)
    {
        // The priorities of release 1.0.0 have another scale.
        if (!tree.Leaves[0].IsSheared)
        {
            var parents = tree.Parents();
            tree.Rate(parents, RateChildren(parents, options));
            lastPriority = short.MaxValue;
        }
        bool canSplit = rounds > 0 || tree.Leaves.Count < MaxLeaves && tree.Halves.Count > 1;
        for (; canSplit && rounds < (generations == 0 ? 1 : RoundsOfGrowth); rounds++)
        {
            double growth = Math.Pow(ReplicateSeries.Growth, 1.0 / RoundsOfGrowth);
            double share = generations == 0 ? 1 : (growth - 1) / (tree.Halves.Count - 1);
            var parents = tree.Highest((int)Math.Ceiling(share * tree.Leaves.Count), priority);
            tree.Split(parents, RateChildren(parents, options));
            lastPriority = (short)parents.Select(priority).DefaultIfEmpty(short.MaxValue).Min();
        }

        // A newly found hot spot would spoil this replicate if its cell were split only for the next.
        while (canSplit && tree.Leaves.Count < 2 * MaxLeaves
            && tree.Above(lastPriority + ImmediateSplitStep, priority) is { Length: > 0 } urgent)
            tree.Split(urgent, RateChildren(urgent, options));
        if (!canSplit)
            partsPerLeaf *= ReplicateSeries.Growth;
        if (AreLinesCostly)
            SharePairs(priority);
        (generations, rounds) = (generations + 1, 0);
    }

    /// <summary>
    /// Gives more pairs to the leaves that are nearest to being split. That is a finer step than a split in eight, and
    /// points that share a line are cheap.
    /// </summary>
    private void SharePairs(Func<Leaf, int> priority)
    {
        var counts = tree.Leaves.CountBy(priority).ToList();
        byte Pairs(int of, int top) =>
            (byte)Math.Clamp(Math.Round(MostPairs * Math.Pow(2, (of - top) / PrioritiesPerDoubling)), 1, MostPairs);
        int top = counts.Min(count => count.Key);
        while (counts.Sum(count => count.Value * Pairs(count.Key, top)) > MeanPairs * tree.Leaves.Count)
            top++;
        var pairs = counts.ToDictionary(count => count.Key, count => Pairs(count.Key, top));
        foreach (ref var leaf in CollectionsMarshal.AsSpan(tree.Leaves))
            leaf = leaf with { Pairs = pairs[priority(leaf)] };
    }

    /// <summary>Runs the pilot calculation at the centres of the children of some cells.</summary>
    private Rating[] RateChildren(Leaf[] parents, WorkloadOptions options)
    {
        int children = (int)tree.Halves.Count;
        var ratings = new Rating[parents.Length * children];
        if (parents.Length == 0)
            return ratings;
        var centres = LeafSampling.Centres(tree, parents, problem.TaskSize);
        varianceModel ??= new(problem.Model, zone, problem.Quantities, options, cancellation);
        int row = varianceModel.Pilot.ValuesPerPoint, family = children * row;
        sweeper.Tabulate(varianceModel.Pilot, centres, (task, _, values) =>
        {
            // The transform takes the points plane by plane, but the variance model needs siblings side by side.
            var order = new List<(int Parent, int Child)>();
            centres.Visit(task, (parent, child, _, _) => order.Add((parent, child)));
            int first = order[0].Parent;
            var sorted = new double[values.Length];
            foreach (var (at, (parent, child)) in order.Index())
                values.Slice(at * row, row).CopyTo(sorted.AsSpan((parent - first) * family + child * row));
            for (int i = first; i < first + order.Count / children; i++)
                varianceModel.Rate(
                    sorted.AsSpan((i - first) * family, family),
                    tree.Weight(parents[i]) / children,
                    tree.Edge(parents[i]) / 2,
                    ratings.AsSpan(i * children, children));
        });
        return ratings;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct LeafOfVersion1(int Plane, int Line, int Place, short Depth, short Priority);
}
