namespace WannierBerri;

/// <summary>The lattice vector R = N1 a₁ + N2 a₂ + N3 a₃.</summary>
/// <param name="N1">The multiple of a₁.</param>
/// <param name="N2">The multiple of a₂.</param>
/// <param name="N3">The multiple of a₃.</param>
public readonly record struct LatticeVector(int N1, int N2, int N3)
{
    internal LatticeVector Opposite => new(-N1, -N2, -N3);

    internal int this[int axis] => axis switch { 0 => N1, 1 => N2, _ => N3 };
}
