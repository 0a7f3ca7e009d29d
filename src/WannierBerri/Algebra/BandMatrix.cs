using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Kernels;
using WannierBerri.Models;

namespace WannierBerri.Algebra;

/// <summary>
/// An expression for a matrix between the bands at one k. Formulas are written with these, as on paper, and the
/// <see cref="Compiler"/> works out which elements must be computed.
/// </summary>
internal sealed class BandMatrix
{
    private static readonly BandMatrix[] Velocities =
        [.. Enumerable.Range(0, 3).Select(a => Bar(Operator.Of(MatrixKind.H).Derivative(a)))];

    private readonly (Complex Factor, Node Node)[] terms;

    /// <summary>The key in a box, so that another thread sees all of it or none.</summary>
    private StrongBox<ExpressionKey>? key;
    private Node? normalised;

    /// <param name="terms">Distinct nodes in the order of their keys, with factors that are not zero.</param>
    private BandMatrix((Complex Factor, Node Node)[] terms) => this.terms = terms;

    public static BandMatrix Zero { get; } = new([]);

    public static BandMatrix Identity { get; } = Of(new IdentityNode());

    /// <summary>The diagonal matrix of the band energies.</summary>
    public static BandMatrix E { get; } = Identity.Scaled(ElementFactor.RowEnergy);

    /// <summary>The expression as a linear combination of distinct nodes, in the order of their keys.</summary>
    public IReadOnlyList<(Complex Factor, Node Node)> Terms => terms;

    public bool IsZero => Terms.Count == 0;

    public ExpressionKey Key => (key ??= new(SumNode.KeyOf(Terms))).Value;

    /// <summary>The power of Å in its unit.</summary>
    public int LengthPower => IsZero ? 0 : Terms[0].Node.LengthPower;

    public BandMatrix Adjoint =>
        field ??= Sum(terms.Select(term => Complex.Conjugate(term.Factor) * AdjointOf(term.Node)));

    /// <summary>(X + X†)/2.</summary>
    public BandMatrix HermitianPart => 0.5 * (InHermitianOperators + InHermitianOperators.Adjoint);

    /// <summary>The elements within each multiplet, with zeros elsewhere.</summary>
    public BandMatrix WithinMultiplets => Scaled(ElementFactor.WithinMultiplets);

    /// <summary>
    /// The same matrix, with P + iQ for each operator outside a product that is not Hermitian. Where both it and its
    /// adjoint are needed, P and Q are cheaper to rotate, and one of them may cancel.
    /// </summary>
    private BandMatrix InHermitianOperators => field ??= Sum(terms.Select(term => term.Factor * (term.Node switch
    {
        RotatedNode { Operator: { IsHermitian: false, HermitianParts: var (p, q) } } x =>
            Bar(p) + new Complex(0, x.IsAdjoint ? -1 : 1) * Bar(q),
        ScaledNode { Source: RotatedNode } x => Sum(Of(x.Source).InHermitianOperators.terms
            .Select(part => part.Factor * Of(part.Node).Scaled(x.Factor, x.Z))),
        _ => Of(term.Node),
    })));

    public static BandMatrix Of(Node node) =>
        node is SumNode sum ? new([.. sum.Terms]) : new([(Complex.One, node.Shared)]);

    /// <summary>X̄ = U† X U, the rotation to the Hamiltonian gauge. Tsirkin (2021), Eq. (9).</summary>
    public static BandMatrix Bar(Operator x) => Of(new RotatedNode(x, isAdjoint: false));

    /// <summary>v_a = bar(∂_a H), which is ħ times the velocity.</summary>
    public static BandMatrix V(int a) => Velocities[a];

    /// <summary>
    /// D_nl = v_nl / (E_l − E_n) between multiplets, and 0 within one. It equals U† ∂U in the gauge that does not mix
    /// the states of a multiplet. Wang, Yates, Souza and Vanderbilt, Phys. Rev. B 74, 195118 (2006).
    /// </summary>
    public static BandMatrix D(int a) => V(a).Scaled(ElementFactor.BetweenMultiplets);

    public static BandMatrix Sum(IEnumerable<BandMatrix> parts) => parts.Aggregate(Zero, (sum, part) => sum + part);

    public static BandMatrix operator +(BandMatrix a, BandMatrix b)
    {
        if (a.IsZero || b.IsZero)
            return a.IsZero ? b : a;
        var sum = new (Complex Factor, Node Node)[a.terms.Length + b.terms.Length];
        int count = 0;
        for (int i = 0, j = 0; i < a.terms.Length || j < b.terms.Length;)
        {
            int order = i == a.terms.Length ? 1 : j == b.terms.Length ? -1
                : a.terms[i].Node.Key.CompareTo(b.terms[j].Node.Key);
            sum[count] = order < 0 ? a.terms[i++] : b.terms[j++];
            if (order == 0)
                sum[count].Factor += a.terms[i++].Factor;
            if (sum[count].Factor != Complex.Zero)
                count++;
        }
        return new(sum[..count]);
    }

    public static BandMatrix operator -(BandMatrix a, BandMatrix b) => a + -1 * b;

    public static BandMatrix operator *(Complex factor, BandMatrix a) =>
        factor == Complex.Zero ? Zero
        : factor == Complex.One ? a
        : new(Array.ConvertAll(a.terms, term => (factor * term.Factor, term.Node)));

    public static BandMatrix operator *(BandMatrix a, BandMatrix b) => AdjointTimes(a.Adjoint, b);

    /// <summary>a† b, which is the only form of product that the kernels have.</summary>
    public static BandMatrix AdjointTimes(BandMatrix a, BandMatrix b)
    {
        if (a.IsZero || b.IsZero)
            return Zero;
        var ((aFactor, left), (bFactor, right)) = (a.Factored(), b.Factored());

        // E is diagonal, so a product with it only scales rows or columns.
        var energy = E.Terms[0].Node.Key;
        var product = left.Key == energy ? Of(right).Scaled(ElementFactor.RowEnergy)
            : right.Key == energy ? AdjointOf(left).Scaled(ElementFactor.ColumnEnergy)
            : Of(new ProductNode(left, right));
        return Complex.Conjugate(aFactor) * bFactor * product;
    }

    /// <summary>Multiplies each element by a function of the energies of its two bands.</summary>
    /// <param name="elementFactor">The function.</param>
    /// <param name="width">Its width in eV, if it has one.</param>
    public BandMatrix Scaled(ElementFactor elementFactor, double width = 0) =>
        Scaled(elementFactor, new Complex(0, width));

    /// <summary>X_nl / (z + E_l − E_n), for a complex energy z in eV.</summary>
    public BandMatrix OverDetuning(Complex z) => Scaled(ElementFactor.Resolvent, z);

    /// <summary>X_nl Δ/(Δ² + η²), with the adaptive width η = min(perSlope × |∂Δ/∂k|, widest).</summary>
    /// <param name="perSlope">In 1/Å.</param>
    /// <param name="widest">In eV.</param>
    public BandMatrix OverAdaptiveGap(double perSlope, double widest) =>
        Scaled(ElementFactor.AdaptivelyBroadened, new Complex(perSlope, widest));

    /// <summary>Q X, where Q projects on the bands from an index on.</summary>
    public BandMatrix RowsFrom(int band) => Scaled(ElementFactor.RowFromBand, new Complex(band, 0));

    /// <summary>X Q, where Q projects on the bands from an index on.</summary>
    public BandMatrix ColumnsFrom(int band) => Scaled(ElementFactor.ColumnFromBand, new Complex(band, 0));

    /// <summary>The elements between bands that do not lie above an energy in eV. Null sets no limit.</summary>
    public BandMatrix Below(double? energy) =>
        energy is { } limit ? Scaled(ElementFactor.BelowEnergy, new Complex(limit, 0)) : this;

    /// <summary>
    /// Writes a matrix that is not zero as a number times one node. Matrices that are multiples of each other get the
    /// same node, which is then computed once.
    /// </summary>
    public (Complex Factor, Node Node) Factored() =>
        terms.Length == 1 ? terms[0]
        : (terms[0].Factor, normalised ??= new SumNode((1 / terms[0].Factor * this).Terms).Shared);

    private BandMatrix Scaled(ElementFactor elementFactor, Complex z)
    {
        if (IsZero)
            return this;
        var (factor, node) = Factored();
        if (node is IdentityNode && elementFactor == ElementFactor.ColumnEnergy)
            elementFactor = ElementFactor.RowEnergy;
        return factor * Of(new ScaledNode(elementFactor, z, node));
    }

    private static BandMatrix AdjointOf(Node node) => node.KnownAdjoint ??= node switch
    {
        RotatedNode { Operator.IsHermitian: false } x => Of(new RotatedNode(x.Operator, !x.IsAdjoint)),
        ProductNode x => Of(new ProductNode(x.Right, x.Left)),
        SumNode => Of(node).Adjoint,
        ScaledNode x => x.Factor switch
        {
            ElementFactor.RowEnergy => AdjointOf(x.Source).Scaled(ElementFactor.ColumnEnergy),
            ElementFactor.ColumnEnergy => AdjointOf(x.Source).Scaled(ElementFactor.RowEnergy),
            ElementFactor.BetweenMultiplets or ElementFactor.NotDegenerate or ElementFactor.Broadened
                or ElementFactor.AdaptivelyBroadened =>
                -1 * AdjointOf(x.Source).Scaled(x.Factor, x.Z),
            ElementFactor.RowFromBand => AdjointOf(x.Source).Scaled(ElementFactor.ColumnFromBand, x.Z),
            ElementFactor.ColumnFromBand => AdjointOf(x.Source).Scaled(ElementFactor.RowFromBand, x.Z),
            ElementFactor.Resolvent => -1 * AdjointOf(x.Source).OverDetuning(-Complex.Conjugate(x.Z)),
            _ => AdjointOf(x.Source).Scaled(x.Factor, x.Z),
        },
        _ => Of(node),
    };
}
