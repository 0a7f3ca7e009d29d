using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the currents that are linear in an electric field or a temperature gradient.
public sealed partial class Quantity
{
    /// <summary>The anomalous Hall conductivity (σ_yz, σ_zx, σ_xy), in S/m.</summary>
    public static Quantity Ahc { get; } = new(
        "ahc", "anomalous Hall conductivity", PhysicalUnit.Conductivity, TensorType.Magnetic,
        BandProperties, (op, c) => BerryCurvature.Hall(op, c[0]))
    { Subject = Subject.Transport, Notation = "σ_{ab}", Calculators = ["AHC"], Symbols = ["σ_yz", "σ_zx", "σ_xy"] };

    /// <summary>The anomalous Nernst conductivity (α_yz, α_zx, α_xy), in A/(m K). It needs a temperature.</summary>
    public static Quantity Nernst { get; } = new(
        "nernst", "anomalous Nernst conductivity", PhysicalUnit.ThermoelectricConductivity, TensorType.Magnetic,
        BandProperties, (op, c) => BerryCurvature.Nernst(op, c[0]))
    { Subject = Subject.Transport, Notation = "α_{ab}", Symbols = ["α_yz", "α_zx", "α_xy"] };

    /// <summary>The static spin Hall conductivity, indexed by current, field and spin, in (ħ/e) S/m.</summary>
    public static Quantity SpinHall { get; } = new(
        "shc", "spin Hall conductivity", PhysicalUnit.SpinConductivity, TensorType.Even(3),
        Itself, (op, c) => SpinHallEffect.Conductivity(op, c[0], c[1], c[2]))
    { Subject = Subject.Transport, Notation = "σ_{ab}^{c}", Calculators = ["SHC"] };

    /// <summary>The Ohmic conductivity for 1 fs, in S/m, from the Fermi sea.</summary>
    public static Quantity OhmicConductivity { get; } = new(
        "conductivity_ohmic", "Ohmic conductivity for 1 fs", PhysicalUnit.Conductivity,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties, (op, c) => OhmicConduction.OfSea(op, c[0], c[1]))
    { Subject = Subject.Transport, Notation = "σ_{ab}", Calculators = ["Ohmic_FermiSea"] };

    /// <summary>The Ohmic conductivity for 1 fs, in S/m, from the Fermi surface.</summary>
    public static Quantity OhmicConductivitySurface { get; } = new(
        "conductivity_ohmic_fsurf", "Ohmic conductivity for 1 fs, Fermi surface", PhysicalUnit.Conductivity,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties, (op, c) => OhmicConduction.OnSurface(op, c[0], c[1]))
    { Subject = Subject.Transport, Notation = "σ_{ab}", Calculators = ["Ohmic_FermiSurf"] };

    /// <summary>
    /// The spin Nernst conductivity, indexed by current, gradient and spin, in (ħ/e) A/(m K). It needs a temperature.
    /// </summary>
    public static Quantity SpinNernst { get; } = new(
        "spin_nernst", "spin Nernst conductivity", PhysicalUnit.SpinThermoelectricConductivity, TensorType.Even(3),
        Itself, (op, c) => SpinHallEffect.Nernst(op, c[0], c[1], c[2]))
    { Subject = Subject.Transport, Notation = "α_{ab}^{c}" };
}
