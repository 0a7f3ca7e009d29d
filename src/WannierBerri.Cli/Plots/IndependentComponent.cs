namespace WannierBerri.Cli.Plots;

/// <summary>A component that a picture shows for itself, and for those that symmetry makes equal or opposite.</summary>
/// <param name="Index">Its place among the quantity's components.</param>
/// <param name="Label">Its name and theirs, as in "xy = −yx".</param>
internal readonly record struct IndependentComponent(int Index, string Label)
{
    /// <summary>The most components that a label names.</summary>
    private const int MostNames = 3;

    /// <summary>Whether its label names other components too.</summary>
    public bool HasPartners => Label.Contains('=');

    /// <summary>The largest independent components, in their order.</summary>
    /// <param name="names">The names of all components.</param>
    /// <param name="components">Those to choose from.</param>
    /// <param name="series">The values of one.</param>
    /// <param name="most">How many to keep.</param>
    public static IndependentComponent[] Among(
        IReadOnlyList<string> names, int[] components, Func<int, double[]> series, int most)
    {
        var values = components.ToDictionary(component => component, series);
        bool Match(int a, int b, int sign) =>
            values[a].Zip(values[b], (x, y) => Math.Abs(x - sign * y)).Max() <= 1e-6 * values[a].Max(Math.Abs);
        string Label(IGrouping<int, int> related) =>
            string.Join(" = ", related.Take(MostNames).Select(c => (Match(c, related.Key, 1) ? "" : "−") + names[c]))
            + (related.Count() > MostNames ? " …" : "");
        return
        [
            .. components.GroupBy(c => components.First(other => Match(c, other, 1) || Match(c, other, -1)))
                .OrderByDescending(related => values[related.Key].Max(Math.Abs)).Take(most)
                .OrderBy(related => related.Key)
                .Select(related => new IndependentComponent(related.Key, Label(related))),
        ];
    }
}
