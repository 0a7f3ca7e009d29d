using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the responses to light.
public sealed partial class Quantity
{
    /// <summary>The interband optical conductivity, as Re and Im of each component, in S/m.</summary>
    public static Quantity OpticalConductivity { get; } = new(
        "optical_conductivity", "interband optical conductivity", PhysicalUnit.Conductivity,
        TensorType.Even(2) with { IsComplex = true, TimeReversedOrder = "ba" },
        Itself, (op, c) => OpticalConduction.Conductivity(op, c[0], c[1], c.IsImaginary))
    { Subject = Subject.Light, Notation = "σ_{ab}", Calculators = ["OpticalConductivity"] };

    /// <summary>The joint density of states, in 1/(eV cell).</summary>
    public static Quantity JointDos { get; } = new(
        "jdos", "joint density of states", PhysicalUnit.PerCell("1/(eV cell)"), TensorType.Scalar,
        BandProperties, (_, _) => DensityOfStates.Joint())
    { Subject = Subject.Light, Notation = "'JDOS'", Calculators = ["JDOS"] };

    /// <summary>The injection current σ_abc for 1 fs, as Re and Im of each component, in A/V².</summary>
    public static Quantity InjectionCurrent { get; } = new(
        "injection_current", "injection current for 1 fs", PhysicalUnit.NonlinearConductivity,
        OddSpectrum("acb") with { IndexSymmetries = [new("acb", Conjugates: true)] },
        Itself, (op, c) => Photocurrents.Injection(op, c[0], c[1], c[2], c.IsImaginary))
    { Subject = Subject.Light, Notation = "σ_{abc}", Calculators = ["InjectionCurrent"] };

    /// <summary>The shift current σ_abc in j_a = 2 σ_abc E_b E_c*, in A/V².</summary>
    public static Quantity ShiftCurrent { get; } = new(
        "shift_current", "shift current", PhysicalUnit.NonlinearConductivity,
        new TensorType(3, OddUnderTimeReversal: false, OddUnderInversion: true).SymmetricIn("acb"),
        BandProperties, (op, c) => Photocurrents.Shift(op, c[0], c[1], c[2]))
    {
        Subject = Subject.Light,
        Notation = "σ_{abc}",
        Calculators = ["ShiftCurrent"],
        CheckedThrough = InjectionCurrent,
        Remark = "shift_current has the sign of electrons of charge -e, the opposite of WannierBerri and postw90.x.",
    };

    /// <summary>
    /// The spin Hall conductivity against the frequency, as Re and Im for each current, field and spin, in (ħ/e) S/m.
    /// </summary>
    public static Quantity SpinHallSpectrum { get; } = new(
        "shc_spectrum", "spin Hall conductivity against frequency", PhysicalUnit.SpinConductivity,
        TensorType.Even(3) with { IsComplex = true },
        Itself, (op, c) => Formulas.SpinHallSpectrum.Conductivity(op, c[0], c[1], c[2], c.IsImaginary))
    { Subject = Subject.Light, Notation = "σ_{ab}^{c}", Calculators = ["SHC"] };

    /// <summary>The orbital part of σ_abc in σ_ab(ω, q) = σ_ab + σ_abc q_c, as Re and Im, in S.</summary>
    public static Quantity SpatialDispersion { get; } = new(
        "spatial_dispersion", "spatial dispersion and optical activity", DispersionUnit, OddSpectrum("bac"),
        Itself, (op, c) => Formulas.SpatialDispersion.Orbital(op, c[0], c[1], c[2], c.IsImaginary))
    { Subject = Subject.Light, Notation = "σ_{abc}", Calculators = ["SDCT", "SDCT_sym", "SDCT_asym"] };

    /// <summary>The spin part, which adds to <see cref="SpatialDispersion"/>, in S.</summary>
    public static Quantity SpatialDispersionSpin { get; } = new(
        "spatial_dispersion_spin", "spatial dispersion, spin part", DispersionUnit, OddSpectrum("bac"),
        Itself, (op, c) => Formulas.SpatialDispersion.Spin(op, c[0], c[1], c[2], c.IsImaginary))
    { Subject = Subject.Light, Notation = "σ_{abc}^{'spin'}" };

    /// <summary>χ_abc in P_a(2ω) = ε₀ χ_abc E_b E_c for an insulator, as Re and Im, in m/V.</summary>
    public static Quantity SecondHarmonic { get; } = new(
        "second_harmonic", "second-harmonic susceptibility",
        new("m/V", new("m^2/V", Constants.Angstrom), new("pm/V", 1e12)),
        new TensorType(3, OddUnderTimeReversal: false, OddUnderInversion: true) { IsComplex = true }.SymmetricIn("acb"),
        Itself, (op, c) => Formulas.SecondHarmonic.Susceptibility(op, c[0], c[1], c[2], c.IsImaginary))
    { Subject = Subject.Light, Notation = "χ_{abc}^{(2)}", FollowsTimeReversal = false, IsForInsulators = true };

    private static PhysicalUnit DispersionUnit => new("S", new("S m", Constants.Angstrom));

    /// <summary>A complex tensor that inversion negates, and that time reversal negates and reorders.</summary>
    private static TensorType OddSpectrum(string reversedOrder) =>
        new(3, OddUnderTimeReversal: true, OddUnderInversion: true)
        {
            IsComplex = true,
            TimeReversedOrder = reversedOrder,
        };
}
