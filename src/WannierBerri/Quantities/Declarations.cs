using System.Collections.Concurrent;

namespace WannierBerri.Quantities;

/// <summary>
/// Every quantity of one kind that has been declared. A quantity adds itself here, so that no list must be kept by
/// hand, and another MPI rank can find it by its name.
/// </summary>
internal static class Declarations<T> where T : class
{
    private static readonly ConcurrentQueue<(string Name, T Quantity)> Entries = [];

    /// <summary>The quantities so far, in the order of their declarations.</summary>
    public static IReadOnlyList<T> All => [.. Entries.Select(entry => entry.Quantity)];

    public static void Add(string name, T quantity) => Entries.Enqueue((name, quantity));

    /// <summary>The quantity with this name in any case, or null.</summary>
    public static T? Find(string name) =>
        Entries.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Quantity;
}
