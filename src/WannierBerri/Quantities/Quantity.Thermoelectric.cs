using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the thermoelectric tensors at a constant relaxation time. All of them need a temperature.
public sealed partial class Quantity
{
    /// <summary>The Seebeck tensor S in E = S ∇T, in V/K.</summary>
    public static Quantity Seebeck { get; } = new(
        "seebeck", "Seebeck tensor", new("V/K", Sheet: null, new("uV/K", 1e6)), TensorType.Even(2), BandProperties,
        (op, c) => Thermoelectricity.Conductivity(op, c.Axes.Min(), c.Axes.Max()))
    {
        Subject = Subject.Thermoelectrics,
        Notation = "S_{ab}",
        Derivation = new(
            () => [OhmicConductivitySurface!, ThermoelectricConductivity!],
            of => Thermoelectricity.Seebeck(of.Tensors[0], of.Tensors[1], of.SheetNormal),
            "no band that conducts lies within about 160 kT of the Fermi level"),
    };

    /// <summary>The power factor Sᵀ σ S, in W/(m K²).</summary>
    public static Quantity PowerFactor { get; } = new(
        "power_factor", "power factor for 1 fs",
        new("W/(m K^2)", new("W/K^2", Constants.Angstrom), new("uW/(cm K^2)", 1e4)),
        TensorType.Even(2).SymmetricIn("ba"), BandProperties, (op, c) => Thermoelectricity.Conductivity(op, c[0], c[1]))
    {
        Subject = Subject.Thermoelectrics,
        Notation = "(S^{'T'}σS)_{ab}",
        Derivation = new(
            () => [OhmicConductivitySurface!, ThermoelectricConductivity!],
            of => Thermoelectricity.PowerFactor(of.Tensors[0], of.Tensors[1], of.SheetNormal)),
    };

    /// <summary>The thermal conductivity κ of the electrons when no electric current flows, in W/(m K).</summary>
    public static Quantity ThermalConductivity { get; } = new(
        "thermal_conductivity", "electronic thermal conductivity for 1 fs", HeatUnit,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties,
        (op, c) => Thermoelectricity.HeatConductivity(op, c[0], c[1]))
    {
        Subject = Subject.Thermoelectrics,
        Notation = "κ_{ab}",
        Derivation = new(
            () => [OhmicConductivitySurface!, ThermoelectricConductivity!, ZeroFieldThermalConductivity!],
            of => Thermoelectricity.ThermalConductivity(
                of.Tensors[0], of.Tensors[1], of.Tensors[2], of.Temperature, of.SheetNormal)),
    };

    /// <summary>α = σ S in j = σE − α∇T, in A/(m K).</summary>
    public static Quantity ThermoelectricConductivity { get; } = new(
        "thermoelectric_conductivity", "thermoelectric conductivity for 1 fs", PhysicalUnit.ThermoelectricConductivity,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties, (op, c) => Thermoelectricity.Conductivity(op, c[0], c[1]))
    { Subject = Subject.Thermoelectrics, Notation = "α_{ab}" };

    /// <summary>The thermal conductivity K of the electrons when there is no electric field, in W/(m K).</summary>
    public static Quantity ZeroFieldThermalConductivity { get; } = new(
        "thermal_conductivity_zero_field", "thermal conductivity without a field for 1 fs", HeatUnit,
        TensorType.Even(2).SymmetricIn("ba"), BandProperties,
        (op, c) => Thermoelectricity.HeatConductivity(op, c[0], c[1]))
    { Subject = Subject.Thermoelectrics, Notation = "K_{ab}" };

    private static PhysicalUnit HeatUnit => new("W/(m K)", new("W/K", Constants.Angstrom));
}
