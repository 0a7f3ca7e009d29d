using WannierBerri.Geometry;
using WannierBerri.Symmetry;

namespace WannierBerri.Tabulation;

/// <summary>The fourteen Bravais lattices.</summary>
internal enum BravaisLattice
{
    Cubic, FaceCentredCubic, BodyCentredCubic, Tetragonal, BodyCentredTetragonal, Orthorhombic,
    FaceCentredOrthorhombic, BodyCentredOrthorhombic, BaseCentredOrthorhombic, Hexagonal, Rhombohedral, Monoclinic,
    BaseCentredMonoclinic, Triclinic,
}

/// <summary>
/// The conventional cell of a lattice, with its vectors ordered as by Setyawan and Curtarolo, Comput. Mater. Sci. 49,
/// 299 (2010). A hexagonal, rhombohedral or triclinic one is primitive. Of equivalent choices, the vectors that lie
/// nearest to x, y and z are taken.
/// </summary>
internal sealed record StandardCell(BravaisLattice Type, CartesianVector A, CartesianVector B, CartesianVector C)
{
    /// <summary>The primitive cell, whose reciprocal vectors the special points refer to.</summary>
    public Lattice Primitive => Type switch
    {
        BravaisLattice.FaceCentredCubic or BravaisLattice.FaceCentredOrthorhombic =>
            new(0.5 * (B + C), 0.5 * (A + C), 0.5 * (A + B)),
        BravaisLattice.BodyCentredCubic or BravaisLattice.BodyCentredTetragonal
            or BravaisLattice.BodyCentredOrthorhombic =>
            new(0.5 * (B + C - A), 0.5 * (A + C - B), 0.5 * (A + B - C)),
        BravaisLattice.BaseCentredOrthorhombic => new(0.5 * (A - B), 0.5 * (A + B), C),
        BravaisLattice.BaseCentredMonoclinic => new(0.5 * (A + B), 0.5 * (B - A), C),
        _ => new(A, B, C),
    };

    /// <summary>The cell of a lattice, which may be given in any basis and orientation.</summary>
    public static StandardCell Of(Lattice lattice) => new Search(lattice).Cell();

    private sealed class Search
    {
        private readonly Lattice lattice;
        private readonly IReadOnlyList<Rotation> rotations;

        /// <summary>The short lattice vectors: by their length, and then by their nearness to x, y and z.</summary>
        private readonly CartesianVector[] vectors;

        public Search(Lattice lattice)
        {
            (this.lattice, rotations) = (lattice, LatticeRotations.Of(lattice));
            var basis = LatticeReduction.Reduce(lattice.Vectors);
            var near = LatticeReduction.Combinations(basis, reach: 3).Where(v => v.Length > 0).ToList();
            double[] lengths = [.. near.Select(v => v.Length).Order()];
            double Shell(CartesianVector v) =>
                lengths.First(length => length > (1 - SymmetryOperation.LatticeTolerance) * v.Length);
            vectors = [.. near.OrderBy(Shell).ThenByDescending(v => v.X + 0.3 * v.Y + 0.01 * v.Z)];
        }

        public StandardCell Cell() => rotations.Count switch
        {
            24 => Cubic(),
            12 => Hexagonal(),
            8 => Tetragonal(),
            6 => Rhombohedral(),
            4 => Orthorhombic(),
            2 => Monoclinic(),
            _ => Triclinic(),
        };

        private static double Cosine(CartesianVector u, CartesianVector v) => u.Dot(v) / (u.Length * v.Length);

        private static bool AreParallel(CartesianVector u, CartesianVector v) =>
            u.Cross(v).Length < 2e-3 * u.Length * v.Length;

        /// <summary>The shortest vector along each axis of an n-fold rotation.</summary>
        private CartesianVector[] Axes(int n)
        {
            var along = vectors.Where(v => rotations.Count(r => r.Angle > 0.1 && AreParallel(r.Axis, v)) == n - 1)
                .ToList();
            return [.. along.Where(v => along.First(first => AreParallel(first, v)) == v)];
        }

        /// <summary>The lattice vectors in the plane across an axis of rotation.</summary>
        private IEnumerable<CartesianVector> Across(CartesianVector axis) =>
            vectors.Where(v => Math.Abs(v.Dot(axis)) < 0.1 * axis.Dot(axis));

        /// <summary>The number of primitive cells in a cell.</summary>
        private int Multiple(CartesianVector a, CartesianVector b, CartesianVector c) =>
            (int)Math.Round(Math.Abs(a.Cross(b).Dot(c)) / lattice.Volume);

        /// <summary>Whether half of a lattice vector is one too.</summary>
        private bool HasHalf(CartesianVector v) => lattice.ReducePosition(v) is var n
            && Enumerable.Range(0, 3).All(axis => Math.Round(n[axis]) % 2 == 0);

        private StandardCell Cubic()
        {
            var axes = Axes(4);
            var c = axes.MaxBy(axis => Math.Abs(axis.Z));
            var (a, b) = (axes.First(axis => axis != c), axes.Last(axis => axis != c));
            return new(Multiple(a, b, c) switch
            {
                1 => BravaisLattice.Cubic,
                2 => BravaisLattice.BodyCentredCubic,
                _ => BravaisLattice.FaceCentredCubic,
            }, a, b, c);
        }

        private StandardCell Hexagonal()
        {
            var c = Axes(6)[0];
            var a = Across(c).First();
            return new(BravaisLattice.Hexagonal, a, Across(c).First(v => Cosine(a, v) is < -0.4 and > -0.6), c);
        }

        private StandardCell Tetragonal()
        {
            var c = Axes(4)[0];
            var a = Across(c).First();
            var b = Across(c).First(v => !AreParallel(a, v));
            return new(
                Multiple(a, b, c) == 1 ? BravaisLattice.Tetragonal : BravaisLattice.BodyCentredTetragonal, a, b, c);
        }

        private StandardCell Rhombohedral()
        {
            var c = Axes(3)[0];
            var firstLayer = vectors.Where(v => Math.Round(3 * v.Dot(c) / c.Dot(c)) == 1).ToArray();
            return firstLayer is [var u, var v, var w, ..] ? new(BravaisLattice.Rhombohedral, u, v, w) : Triclinic();
        }

        private StandardCell Orthorhombic()
        {
            var axes = Axes(2);
            var (a, b, c) = (axes[0], axes[1], axes[2]);
            return Multiple(a, b, c) switch
            {
                1 => new(BravaisLattice.Orthorhombic, a, b, c),
                4 => new(BravaisLattice.FaceCentredOrthorhombic, a, b, c),
                _ when HasHalf(a + b) => new(BravaisLattice.BaseCentredOrthorhombic, a, b, c),
                _ when HasHalf(a + c) => new(BravaisLattice.BaseCentredOrthorhombic, a, c, b),
                _ when HasHalf(b + c) => new(BravaisLattice.BaseCentredOrthorhombic, b, c, a),
                _ => new(BravaisLattice.BodyCentredOrthorhombic, a, b, c),
            };
        }

        /// <summary>A is the axis, and the angle between B and C is acute.</summary>
        private StandardCell Monoclinic()
        {
            var a = Axes(2)[0];
            bool isCentred = Across(a).Any(v => HasHalf(a + v));
            var b = Across(a).First(v => !isCentred || HasHalf(a + v));
            var c = Across(a).First(v => Multiple(a, b, v) == (isCentred ? 2 : 1) && v.Dot(b) >= 0);
            return new(isCentred ? BravaisLattice.BaseCentredMonoclinic : BravaisLattice.Monoclinic, a, b, c);
        }

        /// <summary>The reciprocal angles are all acute or all obtuse, and that across C is nearest to 90°.</summary>
        private StandardCell Triclinic()
        {
            var g = LatticeReduction.Reduce(lattice.ReciprocalVectors);
            int last = Enumerable.Range(0, 3).MinBy(i => Math.Abs(Cosine(g[(i + 1) % 3], g[(i + 2) % 3])));
            var (u, v, w) = (g[(last + 1) % 3], g[(last + 2) % 3], g[last]);
            double sign = u.Dot(v) * v.Dot(w) * w.Dot(u) > 0 ? 1 : -1;
            CartesianVector Turned(CartesianVector other) => double.CopySign(1, sign * other.Dot(w)) * other;
            var real = new Lattice(Turned(u), Turned(v), w).ReciprocalVectors;
            return new(BravaisLattice.Triclinic, real[0], real[1], real[2]);
        }
    }
}
