using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the currents of second order in an electric field.
public sealed partial class Quantity
{
    /// <summary>The Berry curvature dipole, which has no unit, from the Fermi sea.</summary>
    public static Quantity BerryDipole { get; } = new(
        "berry_dipole", "Berry curvature dipole", PhysicalUnit.PerVolume("1"), TensorType.Gyrotropic,
        BandProperties, (op, c) => BerryCurvature.Dipole(op, c[0], c[1]))
    { Subject = Subject.NonlinearTransport, Notation = "D_{ab}", Calculators = ["BerryDipole_FermiSea"] };

    /// <summary>The Berry curvature dipole, which has no unit, from the Fermi surface.</summary>
    public static Quantity BerryDipoleSurface { get; } = new(
        "berry_dipole_fsurf", "Berry curvature dipole, Fermi surface", PhysicalUnit.PerVolume("1"),
        TensorType.Gyrotropic, BandProperties, (op, c) => BerryCurvature.DipoleOnSurface(op, c[0], c[1]))
    { Subject = Subject.NonlinearTransport, Notation = "D_{ab}", Calculators = ["BerryDipole_FermiSurf"] };

    /// <summary>χ in j_a = ε_abc E_b χ_dc E_d, for 1 fs, in A/V², from the Fermi sea.</summary>
    public static Quantity NonlinearHall { get; } = new(
        "nonlinear_hall", "nonlinear Hall conductivity for 1 fs", PhysicalUnit.NonlinearConductivity,
        TensorType.Gyrotropic, BandProperties, (op, c) => NonlinearConduction.Hall(op, c[0], c[1]))
    { Subject = Subject.NonlinearTransport, Notation = "χ_{ab}", Calculators = ["NLAHC_FermiSea"] };

    /// <summary>χ in j_a = ε_abc E_b χ_dc E_d, for 1 fs, in A/V², from the Fermi surface.</summary>
    public static Quantity NonlinearHallSurface { get; } = new(
        "nonlinear_hall_fsurf", "nonlinear Hall conductivity for 1 fs, Fermi surface",
        PhysicalUnit.NonlinearConductivity, TensorType.Gyrotropic,
        BandProperties, (op, c) => NonlinearConduction.HallOnSurface(op, c[0], c[1]))
    { Subject = Subject.NonlinearTransport, Notation = "χ_{ab}", Calculators = ["NLAHC_FermiSurf"] };

    /// <summary>The Drude part of σ in j_a = σ_abc E_b E_c, for 1 fs, in A/V², from the Fermi sea.</summary>
    public static Quantity NonlinearDrude { get; } = new(
        "nonlinear_drude", "nonlinear Drude conductivity for 1 fs", PhysicalUnit.NonlinearConductivity,
        TensorType.Odd(3).SymmetricIn("bac").SymmetricIn("acb"),
        BandProperties, (op, c) => NonlinearConduction.Drude(op, c[0], c[1], c[2]))
    {
        Subject = Subject.NonlinearTransport,
        Notation = "σ_{abc}",
        Calculators = ["NLDrude_FermiSea", "NLDrude_Fermider2"],
    };

    /// <summary>The Drude part of σ in j_a = σ_abc E_b E_c, for 1 fs, in A/V², from the Fermi surface.</summary>
    public static Quantity NonlinearDrudeSurface { get; } = new(
        "nonlinear_drude_fsurf", "nonlinear Drude conductivity for 1 fs, Fermi surface",
        PhysicalUnit.NonlinearConductivity, TensorType.Odd(3).SymmetricIn("bac"),
        BandProperties, (op, c) => NonlinearConduction.DrudeOnSurface(op, c[0], c[1], c[2]))
    { Subject = Subject.NonlinearTransport, Notation = "σ_{abc}", Calculators = ["NLDrude_FermiSurf"] };

    /// <summary>The part of σ in j_a = σ_abc E_b E_c that does not depend on scattering, in A/V².</summary>
    public static Quantity IntrinsicNonlinearHall { get; } = new(
        "intrinsic_nonlinear_hall", "intrinsic nonlinear Hall conductivity", PhysicalUnit.NonlinearConductivity,
        TensorType.Odd(3).SymmetricIn("acb"), Itself, (op, c) => NonlinearConduction.Intrinsic(op, c[0], c[1], c[2]))
    { Subject = Subject.NonlinearTransport, Notation = "σ_{abc}" };
}
