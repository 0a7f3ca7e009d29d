namespace WannierBerri.Formats;

/// <summary>The atomic units that the files of other programs are written in.</summary>
internal static class AtomicUnits
{
    /// <summary>In Å (CODATA 2018), for FPLO, OpenMX and WannierTools.</summary>
    public const double Bohr = 0.529177210903;

    /// <summary>In Å (CODATA 2006). Wannier90 uses this value, so a .win gives the very lattice of its .chk.</summary>
    public const double Wannier90Bohr = 0.52917720859;

    /// <summary>In eV (CODATA 2018).</summary>
    public const double Hartree = 27.211386245988;
}
