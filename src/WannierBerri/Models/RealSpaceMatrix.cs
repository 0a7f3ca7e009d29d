using System.Numerics;

namespace WannierBerri.Models;

/// <summary>X_mn(R) of one operator, with degeneracies and replicas folded in, so that X(k) = Σ_R e^(ik·R) X(R).</summary>
/// <remarks>Each R and component has its own array, so that no model meets the limit on the length of one array.</remarks>
internal sealed class RealSpaceMatrix
{
    private readonly Complex[][] blocks;

    public RealSpaceMatrix(int vectorCount, int components, int order)
    {
        (VectorCount, Components, Order) = (vectorCount, components, order);
        blocks = [.. Enumerable.Range(0, vectorCount * components).Select(_ => new Complex[order * order])];
    }

    public int VectorCount { get; }

    public int Components { get; }

    public int Order { get; }

    public ref Complex this[int r, int component, int m, int n] => ref blocks[r * Components + component][m * Order + n];

    /// <summary>The matrix at the R vector with index <paramref name="r"/>, row by row.</summary>
    public Span<Complex> Block(int r, int component) => blocks[r * Components + component];
}
