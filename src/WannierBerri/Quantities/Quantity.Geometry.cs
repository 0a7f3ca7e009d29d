using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;
using static WannierBerri.Quantities.SymmetryEvidence;

namespace WannierBerri;

// The declarations of the quantum metric and its moments.
public sealed partial class Quantity
{
    /// <summary>The quantum metric of the occupied bands, for each volume, in 1/Å.</summary>
    public static Quantity QuantumMetric { get; } = new(
        "quantum_metric", "quantum metric", new("1/Ang", Sheet: new("1", 1)), TensorType.Even(2).SymmetricIn("ba"),
        Itself, (op, c) => QuantumGeometry.Metric(op, c[0], c[1]))
    { Subject = Subject.Geometry, Notation = "g_{ab}", Calculators = ["QuantumMetric_FermiSea"] };

    /// <summary>The velocity times the quantum metric on the Fermi surface, which has no unit.</summary>
    public static Quantity QuantumMetricDipoleSurface { get; } = new(
        "quantum_metric_dipole_fsurf", "quantum metric dipole, Fermi surface", PhysicalUnit.PerVolume("1"),
        TensorType.Odd(3).SymmetricIn("acb"), Itself, (op, c) => QuantumGeometry.Dipole(op, c[0], c[1], c[2]))
    { Subject = Subject.Geometry, Notation = "⟨v_{a}g_{bc}⟩" };

    /// <summary>The velocity times the gradient of the quantum metric on the Fermi surface, in Å.</summary>
    public static Quantity QuantumMetricQuadrupoleSurface { get; } = new(
        "quantum_metric_quadrupole_fsurf", "quantum metric quadrupole, Fermi surface",
        new("Ang", Sheet: new("Ang^2", 1)), TensorType.Even(4).SymmetricIn("abdc"),
        Itself, (op, c) => QuantumGeometry.Quadrupole(op, c[0], c[1], c[2], c[3]))
    { Subject = Subject.Geometry, Notation = "⟨v_{a}∂_{b}g_{cd}⟩", Calculators = ["QuantumMetric_Vel_DQ"] };
}
