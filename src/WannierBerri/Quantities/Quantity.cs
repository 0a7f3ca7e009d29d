using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri;

/// <summary>An integral over the Brillouin zone, as a function of the Fermi level.</summary>
public sealed class Quantity
{
    private Quantity(string name, string unit, string description, TensorType tensor, params MatrixKind[] matrices) =>
        (Name, Unit, Description, Tensor, Matrices) = (name, unit, description, tensor, matrices);

    /// <summary>The anomalous Hall conductivity (σ_yz, σ_zx, σ_xy), in S/m.</summary>
    public static Quantity Ahc { get; } = new("ahc", "S/m", "anomalous Hall conductivity", new(1, true, false), MatrixKind.H, MatrixKind.A);

    /// <summary>The cumulative density of states.</summary>
    public static Quantity CumulativeDos { get; } = new("cumdos", "states/cell", "cumulative density of states", new(0, false, false), MatrixKind.H);

    /// <summary>The density of states.</summary>
    public static Quantity Dos { get; } = new("dos", "states/(eV cell)", "density of states", new(0, false, false), MatrixKind.H);

    /// <summary>The spin polarisation.</summary>
    public static Quantity Spin { get; } = new("spin", "<sigma>/cell", "spin polarisation", new(1, true, false), MatrixKind.H, MatrixKind.S);

    /// <summary>The orbital magnetisation.</summary>
    public static Quantity OrbitalMagnetization { get; } = new("morb", "mu_B/cell", "orbital magnetisation", new(1, true, false), MatrixKind.H, MatrixKind.A, MatrixKind.B, MatrixKind.C);

    /// <summary>The Berry curvature dipole.</summary>
    public static Quantity BerryDipole { get; } = new("berry_dipole", "1", "Berry curvature dipole", new(2, false, true), MatrixKind.H, MatrixKind.A);

    /// <summary>The Berry curvature dipole.</summary>
    public static Quantity BerryDipoleSurface { get; } = new("berry_dipole_fsurf", "1", "Berry curvature dipole", new(2, false, true), MatrixKind.H, MatrixKind.A);

    /// <summary>The orbital gyrotropic tensor.</summary>
    public static Quantity GyrotropicOrbital { get; } = new("gyrotropic_korb", "A", "orbital gyrotropic tensor", new(2, false, true), MatrixKind.H, MatrixKind.A, MatrixKind.B, MatrixKind.C);

    /// <summary>The orbital gyrotropic tensor.</summary>
    public static Quantity GyrotropicOrbitalSurface { get; } = new("gyrotropic_korb_fsurf", "A", "orbital gyrotropic tensor", new(2, false, true), MatrixKind.H, MatrixKind.A, MatrixKind.B, MatrixKind.C);

    /// <summary>The spin gyrotropic tensor.</summary>
    public static Quantity GyrotropicSpin { get; } = new("gyrotropic_kspin", "A", "spin gyrotropic tensor", new(2, false, true), MatrixKind.H, MatrixKind.S);

    /// <summary>The spin gyrotropic tensor.</summary>
    public static Quantity GyrotropicSpinSurface { get; } = new("gyrotropic_kspin_fsurf", "A", "spin gyrotropic tensor", new(2, false, true), MatrixKind.H, MatrixKind.S);

    /// <summary>The Ohmic conductivity.</summary>
    public static Quantity OhmicConductivity { get; } = new("conductivity_ohmic", "S/m", "Ohmic conductivity", new(2, false, false), MatrixKind.H);

    /// <summary>The Ohmic conductivity.</summary>
    public static Quantity OhmicConductivitySurface { get; } = new("conductivity_ohmic_fsurf", "S/m", "Ohmic conductivity", new(2, false, false), MatrixKind.H);

    /// <summary>The anomalous Nernst conductivity.</summary>
    public static Quantity Nernst { get; } = new("nernst", "A/(m K)", "anomalous Nernst conductivity", new(1, true, false), MatrixKind.H, MatrixKind.A);

    /// <summary>The spin Hall conductivity.</summary>
    public static Quantity SpinHall { get; } = new("shc", "(hbar/e) S/m", "spin Hall conductivity", new(3, false, false), MatrixKind.H, MatrixKind.A, MatrixKind.S, MatrixKind.SH, MatrixKind.SR, MatrixKind.SHR);

    /// <summary>The optical conductivity.</summary>
    public static Quantity OpticalConductivity { get; } = new("optical_conductivity", "S/m", "optical conductivity", new(2, false, false, true), MatrixKind.H, MatrixKind.A);

    /// <summary>The joint density of states.</summary>
    public static Quantity JointDos { get; } = new("jdos", "1/(eV cell)", "joint density of states", new(0, false, false), MatrixKind.H);

    /// <summary>Every quantity.</summary>
    public static IReadOnlyList<Quantity> All { get; } = [Ahc, CumulativeDos, Dos, Spin, OrbitalMagnetization, BerryDipole, BerryDipoleSurface, GyrotropicOrbital, GyrotropicOrbitalSurface, GyrotropicSpin, GyrotropicSpinSurface, OhmicConductivity, OhmicConductivitySurface, Nernst, SpinHall, OpticalConductivity, JointDos];

    /// <summary>The name on the command line and of the table.</summary>
    public string Name { get; }

    /// <summary>The unit of the values.</summary>
    public string Unit { get; }

    /// <summary>What it is, in a few words.</summary>
    public string Description { get; }

    /// <summary>The label of each component, in the order of the values. A scalar has one empty label.</summary>
    public IReadOnlyList<string> Components => Tensor.Labels;

    internal TensorType Tensor { get; }

    /// <summary>The matrices that the formula reads.</summary>
    internal IReadOnlyList<MatrixKind> Matrices { get; }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>Whether it also depends on the frequency.</summary>
    public bool IsSpectrum => this == JointDos || this == OpticalConductivity;

    /// <summary>The quantity with a name, in any case.</summary>
    /// <exception cref="InputException">There is none. The message suggests the nearest.</exception>
    public static Quantity Parse(string name) => Spelling.Find(name, All, quantity => quantity.Name, "quantity");
}
