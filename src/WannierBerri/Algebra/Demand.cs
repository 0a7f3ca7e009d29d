using WannierBerri.Kernels;

namespace WannierBerri.Algebra;

/// <summary>
/// The elements of a matrix that are read. Demands flow from the traces back to the rotations, which then skip the rest.
/// </summary>
internal readonly record struct Demand(Zones Rows, Zones Columns, Shape Shape)
{
    /// <summary>The block between filled and empty bands.</summary>
    public static Demand Across => new(Zones.Filled, Zones.Empty, Shape.Full);

    public static Demand Diagonal(Zones zones) => new(zones, zones, Shape.Diagonal);

    public static Demand operator |(Demand a, Demand b) =>
        new(a.Rows | b.Rows, a.Columns | b.Columns, a.Shape > b.Shape ? a.Shape : b.Shape);

    /// <summary>What a node must read of each source to meet this demand.</summary>
    public IEnumerable<(Node Source, Demand Demand)> OnSources(Node node)
    {
        var (own, shape) = (this, Shape == Shape.Full ? Shape.Full : Shape.Groups);
        return node switch
        {
            ProductNode { Left.IsInGroups: true } x =>
                [(x.Left, new(Rows, Rows, Shape.Groups)), (x.Right, new(Rows, Columns, shape))],
            ProductNode { Right.IsInGroups: true } x =>
                [(x.Left, new(Columns, Rows, shape)), (x.Right, new(Columns, Columns, Shape.Groups))],
            ProductNode x => [(x.Left, new(Zones.All, Rows, Shape.Full)), (x.Right, new(Zones.All, Columns, Shape.Full))],
            WeightedNode x when WeightedNode.IsMask(x.Weight) && Shape == Shape.Full =>
                [(x.Source, new(Rows & Columns, Rows & Columns, Shape.Groups))],
            _ => node.Sources.Select(source => (source, own)),
        };
    }

    /// <summary>The bands that a product sums over, and which factors it reads only within groups.</summary>
    public (Zones Depth, Traits Traits) OfProduct(ProductNode product)
    {
        var both = Shape == Shape.Full ? Traits.None : Traits.LeftInGroups | Traits.RightInGroups;
        return product.Left.IsInGroups ? (Rows, both | Traits.LeftInGroups)
            : product.Right.IsInGroups ? (Columns, both | Traits.RightInGroups)
            : (Zones.All, Traits.None);
    }
}
