using WannierBerri.Algebra;
using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri;

// The declaration of each property of a band. docs/quantities.md has the formulas.
public sealed partial class BandQuantity
{
    /// <summary>The energy, in eV.</summary>
    public static BandQuantity Energy { get; } = new(
        "energy", "band energy", "eV", TensorType.Scalar, scale: null, (op, _) => op.ShiftedEnergy)
    { Subject = Subject.Dispersion, Notation = "E", Calculators = ["Energy"] };

    /// <summary>The gradient of the energy, in eV Å.</summary>
    public static BandQuantity Velocity { get; } = new(
        "velocity", "band velocity", "eV Ang", TensorType.Odd(1), scale: null, (_, c) => BandMatrix.V(c[0]))
    { Subject = Subject.Dispersion, Notation = "ħv_{a}", Calculators = ["Velocity"] };

    /// <summary>The Berry curvature, in Å².</summary>
    public static BandQuantity BerryCurvature { get; } = new(
        "berry", "Berry curvature", "Ang^2", TensorType.Magnetic,
        BandScale.Geometric(2), (op, c) => Formulas.BerryCurvature.OfMultiplet(op, c[0]))
    { Subject = Subject.Geometry, Notation = "Ω_{a}", Calculators = ["BerryCurvature"] };

    /// <summary>The orbital magnetic moment, in Bohr magnetons.</summary>
    public static BandQuantity OrbitalMoment { get; } = new(
        "morb", "orbital moment", "mu_B", TensorType.Magnetic,
        new(0, (speed, gap) => 2 * Constants.OrbitalMoment * speed * speed / gap, Represents: MatrixKind.C),
        (op, c) => -Constants.OrbitalMoment * OrbitalMagnetism.Moment(op, c[0]))
    { Subject = Subject.Moments, Notation = "m_{a}^{'orb'}", Calculators = ["OrbitalMoment"] };

    /// <summary>The expectation of the Pauli matrices.</summary>
    public static BandQuantity Spin { get; } = new(
        "spin", "spin", "<sigma>", TensorType.Magnetic,
        BandScale.Geometric(0) with { Represents = MatrixKind.S }, (_, c) => Operators.S(c[0]))
    { Subject = Subject.Moments, Notation = "⟨σ_{a}⟩", Calculators = ["Spin"] };

    /// <summary>The second derivatives of the energy, in eV Å². They are ħ² times the inverse mass.</summary>
    public static BandQuantity InverseMass { get; } = new(
        "inverse_mass", "inverse effective mass", "eV Ang^2", TensorType.Even(2).SymmetricIn("ba"),
        scale: null, (_, c) => Operators.M(c[1], c[0]))
    { Subject = Subject.Dispersion, Notation = "∂_{a}∂_{b}E", Calculators = ["InvMass"] };

    /// <summary>The third derivatives of the energy, in eV Å³.</summary>
    public static BandQuantity InverseMassGradient { get; } = new(
        "inverse_mass_gradient", "gradient of the inverse effective mass", "eV Ang^3",
        TensorType.Odd(3).SymmetricIn("bac").SymmetricIn("acb"),
        scale: null, (_, c) => Operators.M(c[2], c[1]).Derivative(c[0]))
    { Subject = Subject.Dispersion, Notation = "∂_{a}∂_{b}∂_{c}E", Calculators = ["Der3E"] };

    /// <summary>∂_a Ω_b, in Å³.</summary>
    public static BandQuantity BerryCurvatureGradient { get; } =
        DerivativeOf(BerryCurvature, order: 1, "Ang^3", "DerBerryCurvature");

    /// <summary>∂_a ∂_b Ω_c, in Å⁴.</summary>
    public static BandQuantity BerryCurvatureHessian { get; } =
        DerivativeOf(BerryCurvature, order: 2, "Ang^4", "Der2BerryCurvature");

    /// <summary>The spin Berry curvature, indexed by current, field and spin, in Å².</summary>
    public static BandQuantity SpinBerryCurvature { get; } = new(
        "spin_berry", "spin Berry curvature", "Ang^2", TensorType.Even(3),
        BandScale.Geometric(2), (op, c) => SpinHallEffect.Curvature(op, c[0], c[1], c[2]))
    { Subject = Subject.Geometry, Notation = "Ω_{ab}^{c}", Calculators = ["SpinBerry"] };

    /// <summary>The quantum metric, in Å².</summary>
    public static BandQuantity QuantumMetric { get; } = new(
        "quantum_metric", "quantum metric", "Ang^2", TensorType.Even(2).SymmetricIn("ba"),
        BandScale.Geometric(2), (op, c) => QuantumGeometry.OfMultiplet(op, c[0], c[1]))
    { Subject = Subject.Geometry, Notation = "g_{ab}" };

    /// <summary>∂_a of the component b of the orbital moment, in μ_B Å.</summary>
    public static BandQuantity OrbitalMomentGradient { get; } =
        DerivativeOf(OrbitalMoment, order: 1, "mu_B Ang", "DerOrbitalMoment", SmoothMoment);

    /// <summary>∂_a ∂_b of the component c of the orbital moment, in μ_B Å².</summary>
    public static BandQuantity OrbitalMomentHessian { get; } =
        DerivativeOf(OrbitalMoment, order: 2, "mu_B Ang^2", "Der2OrbitalMoment", SmoothMoment);

    /// <summary>∂_a ⟨σ_b⟩, in Å.</summary>
    public static BandQuantity SpinGradient { get; } = DerivativeOf(Spin, order: 1, "Ang", "DerSpin");

    /// <summary>∂_a ∂_b ⟨σ_c⟩, in Å².</summary>
    public static BandQuantity SpinHessian { get; } = DerivativeOf(Spin, order: 2, "Ang^2", "Der2Spin");

    /// <summary>
    /// The weight of a band on Wannier functions, which <see cref="OnFunctions"/> chooses. On all, 1.
    /// </summary>
    public static BandQuantity Weight { get; } = new(
        "weight", "weight on some functions, as in weight@0-4+7", "1", TensorType.Scalar, scale: null, (op, _) => op.P)
    { Subject = Subject.Dispersion, Notation = "P" };

    private static BandMatrix SmoothMoment(Operators op, TensorComponent c) =>
        -Constants.OrbitalMoment * OrbitalMagnetism.SmoothMoment(op, c[0]);

    /// <summary>Declares the gradient or the Hessian of a quantity. The derivatives are its first indices.</summary>
    private static BandQuantity DerivativeOf(
        BandQuantity value, int order, string unit, string calculator,
        Func<Operators, TensorComponent, BandMatrix>? smoothFormula = null)
    {
        string WithIndex(char index) => value.Notation.Replace("{a}", $"{{{index}}}", StringComparison.Ordinal);
        var (word, notation, tensor) = order == 1
            ? ("gradient", "∂_{a}" + WithIndex('b'), value.Tensor.Gradient())
            : ("Hessian", "∂_{a}∂_{b}" + WithIndex('c'), value.Tensor.Gradient().Gradient().SymmetricIn("bac"));
        BandMatrix Formula(Operators op, TensorComponent c) => c.Axes[..order].Aggregate(
            (smoothFormula ?? value.formula)(op, c with { Axes = c.Axes[order..] }), (x, axis) => x.Derivative(axis));
        return new(
            $"{value.Name}_{word.ToLowerInvariant()}", $"{word} of the {value.Description}", unit, tensor,
            scale: null, Formula)
        { Subject = value.Subject, Notation = notation, Calculators = [calculator], Origin = value };
    }
}
