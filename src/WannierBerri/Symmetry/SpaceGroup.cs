using WannierBerri.Formats;

namespace WannierBerri.Symmetry;

/// <summary>Finds the operations that map a crystal's atoms onto each other.</summary>
internal static class SpaceGroup
{
    /// <summary>In Å. Atoms and lattice vectors that miss their images by less are symmetric.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>In Å. An operation that misses by more is plainly false, and not just typed with few digits.</summary>
    public const double LooseTolerance = 1e-2;

    /// <summary>
    /// The operations without time reversal, the identity first. Atoms of one element count as equal.
    /// </summary>
    /// <param name="lattice">The lattice.</param>
    /// <param name="atoms">The atoms.</param>
    /// <param name="tolerance">In Å.</param>
    /// <param name="choose">Picks among the operations with one rotation, of which a supercell has many.</param>
    public static List<SpaceOperation> Of(
        Lattice lattice, IReadOnlyList<Atom> atoms, double tolerance = Tolerance,
        Func<IEnumerable<SpaceOperation>, IEnumerable<SpaceOperation>>? choose = null)
    {
        choose ??= all => all;
        string[] elements = [.. atoms.Select(atom => Element(atom.Label))];
        int[][] alike = [.. elements.Select(element => Enumerable.Range(0, atoms.Count)
            .Where(other => elements[other] == element).ToArray())];
        int rare = Enumerable.Range(0, atoms.Count).MinBy(atom => alike[atom].Length);
        List<SpaceOperation> found = [];
        foreach (var rotation in LatticeRotations.Of(lattice))
            foreach (var point in new SymmetryOperation[] { new(rotation), new(rotation, Inversion: true) })
            {
                if (point.Inverse.On(lattice) is not { } images)
                    continue;
                var linear = new SpaceOperation(point, images, default, [], KeepsLabels: true);
                if (Enumerable.Range(0, 3).All(i =>
                    (point.Position(lattice.Vectors[i]) - lattice.Position(images.Row(i))).Length <= tolerance))
                    found.AddRange(choose(alike[rare]
                        .Select(target => Fit(linear, rare, target, lattice, atoms, alike, tolerance))
                        .OfType<SpaceOperation>()));
            }

        // The rotations of a lattice that was typed with few digits form a group only roughly.
        var exact = PointGroup.FromOperations(found.Select(operation => operation.Point)).Operations;
        return [.. found.OrderBy(operation => !operation.IsIdentity)
            .Select(operation => operation with { Point = exact.First(operation.Point.Matches) })];
    }

    /// <summary>The first two letters of a label such as Fe1 or Mn_up.</summary>
    private static string Element(string label) =>
        string.Concat(label.TakeWhile(char.IsLetter).Take(2)).ToUpperInvariant();

    /// <summary>The rotation with the translation that takes one atom to another, if that suits all atoms.</summary>
    private static SpaceOperation? Fit(
        SpaceOperation linear, int from, int to, Lattice lattice, IReadOnlyList<Atom> atoms, int[][] alike,
        double tolerance)
    {
        var shift = lattice.Position(atoms[to].Position) - lattice.Position(linear.Apply(atoms[from].Position));
        var rough = linear with { Translation = lattice.ReducePosition(shift) };
        var (images, misses) = (new int[atoms.Count], new CartesianVector[atoms.Count]);
        for (int a = 0; a < atoms.Count; a++)
        {
            var moved = rough.Apply(atoms[a].Position);
            int match = Array.FindIndex(
                alike[a], b => lattice.Separation(moved, atoms[b].Position).Distance <= 2 * tolerance);
            if (match < 0)
                return null;
            var target = atoms[images[a] = alike[a][match]].Position;
            misses[a] = lattice.Position(target) + lattice.Position(lattice.Separation(moved, target).Cell)
                - lattice.Position(moved);
        }

        // With the mean over the atoms, the translations multiply exactly even if the atoms were rounded.
        var mean = 1.0 / atoms.Count * misses.Aggregate((sum, miss) => sum + miss);
        if (misses.Any(miss => (miss - mean).Length > tolerance))
            return null;
        bool keepsLabels = images.Index().All(image =>
            atoms[image.Index].Label.Equals(atoms[image.Item].Label, StringComparison.OrdinalIgnoreCase));
        return new(linear.Point, linear.LatticeImages, lattice.ReducePosition(shift + mean), images, keepsLabels);
    }
}
