namespace WannierBerri.Formulas;

/// <summary>CODATA 2022, and the factors that take the engine's eV and Å to SI.</summary>
internal static class Constants
{
    /// <summary>e, in C.</summary>
    public const double Charge = 1.602176634e-19;

    /// <summary>ħ, in J s.</summary>
    public const double Hbar = 6.62607015e-34 / Math.Tau;

    /// <summary>μ_B, in J/T.</summary>
    public const double BohrMagneton = 9.2740100657e-24;

    /// <summary>ε₀, in F/m.</summary>
    public const double Permittivity = 8.8541878188e-12;

    /// <summary>k_B, in eV/K.</summary>
    public const double Boltzmann = 1.380649e-23 / Charge;

    /// <summary>In m.</summary>
    public const double Angstrom = 1e-10;

    /// <summary>e²/h, in S.</summary>
    public const double ConductanceQuantum = Charge * Charge / (Math.Tau * Hbar);

    /// <summary>The unit of the relaxation time τ, in s.</summary>
    public const double RelaxationTime = 1e-15;

    /// <summary>eτ/ħ for that τ, in 1/V. A field E shifts the occupied states by minus this times E in k.</summary>
    public const double Drift = Charge * RelaxationTime / Hbar;

    /// <summary>e²/ħ, in S.</summary>
    public const double Conductance = Charge * Charge / Hbar;

    /// <summary>e/ħ times one Å², in 1/T.</summary>
    public const double FluxPhase = Charge / Hbar * Angstrom * Angstrom;

    /// <summary>e²/ħ over one Å, in S/m.</summary>
    public const double Conductivity = Charge * Charge / Hbar / Angstrom;

    /// <summary>e/2ħ times one eV, in A.</summary>
    public const double OrbitalCurrent = Charge * Charge / (2 * Hbar);

    /// <summary>e/2ħ times one eV Å², in μ_B.</summary>
    public const double OrbitalMoment = OrbitalCurrent * Angstrom * Angstrom / BohrMagneton;
}
