using WannierBerri.Cli.Output;

namespace WannierBerri.Cli.Plots;

/// <summary>The part of a table of bands that its pictures show.</summary>
/// <param name="Window">The energies on a path, in eV from the Fermi level. Null for all of them.</param>
/// <param name="Component">The label of the component that gives the colours. Null for the dominant one.</param>
internal sealed record BandView((double Min, double Max)? Window, string? Component)
{
    /// <summary>The text of a colour bar. The symbol of the spin is its own unit.</summary>
    public static string Label(BandQuantity quantity, int component) => Canvas.Label(
        Symbols.Of(quantity, component), quantity.Whole == BandQuantity.Spin ? "" : TextFormat.Unit(quantity.Unit));

    /// <summary>The component that is shown, and its values.</summary>
    public (int Component, double[] Values) Choose(BandQuantity quantity, Func<int, double[]> valuesOf) =>
        IndexIn(quantity) is int chosen
            ? (chosen, valuesOf(chosen))
            : ColourScale.Dominant(quantity.Components.Count, valuesOf);

    /// <summary>The place of <see cref="Component"/> among those of a quantity, if it is one of them.</summary>
    public int? IndexIn(BandQuantity quantity) => Enumerable.Range(0, quantity.Components.Count).Cast<int?>()
        .FirstOrDefault(i => quantity.Components[i!.Value].Equals(Component, StringComparison.OrdinalIgnoreCase));
}
