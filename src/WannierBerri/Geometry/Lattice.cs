namespace WannierBerri;

/// <summary>The three lattice vectors of a crystal, and their reciprocal vectors with aᵢ·bⱼ = 2πδᵢⱼ.</summary>
public sealed class Lattice
{
    /// <summary>A lattice from its vectors, in Å.</summary>
    /// <exception cref="InputException">The vectors do not span a volume.</exception>
    public Lattice(CartesianVector a1, CartesianVector a2, CartesianVector a3)
    {
        double signedVolume = a1.Dot(a2.Cross(a3));
        Volume = Math.Abs(signedVolume);
        if (!double.IsFinite(Volume) || !(Volume > 1e-6 * a1.Length * a2.Length * a3.Length))
            throw new InputException("The lattice is flat: its three vectors must be finite and span a volume.");
        double scale = 2 * Math.PI / signedVolume;
        Vectors = [a1, a2, a3];
        ReciprocalVectors = [scale * a2.Cross(a3), scale * a3.Cross(a1), scale * a1.Cross(a2)];
    }

    /// <summary>a₁, a₂, a₃ in Å.</summary>
    public IReadOnlyList<CartesianVector> Vectors { get; }

    /// <summary>b₁, b₂, b₃ in 1/Å.</summary>
    public IReadOnlyList<CartesianVector> ReciprocalVectors { get; }

    /// <summary>The volume of the cell in Å³.</summary>
    public double Volume { get; }

    /// <summary>A lattice from a file, whose error starts with the place in it.</summary>
    internal static Lattice From(string place, CartesianVector a1, CartesianVector a2, CartesianVector a3)
    {
        try
        {
            return new(a1, a2, a3);
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {char.ToLowerInvariant(error.Message[0])}{error.Message[1..]}", error);
        }
    }

    internal CartesianVector Position(LatticeVector r) => Position(new ReducedVector(r.N1, r.N2, r.N3));

    internal CartesianVector Position(ReducedVector r) => Combine(Vectors, r);

    internal CartesianVector WaveVector(ReducedVector k) => Combine(ReciprocalVectors, k);

    internal ReducedVector ReducePosition(CartesianVector r) => Project(ReciprocalVectors, r);

    internal ReducedVector ReduceWaveVector(CartesianVector k) => Project(Vectors, k);

    /// <summary>The lattice vector that x − y rounds to, and the distance in Å that remains.</summary>
    internal (LatticeVector Cell, double Distance) Separation(ReducedVector x, ReducedVector y)
    {
        var cell = new LatticeVector(
            (int)Math.Round(x.X1 - y.X1), (int)Math.Round(x.X2 - y.X2), (int)Math.Round(x.X3 - y.X3));
        return (cell, (Position(x) - Position(y) - Position(cell)).Length);
    }

    private static CartesianVector Combine(IReadOnlyList<CartesianVector> basis, ReducedVector x) =>
        x.X1 * basis[0] + x.X2 * basis[1] + x.X3 * basis[2];

    private static ReducedVector Project(IReadOnlyList<CartesianVector> dual, CartesianVector x) =>
        new(dual[0].Dot(x) / Math.Tau, dual[1].Dot(x) / Math.Tau, dual[2].Dot(x) / Math.Tau);
}
