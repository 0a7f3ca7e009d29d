using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the magnetisation that a current induces.
public sealed partial class Quantity
{
    /// <summary>The orbital gyrotropic tensor K, in A, from the Fermi sea.</summary>
    public static Quantity GyrotropicOrbital { get; } = new(
        "gyrotropic_korb", "orbital gyrotropic tensor K", PhysicalUnit.PerVolume("A"), TensorType.Gyrotropic,
        BandProperties, (op, c) => OrbitalMagnetism.Gyrotropic(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "K_{ab}^{'orb'}", Calculators = ["GME_orb_FermiSea"] };

    /// <summary>The orbital gyrotropic tensor K, in A, from the Fermi surface.</summary>
    public static Quantity GyrotropicOrbitalSurface { get; } = new(
        "gyrotropic_korb_fsurf", "orbital gyrotropic tensor K, Fermi surface", PhysicalUnit.PerVolume("A"),
        TensorType.Gyrotropic, BandProperties, (op, c) => OrbitalMagnetism.GyrotropicOnSurface(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "K_{ab}^{'orb'}", Calculators = ["GME_orb_FermiSurf"] };

    /// <summary>The spin gyrotropic tensor K, in A, from the Fermi sea.</summary>
    public static Quantity GyrotropicSpin { get; } = new(
        "gyrotropic_kspin", "spin gyrotropic tensor K", PhysicalUnit.PerVolume("A"), TensorType.Gyrotropic,
        BandProperties, (op, c) => SpinMagnetism.Gyrotropic(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "K_{ab}^{'spin'}", Calculators = ["GME_spin_FermiSea"] };

    /// <summary>The spin gyrotropic tensor K, in A, from the Fermi surface.</summary>
    public static Quantity GyrotropicSpinSurface { get; } = new(
        "gyrotropic_kspin_fsurf", "spin gyrotropic tensor K, Fermi surface", PhysicalUnit.PerVolume("A"),
        TensorType.Gyrotropic, BandProperties, (op, c) => SpinMagnetism.GyrotropicOnSurface(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "K_{ab}^{'spin'}", Calculators = ["GME_spin_FermiSurf"] };

    /// <summary>The orbital part of α in M_b = α_ab E_a, for 1 fs, in S.</summary>
    public static Quantity EdelsteinOrbital { get; } = new(
        "edelstein_orb", "orbital Edelstein effect for 1 fs", PhysicalUnit.PerVolume("S"), TensorType.Gyrotropic,
        BandProperties, (op, c) => EdelsteinEffect.Orbital(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "α_{ab}^{'orb'}" };

    /// <summary>The spin part of α in M_b = α_ab E_a, for 1 fs, in S.</summary>
    public static Quantity EdelsteinSpin { get; } = new(
        "edelstein_spin", "spin Edelstein effect for 1 fs", PhysicalUnit.PerVolume("S"), TensorType.Gyrotropic,
        BandProperties, (op, c) => EdelsteinEffect.Spin(op, c[0], c[1]))
    { Subject = Subject.Magnetoelectric, Notation = "α_{ab}^{'spin'}" };
}
