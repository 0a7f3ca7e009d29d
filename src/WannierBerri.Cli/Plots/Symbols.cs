using System.Text.RegularExpressions;
using WannierBerri.Geometry;

namespace WannierBerri.Cli.Plots;

/// <summary>The symbols of a quantity and of its components, from its <see cref="Quantity.Notation"/>.</summary>
internal static partial class Symbols
{
    /// <summary>The symbol with letters for its indices.</summary>
    public static string OfTensor(Quantity quantity) =>
        quantity.Whole.Notation is "" ? quantity.Whole.Name : $"${quantity.Whole.Notation}$";

    public static string[] OfComponents(Quantity quantity) =>
        [.. quantity.Choice.Indices.Select(i => Of(quantity.Whole.Notation, quantity.Tensor, i))];

    public static string Of(BandQuantity quantity, int component) =>
        Of(quantity.Whole.Notation, quantity.Tensor, quantity.Choice.Indices[component]);

    private static string Of(string notation, TensorType tensor, int index)
    {
        if (notation is "")
            return tensor.Labels[index];
        var (axes, isImaginary) = tensor.Component(index);
        if (QuoteOrIndex().Matches(notation).Count(match => match.Length == 1) > axes.Length)
            axes = [(axes[0] + 1) % 3, (axes[0] + 2) % 3, .. axes[1..]];
        string symbol = QuoteOrIndex().Replace(
            notation, match => match.Value is [var letter] ? $"{"xyz"[axes[letter - 'a']]}" : match.Value);
        return $"{(!tensor.IsComplex ? "" : isImaginary ? "Im " : "Re ")}${symbol}$";
    }

    [GeneratedRegex("'[^']*'|[a-d]")]
    private static partial Regex QuoteOrIndex();
}
