namespace WannierBerri.Tests.Physics;

/// <summary>Constants from CODATA's derived values, and not from the engine's.</summary>
internal static class Si
{
    /// <summary>e²/h, in S.</summary>
    public const double ConductanceQuantum = 1 / 25812.80745930;

    /// <summary>k_B, in eV/K.</summary>
    public const double Boltzmann = 8.617333262e-5;

    /// <summary>ħ²/2m, in eV Å². A moment of (e/2ħ) X is X/(2 × this) Bohr magnetons.</summary>
    public const double KineticEnergy = 3.80998211;

    /// <summary>ħ, in eV fs.</summary>
    public const double Hbar = 0.6582119569509;

    /// <summary>In J/T.</summary>
    public const double BohrMagneton = 9.2740100657e-24;
}
