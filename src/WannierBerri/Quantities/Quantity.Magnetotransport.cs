using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the currents that are linear in a magnetic field.
public sealed partial class Quantity
{
    /// <summary>The Lorentz force's σ_cu, which adds σ_cu B_u to the Hall vector, for 1 fs, in S/(m T).</summary>
    public static Quantity ClassicalHall { get; } = new(
        "classical_hall", "classical Hall conductivity for 1 fs", PhysicalUnit.ConductivityPerTesla,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties, (op, c) => FieldHallEffect.Classical(op, c[0], c[1]))
    { Subject = Subject.Magnetotransport, Notation = "∂σ_{ab}/∂B_{c}", Calculators = ["Hall_classic_FermiSea"] };

    /// <summary>The same as <see cref="ClassicalHall"/>, from the Fermi surface.</summary>
    public static Quantity ClassicalHallSurface { get; } = new(
        "classical_hall_fsurf", "classical Hall conductivity for 1 fs, Fermi surface",
        PhysicalUnit.ConductivityPerTesla, TensorType.Even(2).SymmetricIn("ba"),
        BandProperties, (op, c) => FieldHallEffect.ClassicalOnSurface(op, c[0], c[1]))
    { Subject = Subject.Magnetotransport, Notation = "∂σ_{ab}/∂B_{c}", Calculators = ["Hall_classic_FermiSurf"] };

    /// <summary>The change of <see cref="Ahc"/> by the Zeeman energy of the spin, in S/(m T).</summary>
    public static Quantity AhcZeemanSpin { get; } = new(
        "ahc_zeeman_spin", "spin Zeeman term of the Hall conductivity", PhysicalUnit.ConductivityPerTesla,
        TensorType.Even(2), Itself, (op, c) => FieldHallEffect.SpinZeeman(op, c[0], c[1]))
    { Subject = Subject.Magnetotransport, Notation = "∂σ_{ab}/∂B_{c}", Calculators = ["AHC_Zeeman_spin"] };

    /// <summary>The change of <see cref="Ahc"/> by the orbital Zeeman energy, in S/(m T).</summary>
    public static Quantity AhcZeemanOrbital { get; } = new(
        "ahc_zeeman_orb", "orbital Zeeman term of the Hall conductivity", PhysicalUnit.ConductivityPerTesla,
        TensorType.Even(2), Itself, (op, c) => FieldHallEffect.OrbitalZeeman(op, c[0], c[1]))
    { Subject = Subject.Magnetotransport, Notation = "∂σ_{ab}/∂B_{c}", Calculators = ["AHC_Zeeman_orb"] };

    /// <summary>The Berry curvature's part of σ in j_a = σ_abcu E_b E_c B_u, for 1 fs, in A/(V² T).</summary>
    public static Quantity MagnetochiralBerry { get; } = new(
        "emcha_berry", "magnetochiral anisotropy for 1 fs, Berry term", PhysicalUnit.NonlinearConductivityPerTesla,
        Magnetochiral, BandProperties, (op, c) => MagnetochiralAnisotropy.Berry(op, c[0], c[1], c[2], c[3]))
    { Subject = Subject.Magnetotransport, Notation = "σ_{abcd}", Calculators = ["eMChA_FermiSurf"] };

    /// <summary>The spin moment's part of σ in j_a = σ_abcu E_b E_c B_u, for 1 fs, in A/(V² T).</summary>
    public static Quantity MagnetochiralSpin { get; } = new(
        "emcha_spin", "magnetochiral anisotropy for 1 fs, spin term", PhysicalUnit.NonlinearConductivityPerTesla,
        Magnetochiral, BandProperties, (op, c) => MagnetochiralAnisotropy.Spin(op, c[0], c[1], c[2], c[3]))
    { Subject = Subject.Magnetotransport, Notation = "σ_{abcd}", Calculators = ["NLDrude_Zeeman_spin"] };

    /// <summary>The orbital moment's part of σ in j_a = σ_abcu E_b E_c B_u, for 1 fs, in A/(V² T).</summary>
    public static Quantity MagnetochiralOrbital { get; } = new(
        "emcha_orb", "magnetochiral anisotropy for 1 fs, orbital term", PhysicalUnit.NonlinearConductivityPerTesla,
        Magnetochiral, BandProperties, (op, c) => MagnetochiralAnisotropy.Orbital(op, c[0], c[1], c[2], c[3]))
    { Subject = Subject.Magnetotransport, Notation = "σ_{abcd}", Calculators = ["NLDrude_Zeeman_orb"] };

    // The properties of the bands determine these terms: in a multiplet that extends over the zone, w and M are
    // multiples of the unit matrix, so only the traces of Ω and m enter.
    private static TensorType Magnetochiral =>
        new TensorType(4, OddUnderTimeReversal: false, OddUnderInversion: true).SymmetricIn("acbd");
}
