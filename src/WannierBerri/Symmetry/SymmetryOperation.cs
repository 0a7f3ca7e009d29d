using WannierBerri.Geometry;

namespace WannierBerri.Symmetry;

/// <summary>
/// An element of a magnetic point group: a proper rotation, perhaps with an inversion and a time reversal.
/// </summary>
internal readonly record struct SymmetryOperation(Rotation Rotation, bool Inversion = false, bool TimeReversal = false)
{
    /// <summary>
    /// How far the image of a lattice vector may miss the lattice, in units of its length. This admits √3/2 typed as
    /// 0.866, and the cell of a relaxation that was stopped early.
    /// </summary>
    public const double LatticeTolerance = 2e-3;

    public static SymmetryOperation Identity => new(Rotation.Identity);

    /// <summary>The operation in the syntax of generators, such as TimeReversal*C2x.</summary>
    public string Name => GeneratorSyntax.Format(this);

    public SymmetryOperation Inverse => this with { Rotation = Rotation.Inverse };

    /// <summary>The operation <paramref name="b"/>, followed by <paramref name="a"/>.</summary>
    public static SymmetryOperation operator *(SymmetryOperation a, SymmetryOperation b) =>
        new(a.Rotation * b.Rotation, a.Inversion ^ b.Inversion, a.TimeReversal ^ b.TimeReversal);

    /// <summary>Whether two operations are the same, but for axes typed with few digits.</summary>
    public bool Matches(SymmetryOperation other) =>
        Inversion == other.Inversion && TimeReversal == other.TimeReversal
            && Rotation.DistanceTo(other.Rotation) < 0.02;

    /// <summary>The image of a Cartesian position, which time reversal leaves alone.</summary>
    public CartesianVector Position(CartesianVector r) => (Inversion ? -1 : 1) * (Rotation * r);

    /// <summary>The image of a Cartesian k-point. Inversion and time reversal each send k to −k.</summary>
    public CartesianVector WaveVector(CartesianVector k) => (Inversion ^ TimeReversal ? -1 : 1) * (Rotation * k);

    /// <summary>
    /// The action on reduced k-points, or null if the operation does not map the lattice onto itself.
    /// </summary>
    /// <param name="lattice">The lattice.</param>
    /// <param name="sheetAxis">
    /// The vector that leads out of a sheet. It need not fit, and its coordinate is left alone.
    /// </param>
    public IntegerMatrix? On(Lattice lattice, int? sheetAxis = null)
    {
        // (gk)·aᵢ = k·(g⁻¹aᵢ), so row i holds the reduced coordinates of g⁻¹aᵢ.
        var rows = new LatticeVector[3];
        for (int i = 0; i < 3; i++)
        {
            rows[i] = IntegerMatrix.Identity.Row(i);
            if (i == sheetAxis)
                continue;
            var image = Inverse.WaveVector(lattice.Vectors[i]);
            var reduced = lattice.ReducePosition(image);
            rows[i] = new((int)Math.Round(reduced.X1), (int)Math.Round(reduced.X2), (int)Math.Round(reduced.X3));
            bool leavesSheet = sheetAxis is int across && rows[i][across] != 0;
            if (leavesSheet || (image - lattice.Position(rows[i])).Length > LatticeTolerance * image.Length)
                return null;
        }
        var matrix = new IntegerMatrix(rows[0], rows[1], rows[2]);
        return Math.Abs(matrix.Determinant) == 1 ? matrix : null;
    }

    /// <summary>The map from a value at k to the value at the image of k.</summary>
    public TensorMap MapOf(TensorType type) => TensorMap.Mean([this], type);
}
