namespace WannierBerri.Cli.Output;

/// <summary>Chooses the components of a quantity that a summary or a picture shows.</summary>
internal static class ShownComponents
{
    /// <summary>The components that do not vanish, in their order. If all vanish, none.</summary>
    /// <param name="values">Values one after another.</param>
    /// <param name="components">The numbers in one value.</param>
    public static int[] Of(ReadOnlySpan<double> values, int components)
    {
        double[] largest = new double[components];
        for (int i = 0; i < values.Length; i++)
            largest[i % components] = Math.Max(largest[i % components], Math.Abs(values[i]));
        // Smaller ones are the errors of the Wannier functions, and would be lost in the width of a line.
        double least = 1e-4 * largest.Max();
        return [.. Enumerable.Range(0, components).Where(component => largest[component] > least)];
    }

    /// <summary>Components that the user chose are all shown, unless all vanish.</summary>
    public static int[] Of(Curve curve)
    {
        int[] shown = Of(curve.Values, curve.Quantity.Components.Count);
        return curve.Quantity.Choice.IsWhole || shown.Length == 0
            ? shown
            : [.. Enumerable.Range(0, curve.Quantity.Components.Count)];
    }

    /// <summary>The unit that people quote, and the factor that leads to it: S/cm for S/m.</summary>
    public static (string Unit, double Factor) QuotedUnit(Quantity quantity) =>
        quantity.PhysicalUnit.Customary is var (name, factor)
            ? (TextFormat.Unit(name), factor)
            : (TextFormat.Unit(quantity.Unit), 1);

    /// <summary>
    /// The unit for one sheet, such as e²/h, in which a value does not depend on the vacuum. Null for a bulk crystal,
    /// and for a quantity that is no density.
    /// </summary>
    public static (string Unit, double Factor)? SheetUnit(Quantity quantity, WannierModel model) =>
        model.SheetAxis is int across && quantity.PhysicalUnit.Sheet is var (name, factor)
            ? ($"{TextFormat.Unit(name)} per sheet", factor * Math.Tau / model.Lattice.ReciprocalVectors[across].Length)
            : null;
}
