namespace WannierBerri.Formats;

/// <summary>An atom of a .win.</summary>
/// <param name="Label">As typed, such as Fe or Fe1. Wannier90 compares labels in any case.</param>
/// <param name="Position">In fractions of the lattice vectors. It is not moved into the home cell.</param>
internal sealed record Atom(string Label, ReducedVector Position);
