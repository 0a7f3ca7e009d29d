using System.Numerics;

namespace WannierBerri.Formulas;

/// <summary>A line shape as a function of the energy Δ of a transition and of z = ħω + iη, both in eV.</summary>
internal delegate Complex LineFunction(double Δ, Complex z);

/// <summary>A weighting that depends on the photon energy ħω.</summary>
internal abstract record SpectralWeighting : BandWeighting;

/// <summary>
/// A weighting of the transitions n → l, with Δ = E_l − E_n &gt; 0, at the photon energy ħω. The line shape is
/// multiplied by f_n − f_l. A term without a trace counts transitions, with f_n (1 − f_l) or its reverse.
/// </summary>
/// <param name="Shape">The line shape.</param>
/// <param name="IsReversed">Whether it is taken at x = −Δ − ħω, for l → n, and not at x = Δ − ħω.</param>
internal sealed record TransitionWeighting(LineShape Shape, bool IsReversed) : SpectralWeighting
{
    /// <summary>δ_η(Δ − ħω).</summary>
    public static TransitionWeighting Absorption { get; } = new(LineShape.Delta, IsReversed: false);

    /// <summary>δ_η(−Δ − ħω).</summary>
    public static TransitionWeighting Emission { get; } = new(LineShape.Delta, IsReversed: true);

    /// <summary>x/(x² + η²) at x = Δ − ħω.</summary>
    public static TransitionWeighting Resonant { get; } = new(LineShape.PrincipalValue, IsReversed: false);

    /// <summary>x/(x² + η²) at x = −Δ − ħω.</summary>
    public static TransitionWeighting Antiresonant { get; } = new(LineShape.PrincipalValue, IsReversed: true);
}

/// <summary>
/// A weighting of the transitions n → l by a rational function, which may have double poles. Its η is a Lorentzian's.
/// </summary>
/// <param name="Shape">The function. It must stay finite as Δ grows.</param>
/// <param name="IsImaginaryPart">Whether its imaginary part is taken, and not its real part.</param>
/// <param name="Occupancy">The factor that depends on the Fermi level.</param>
internal sealed record ResponseWeighting(LineFunction Shape, bool IsImaginaryPart, Occupancy Occupancy)
    : SpectralWeighting;

/// <summary>A weighting of the bands, times a function of z = ħω + iη. Its η is a Lorentzian's.</summary>
/// <param name="Bands">The factor that depends on the Fermi level.</param>
/// <param name="Factor">The function.</param>
/// <param name="IsImaginaryPart">Whether its imaginary part is taken, and not its real part.</param>
internal sealed record PhotonWeighting(FermiWeighting Bands, Func<Complex, Complex> Factor, bool IsImaginaryPart)
    : SpectralWeighting;

/// <summary>How the occupations of its bands weight the transition n → l.</summary>
internal enum Occupancy
{
    /// <summary>f_n − f_l.</summary>
    Difference,

    /// <summary>∂f/∂E at E_n.</summary>
    SlopeOfLower,

    /// <summary>∂f/∂E at E_l.</summary>
    SlopeOfUpper,
}

/// <summary>A function of the detuning x, broadened by η.</summary>
internal enum LineShape
{
    /// <summary>δ_η(x), in the shape that the user chooses, such as a Gaussian or a Lorentzian.</summary>
    Delta,

    /// <summary>x/(x² + η²).</summary>
    PrincipalValue,
}
