using WannierBerri.Geometry;

namespace WannierBerri.Symmetry;

/// <summary>
/// What one operation does to a tensor, or the mean of that over a group: X̃ = (1/|G|) Σ_g gX.
/// Tsirkin (2021), Eqs. (16) to (19).
/// </summary>
internal sealed class TensorMap
{
    private readonly int size;
    private readonly (int To, int From, double Factor)[] terms;

    private TensorMap(int size, (int, int, double)[] terms) => (this.size, this.terms) = (size, terms);

    /// <summary>The elements of the map that are not zero.</summary>
    public ReadOnlySpan<(int To, int From, double Factor)> Terms => terms;

    /// <summary>Whether every value maps to zero: the group forbids the quantity.</summary>
    public bool IsZero => terms.Length == 0;

    public static TensorMap Mean(IReadOnlyList<SymmetryOperation> operations, TensorType type)
    {
        int size = type.Components;
        var terms = new List<(int, int, double)>();
        TensorComponent[] components = [.. Enumerable.Range(0, size).Select(type.Component)];
        var reversed = type.TimeReversedOrder is { } order
            ? Array.ConvertAll(components, component => component.Permuted(order))
            : components;
        for (int to = 0; to < size; to++)
            for (int from = 0; from < size; from++)
            {
                double factor = 0;
                foreach (var g in operations)
                    factor += Element(g, type, components[to], (g.TimeReversal ? reversed : components)[from]);
                factor /= operations.Count;
                // Dropping rounding errors makes forbidden components exactly zero.
                if (Math.Abs(factor) > 1e-12)
                    terms.Add((to, from, factor));
            }
        return new(size, [.. terms]);
    }

    /// <summary>The components on which some components of the mapped value depend, in their order.</summary>
    public IEnumerable<int> SourcesOf(IReadOnlyList<int> components) =>
        terms.Where(term => components.Contains(term.To)).Select(term => term.From).Distinct().Order();

    /// <summary>The map for values that hold only some components. These must include their own sources.</summary>
    public TensorMap RestrictedTo(IReadOnlyList<int> components)
    {
        var place = components.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return new(components.Count, [.. terms.Where(term => place.ContainsKey(term.To))
            .Select(term => (place[term.To], place[term.From], term.Factor))]);
    }

    /// <summary>Maps, in place, any number of values that lie one after another.</summary>
    public void Apply(Span<double> values)
    {
        Span<double> value = stackalloc double[size];
        for (; !values.IsEmpty; values = values[size..])
        {
            values[..size].CopyTo(value);
            values[..size].Clear();
            foreach (var (to, from, factor) in terms)
                values[to] += factor * value[from];
        }
    }

    private static double Element(SymmetryOperation g, TensorType type, TensorComponent to, TensorComponent from)
    {
        if (to.IsImaginary != from.IsImaginary)
            return 0;
        double factor = (g.Inversion && type.OddUnderInversion) ^ (g.TimeReversal && type.OddUnderTimeReversal)
            ? -1 : 1;
        for (int index = type.Rank - 1; index >= 0; index--)
            factor *= g.Rotation[to[index], from[index]];
        return factor;
    }
}
