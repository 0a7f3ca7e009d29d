using System.Numerics;

namespace WannierBerri;

/// <summary>A term t₀ + tₓσₓ + t_yσ_y + t_zσ_z that acts on the spin of an orbital, in eV.</summary>
/// <param name="Identity">The part that does not depend on spin.</param>
/// <param name="X">The factor of σₓ.</param>
/// <param name="Y">The factor of σ_y.</param>
/// <param name="Z">The factor of σ_z.</param>
public readonly record struct SpinMatrix(
    Complex Identity = default, Complex X = default, Complex Y = default, Complex Z = default)
{
    internal Complex this[int row, int column] => (row, column) switch
    {
        (0, 0) => Identity + Z,
        (0, _) => X - Complex.ImaginaryOne * Y,
        (_, 0) => X + Complex.ImaginaryOne * Y,
        _ => Identity - Z,
    };
}
