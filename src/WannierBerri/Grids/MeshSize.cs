using WannierBerri.Backends;
using WannierBerri.Symmetry;

namespace WannierBerri;

/// <summary>The numbers of points along the three reciprocal vectors, of a Γ-centred mesh or of an FFT box.</summary>
/// <param name="N1">The points along b₁.</param>
/// <param name="N2">The points along b₂.</param>
/// <param name="N3">The points along b₃.</param>
public readonly record struct MeshSize(int N1, int N2, int N3)
{
    /// <summary>The number of points in all.</summary>
    public long Count => (long)N1 * N2 * N3;

    internal int this[int axis] => axis switch { 0 => N1, 1 => N2, _ => N3 };

    /// <summary>The order of axes that gives the longest lines.</summary>
    internal AxisOrder Axes => AxisOrder.For(N1, N2, N3);

    /// <summary>The three numbers, as in 52×52×52.</summary>
    public override string ToString() => $"{N1}×{N2}×{N3}";

    internal static MeshSize From(Func<int, int> side) => new(side(0), side(1), side(2));

    /// <summary>The distance between neighbouring points along an axis, in 1/Å.</summary>
    internal double Step(Lattice lattice, int axis) => lattice.ReciprocalVectors[axis].Length / this[axis];

    /// <summary>Whether an operation maps the mesh onto itself.</summary>
    internal bool Fits(IntegerMatrix matrix)
    {
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                if ((long)matrix[i, j] * this[i] % this[j] != 0)
                    return false;
        return true;
    }
}
