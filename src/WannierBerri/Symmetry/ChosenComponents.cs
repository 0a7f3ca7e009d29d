namespace WannierBerri.Symmetry;

/// <summary>How a symmetry acts on a quantity of which only some components are wanted.</summary>
internal static class ChosenComponents
{
    /// <summary>Whether every wanted component vanishes by the group.</summary>
    public static bool Forbids(this PointGroup group, Quantity quantity) =>
        !group.Symmetrizer(quantity.Tensor).SourcesOf(quantity.Choice.Indices).Any();

    /// <summary>An integral with the further components that the mean over the group reads.</summary>
    public static Quantity WithSources(this Quantity quantity, PointGroup group) => quantity.With(
        quantity.Choice.Widened(group.Symmetrizer(quantity.Tensor).SourcesOf(quantity.Choice.Indices)));

    /// <summary>A property of the bands with every further component that some operation mixes with its own.</summary>
    public static BandQuantity WithSources(this BandQuantity quantity, PointGroup group)
    {
        if (quantity.Choice.IsWhole)
            return quantity;
        var wider = quantity.With(quantity.Choice.Widened(
            group.Operations.SelectMany(g => g.MapOf(quantity.Tensor).SourcesOf(quantity.Choice.Indices))));
        return wider == quantity ? quantity : wider.WithSources(group);
    }

    /// <summary>What an operation does to a property of the bands that has all its sources.</summary>
    public static TensorMap MapOf(this SymmetryOperation g, BandQuantity quantity) =>
        g.MapOf(quantity.Tensor).RestrictedTo(quantity.Choice.Indices);
}
