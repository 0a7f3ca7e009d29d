using WannierBerri.Geometry;

namespace WannierBerri.Symmetry;

/// <summary>
/// Finds the proper rotations that map a lattice onto itself, in any orientation and any choice of cell.
/// </summary>
internal static class LatticeRotations
{
    /// <summary>
    /// The rotations, with the identity among them. Those of a sheet need only fit the lattice in its plane.
    /// </summary>
    public static IReadOnlyList<Rotation> Of(Lattice lattice, int? sheetAxis = null)
    {
        var basis = LatticeReduction.Reduce(lattice.Vectors.Where((_, axis) => axis != sheetAxis));
        // A rotation is fixed by the images of two vectors, and those of a reduced basis have small coordinates.
        var near = LatticeReduction.Combinations(basis, reach: 2);
        IEnumerable<CartesianVector> Images(CartesianVector v) =>
            near.Where(image => Math.Abs(image.Length - v.Length) < SymmetryOperation.LatticeTolerance * v.Length);

        var found = new List<Rotation>();
        foreach (var a in Images(basis[0]))
            foreach (var b in Images(basis[1]).Where(b => a.Cross(b).Length > 0.1 * a.Length * b.Length))
            {
                var rotation = Rotation.Mean([Frame(a, b).Inverse * Frame(basis[0], basis[1])]);
                if (new SymmetryOperation(rotation).On(lattice, sheetAxis) is not null
                    && !found.Exists(known => known.DistanceTo(rotation) < 0.1))
                    found.Add(rotation);
            }
        return found;
    }

    private static Rotation Frame(CartesianVector a, CartesianVector b)
    {
        CartesianVector x = 1 / a.Length * a, z = 1 / a.Cross(b).Length * a.Cross(b);
        return new(x, z.Cross(x), z);
    }
}
