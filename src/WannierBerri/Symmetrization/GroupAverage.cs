using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;
using WannierBerri.Symmetry;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>Replaces a real-space matrix by the mean of its images under a group.</summary>
internal sealed class GroupAverage
{
    private readonly Site[] sites;
    private readonly List<OrbitalAction[]> factors;
    private readonly IReadOnlyList<LatticeVector> original;
    private readonly Dictionary<LatticeVector, int> index;

    /// <param name="model">
    /// The model. The blocks that its matrices fill, and their images, decide the R vectors.
    /// </param>
    /// <param name="sites">Its functions.</param>
    /// <param name="group">The operations, with the identity first.</param>
    public GroupAverage(ModelData model, Site[] sites, IReadOnlyList<OrbitalAction> group)
    {
        (this.sites, original) = (sites, model.RVectors);
        var actions = group.ToDictionary(action => action.Operation.Key);
        factors = Subgroups.CosetChain([.. group.Select(action => action.Operation)])
            .ConvertAll(factor => Array.ConvertAll(factor, operation => actions[operation.Key]));
        Vectors = LatticeVector.Closure(FilledCells(model));
        if (Vectors.Length > Limits.RVectors || Vectors.Any(r => r.MaxComponent > Limits.RComponent))
            throw new InputException(
                Invariant($"The symmetrised model needs more than {Limits.RVectors} R vectors, or one beyond ")
                + Invariant($"{Limits.RComponent} cells."));
        index = Vectors.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    /// <summary>The R vectors of the averaged matrices.</summary>
    public LatticeVector[] Vectors { get; }

    /// <summary>Copies a block of a matrix, row by row, and tells whether it holds anything but zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Gather(RealSpaceMatrix matrix, int r, int component, Site a, Site b, Span<Complex> block)
    {
        var (source, i, isFilled) = (matrix.Blocks[r * matrix.Components + component], 0, false);
        foreach (int m in a.Functions)
            foreach (int n in b.Functions)
                isFilled |= (block[i++] = source[m * matrix.NumWann + n]) != Complex.Zero;
        return isFilled;
    }

    /// <summary>
    /// The mean of a matrix on the model's R vectors, whose positions are measured from symmetric centres.
    /// </summary>
    public RealSpaceMatrix Of(MatrixKind kind, RealSpaceMatrix matrix, ReadContext context)
    {
        double bytes = 16.0 * Vectors.Length * matrix.Components * matrix.NumWann * matrix.NumWann;
        context.Memory.Reserve(2 * bytes, $"Symmetrising the matrix {kind}");
        var vectors = original;
        foreach (var factor in factors.DefaultIfEmpty([]))
        {
            var (term, mean) = (matrix, new RealSpaceMatrix(Vectors.Length, matrix.Components, matrix.NumWann));
            double weight = 1.0 / Math.Max(1, factor.Length);
            foreach (var (r, vector) in vectors.Index())
                for (int c = 0; c < term.Components; c++)
                    if (term.Block(r, c).ContainsAnyExcept(Complex.Zero))
                        ComplexMatrix.AddScaled(mean.Block(IndexOf(vector, kind), c), weight, term.Block(r, c));

            // An operation takes different blocks to different places, so the threads never add to the same element.
            foreach (var action in factor.Skip(1))
            {
                var (map, from) = (action.Operation.Point.MapOf(kind.Tensor), vectors);
                context.Parallel.For(
                    from.Count, 50.0 * term.Components * term.NumWann * term.NumWann,
                    r => AddImage(kind, term, r, from[r], action, map, weight, mean));
            }
            (matrix, vectors) = (mean, Vectors);
        }
        if (kind.IsHermitian)
            Hermiticity.Impose(matrix, Vectors);
        context.Memory.Release(bytes);
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddImage(
        MatrixKind kind, RealSpaceMatrix term, int r, LatticeVector vector, OrbitalAction action, TensorMap map,
        double weight, RealSpaceMatrix sum)
    {
        int most = sites.Max(site => site.Functions.Length);
        Complex[] buffer = new Complex[most * most], scratch = new Complex[most * most];
        for (int a = 0; a < sites.Length; a++)
            for (int b = 0; b < sites.Length; b++)
                for (int c = 0; c < term.Components; c++)
                {
                    var block = buffer.AsSpan(0, sites[a].Functions.Length * sites[b].Functions.Length);
                    if (!Gather(term, r, c, sites[a], sites[b], block))
                        continue;
                    action.Transform(new(a, b, vector), sites[b].Functions.Length, block, scratch);
                    var image = action.Image(new(a, b, vector));
                    int target = IndexOf(image.R, kind);
                    foreach (var (to, from, factor) in map.Terms)
                        if (from == c)
                            Scatter(block, weight * factor, sites[image.A], sites[image.B], sum.Block(target, to),
                                sum.NumWann);
                }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(
        ReadOnlySpan<Complex> block, double factor, Site a, Site b, Span<Complex> sum, int numWann)
    {
        int i = 0;
        foreach (int m in a.Functions)
            foreach (int n in b.Functions)
                sum[m * numWann + n] += factor * block[i++];
    }

    private int IndexOf(LatticeVector r, MatrixKind kind) => index.TryGetValue(r, out int place) ? place
        : throw new InputException(
            $"The matrix {kind} reaches further than the Hamiltonian, so it cannot be symmetrised after it. Save the "
            + "model beside its .win with 'wberri convert', and symmetrise the .wbm.");

    /// <summary>Every R in which a block of the model, or an image of one, is not zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LatticeVector[] FilledCells(ModelData model)
    {
        int count = sites.Length, most = sites.Max(site => site.Functions.Length);
        var (filled, block) = (new Dictionary<LatticeVector, bool[]>(), new Complex[most * most]);
        void Mark(Bond bond)
        {
            if (!filled.TryGetValue(bond.R, out bool[]? pairs))
                filled[bond.R] = pairs = new bool[count * count];
            pairs[bond.A * count + bond.B] = true;
        }
        foreach (var matrix in model.Matrices.Values)
            for (int r = 0; r < original.Count; r++)
                for (int pair = 0; pair < count * count; pair++)
                    for (int c = 0; c < matrix.Components; c++)
                        if (Gather(matrix, r, c, sites[pair / count], sites[pair % count], block))
                        {
                            Mark(new(pair / count, pair % count, original[r]));
                            break;
                        }
        foreach (var factor in factors)
            foreach (var (vector, pairs) in filled.Select(entry => (entry.Key, entry.Value.ToArray())).ToList())
                for (int pair = 0; pair < pairs.Length; pair++)
                    for (int g = 1; g < factor.Length && pairs[pair]; g++)
                        Mark(factor[g].Image(new(pair / count, pair % count, vector)));
        return [.. filled.Keys];
    }
}
