using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the states and their magnetic moments.
public sealed partial class Quantity
{
    /// <summary>The number of occupied states in a cell.</summary>
    public static Quantity CumulativeDos { get; } = new(
        "cumdos", "cumulative density of states", PhysicalUnit.PerCell("states/cell"), TensorType.Scalar,
        BandProperties, (op, _) => DensityOfStates.Cumulative(op))
    { Subject = Subject.States, Notation = "N", Calculators = ["CumDOS"], IsProjectable = true };

    /// <summary>The density of states, in states/(eV cell).</summary>
    public static Quantity Dos { get; } = new(
        "dos", "density of states", PhysicalUnit.PerCell("states/(eV cell)"), TensorType.Scalar,
        BandProperties, (op, _) => DensityOfStates.AtLevel(op))
    { Subject = Subject.States, Notation = "'DOS'", Calculators = ["DOS"], IsProjectable = true };

    /// <summary>The density of states weighted by ⟨σ⟩: up less down along each axis, in states/(eV cell).</summary>
    public static Quantity SpinDos { get; } = new(
        "dos_spin", "spin density of states", Dos.PhysicalUnit, TensorType.Magnetic, BandProperties,
        (op, c) => DensityOfStates.OfSpin(op, c[0]))
    { Subject = Subject.States, Notation = "'DOS'_{a}", IsProjectable = true };

    /// <summary>The density of states with spin up along z, in states/(eV cell).</summary>
    public static Quantity DosUp { get; } = DosOfOneSpin("up", 1);

    /// <summary>The density of states with spin down along z, in states/(eV cell).</summary>
    public static Quantity DosDown { get; } = DosOfOneSpin("down", -1);

    /// <summary>The sum of ⟨σ⟩ over the occupied states of a cell.</summary>
    public static Quantity Spin { get; } = new(
        "spin", "spin polarisation", PhysicalUnit.PerCell("<sigma>/cell"), TensorType.Magnetic,
        BandProperties, (op, c) => SpinMagnetism.Polarization(op, c[0]))
    { Subject = Subject.States, Notation = "s_{a}", Calculators = ["Spin"], IsProjectable = true };

    /// <summary>The orbital magnetisation, in Bohr magnetons a cell.</summary>
    public static Quantity OrbitalMagnetization { get; } = new(
        "morb", "orbital magnetisation", PhysicalUnit.PerCell("mu_B/cell"), TensorType.Magnetic,
        BandProperties, (op, c) => OrbitalMagnetism.Magnetization(op, c[0]))
    { Subject = Subject.States, Notation = "M_{a}^{'orb'}", Calculators = ["Morb"] };

    /// <summary>It is no tensor, so it is derived from two that are, after they have been symmetrised.</summary>
    private static Quantity DosOfOneSpin(string word, int sign) => new(
        $"dos_{word}", $"density of states with spin {word}", Dos.PhysicalUnit, TensorType.Scalar, BandProperties,
        (op, _) => DensityOfStates.OfOneSpin(op, sign))
    {
        Subject = Subject.States,
        Notation = sign > 0 ? "'DOS'_{↑}" : "'DOS'_{↓}",
        IsProjectable = true,
        Derivation = new(() => [Dos, SpinDos], of => [(of.Tensors[0][0] + sign * of.Tensors[1][2]) / 2]),
    };
}
