using WannierBerri.Formulas;

namespace WannierBerri.Quantities;

/// <summary>The unit of a quantity's tables, and the other units in which a summary or a picture quotes it.</summary>
/// <param name="Name">The unit in ASCII. A pure number has "1".</param>
/// <param name="Sheet">
/// The unit for one layer of a two-dimensional crystal. Its factor applies to the value times the height of the cell
/// in Å. Null if the value does not depend on that height.
/// </param>
/// <param name="Customary">The unit that papers use, if that is another.</param>
internal sealed record PhysicalUnit(string Name, UnitConversion? Sheet, UnitConversion? Customary = null)
{
    public static PhysicalUnit Conductivity { get; } =
        new("S/m", new("e^2/h", Constants.Angstrom / Constants.ConductanceQuantum), new("S/cm", 0.01));

    public static PhysicalUnit SpinConductivity { get; } =
        new("(hbar/e) S/m", new("e/2π", Constants.Angstrom / Constants.ConductanceQuantum), new("(hbar/e) S/cm", 0.01));

    public static PhysicalUnit ThermoelectricConductivity { get; } = new("A/(m K)", new("A/K", Constants.Angstrom));

    public static PhysicalUnit SpinThermoelectricConductivity { get; } =
        new("(hbar/e) A/(m K)", new("(hbar/e) A/K", Constants.Angstrom));

    public static PhysicalUnit ConductivityPerTesla { get; } =
        new("S/(m T)", new("S/T", Constants.Angstrom), new("S/(cm T)", 0.01));

    public static PhysicalUnit NonlinearConductivity { get; } =
        new("A/V^2", new("A m/V^2", Constants.Angstrom), new("uA/V^2", 1e6));

    public static PhysicalUnit NonlinearConductivityPerTesla { get; } =
        new("A/(V^2 T)", new("A m/(V^2 T)", Constants.Angstrom));

    /// <summary>The unit of a sum over one cell.</summary>
    public static PhysicalUnit PerCell(string name) => new(name, Sheet: null);

    /// <summary>The unit of a density, which a sheet has times Å.</summary>
    public static PhysicalUnit PerVolume(string name) => new(name, new(name == "1" ? "Ang" : $"{name} Ang", 1));
}

/// <summary>Another unit, and the factor that converts a value to it.</summary>
internal sealed record UnitConversion(string Name, double Factor);
