namespace WannierBerri.Symmetry;

/// <summary>A proper rotation in Cartesian coordinates, as the rows of its matrix.</summary>
internal readonly record struct Rotation(CartesianVector X, CartesianVector Y, CartesianVector Z)
{
    public static Rotation Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public double this[int row, int column] => (row switch { 0 => X, 1 => Y, _ => Z })[column];

    /// <summary>The transpose.</summary>
    public Rotation Inverse => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    /// <summary>From 0 to π, anticlockwise about <see cref="Axis"/>.</summary>
    public double Angle => Math.Atan2(TwiceSine.Length, X.X + Y.Y + Z.Z - 1);

    /// <summary>
    /// The unit vector that stays fixed. That of a half turn has its first nonzero component positive.
    /// </summary>
    public CartesianVector Axis
    {
        get
        {
            if (TwiceSine.Length > 0.1)
                return 1 / TwiceSine.Length * TwiceSine;
            // For a half turn about n, R + 1 = 2nnᵀ: every row lies along n.
            CartesianVector[] rows = [X + Identity.X, Y + Identity.Y, Z + Identity.Z];
            var axis = rows.MaxBy(row => row.Length);
            double leading = Math.Abs(axis.X) > 1e-3 ? axis.X : Math.Abs(axis.Y) > 1e-3 ? axis.Y : axis.Z;
            return Math.Sign(leading) / axis.Length * axis;
        }
    }

    private CartesianVector TwiceSine => new(Z.Y - Y.Z, X.Z - Z.X, Y.X - X.Y);

    public static CartesianVector operator *(Rotation r, CartesianVector v) => new(r.X.Dot(v), r.Y.Dot(v), r.Z.Dot(v));

    public static Rotation operator *(Rotation a, Rotation b) => new(b.Inverse * a.X, b.Inverse * a.Y, b.Inverse * a.Z);

    /// <summary>The anticlockwise rotation by an angle in radians.</summary>
    public static Rotation About(CartesianVector axis, double angle)
    {
        var n = 1 / axis.Length * axis;
        var (sin, cos) = Math.SinCos(angle);
        CartesianVector Rotate(CartesianVector v) => cos * v + sin * n.Cross(v) + (1 - cos) * n.Dot(v) * n;
        return new Rotation(Rotate(Identity.X), Rotate(Identity.Y), Rotate(Identity.Z)).Inverse.Snapped();
    }

    /// <summary>The rotation nearest to the mean of matrices that are all close to one rotation.</summary>
    public static Rotation Mean(IReadOnlyCollection<Rotation> matrices)
    {
        CartesianVector x = default, y = default, z = default;
        foreach (var r in matrices)
            (x, y, z) =
                (x + 1.0 / matrices.Count * r.X, y + 1.0 / matrices.Count * r.Y, z + 1.0 / matrices.Count * r.Z);
        // Newton's iteration for the polar factor, R ← (R + R⁻ᵀ)/2.
        for (int step = 0; step < 5; step++)
        {
            double half = 0.5 / x.Dot(y.Cross(z));
            (x, y, z) = (0.5 * x + half * y.Cross(z), 0.5 * y + half * z.Cross(x), 0.5 * z + half * x.Cross(y));
        }
        return new Rotation(x, y, z).Snapped();
    }

    /// <summary>The largest distance between corresponding rows of two matrices.</summary>
    public double DistanceTo(Rotation other) =>
        Math.Max((X - other.X).Length, Math.Max((Y - other.Y).Length, (Z - other.Z).Length));

    /// <summary>Removes the rounding error of elements 0, ±½ and ±1, so that the usual operations are exact.</summary>
    private Rotation Snapped()
    {
        static double Snap(double x) => Math.Abs(2 * x - Math.Round(2 * x)) < 1e-13 ? Math.Round(2 * x) / 2 + 0.0 : x;
        static CartesianVector SnapRow(CartesianVector v) => new(Snap(v.X), Snap(v.Y), Snap(v.Z));
        return new(SnapRow(X), SnapRow(Y), SnapRow(Z));
    }
}
