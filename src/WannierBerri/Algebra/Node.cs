using System.Numerics;
using WannierBerri.Kernels;
using static System.FormattableString;

namespace WannierBerri.Algebra;

/// <summary>
/// A matrix of the Hamiltonian gauge that is computed and stored as a whole. Nodes with equal keys are computed once.
/// </summary>
internal abstract class Node(string key, bool isInGroups)
{
    public string Key => key;

    /// <summary>Whether it is zero between different groups of bands.</summary>
    public bool IsInGroups => isInGroups;

    public abstract IEnumerable<Node> Sources { get; }
}

internal sealed class IdentityNode() : Node("1", isInGroups: true)
{
    public override IEnumerable<Node> Sources => [];
}

/// <summary>U† X U, or its adjoint.</summary>
internal sealed class RotatedNode(Operator source, bool isAdjoint)
    : Node($"<{source.Key}>{(isAdjoint ? "†" : "")}", isInGroups: false)
{
    public Operator Operator => source;

    public bool IsAdjoint => isAdjoint;

    public override IEnumerable<Node> Sources => [];
}

/// <summary>Left† Right.</summary>
internal sealed class ProductNode(Node left, Node right) : Node($"({left.Key}*{right.Key})", left.IsInGroups && right.IsInGroups)
{
    public Node Left => left;

    public Node Right => right;

    public override IEnumerable<Node> Sources => [left, right];
}

/// <summary>Each element times a function of its bands' energies.</summary>
internal sealed class WeightedNode(Weight weight, Node source)
    : Node($"{weight}[{source.Key}]", source.IsInGroups || IsMask(weight))
{
    public Weight Weight => weight;

    public Node Source => source;

    public override IEnumerable<Node> Sources => [source];

    /// <summary>Whether the weight is zero between groups.</summary>
    public static bool IsMask(Weight weight) => weight is Weight.InsideGroup or Weight.Degenerate;
}

internal sealed class SumNode(IReadOnlyList<(Complex Factor, Node Node)> terms)
    : Node($"{{{KeyOf(terms)}}}", terms.All(term => term.Node.IsInGroups))
{
    public IReadOnlyList<(Complex Factor, Node Node)> Terms => terms;

    public override IEnumerable<Node> Sources => terms.Select(term => term.Node);

    /// <summary>Adding zero turns −0 into 0, which would otherwise print differently.</summary>
    public static string KeyOf(IEnumerable<(Complex Factor, Node Node)> terms) =>
        string.Join(' ',
            terms.Select(term => Invariant($"{term.Factor.Real + 0.0},{term.Factor.Imaginary + 0.0}:{term.Node.Key}")));
}
