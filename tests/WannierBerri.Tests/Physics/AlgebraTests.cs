using WannierBerri.Algebra;
using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Quantities;

namespace WannierBerri.Tests.Physics;

/// <summary>
/// Derivatives of higher order, weightings and index symmetries, on quantities declared for the test.
/// </summary>
public sealed class AlgebraTests
{
    private static readonly WannierModel Model = TestModels.Random(4);

    public static TheoryData<string> Differentiable => ["energy", "velocity", "berry", "morb", "spin"];

    [Theory]
    [MemberData(nameof(Differentiable))]
    public void SecondDerivativesEqualDifferencesOfFirstOnes(string name)
    {
        const double Step = 1e-5;
        BandQuantity gradient = DerivativeOf(name, 1), hessian = DerivativeOf(name, 2);
        var k = Model.Lattice.WaveVector(Engine.RandomPoints(1)[0]);
        double[] At(BandQuantity quantity, CartesianVector shift) =>
            Engine.Table(Model, quantity, Model.Lattice.ReduceWaveVector(k + shift))[0];
        CartesianVector[] steps = [new(Step, 0, 0), new(0, Step, 0), new(0, 0, Step)];
        double[][] slopes = Array.ConvertAll(steps, step =>
            At(gradient, step).Zip(At(gradient, -1 * step), (x, y) => (x - y) / (2 * Step)).ToArray());

        Engine.AssertClose(
            Enumerable.Range(0, 9 * Model.FunctionCount).Select(i => slopes[i / 3 % 3][i / 9 * 3 + i % 3]),
            At(hessian, default), 1e-5, name);
    }

    /// <summary>The trace over two bands that cross is smooth, though each band's own value is not.</summary>
    [Theory]
    [MemberData(nameof(Differentiable))]
    public void SecondDerivativesAtACrossingEqualThoseOfTheSmoothTrace(string name)
    {
        const double Step = 3e-4;
        var model = DegeneracyTests.Mixed(copies: 2, seed: 1, crossing: true);
        var (value, hessian) = (Declare($"{name}_z", 0, (op, _) => MatrixOf(name, op)), DerivativeOf(name, 2));

        double Sum(double x) =>
            Engine.Table(model, value, model.Lattice.ReduceWaveVector(new(x, 0, 0)))[0][..2].Sum();
        double[] analytic = Engine.Table(model, hessian, default(ReducedVector))[0];
        Assert.All(analytic, x => Assert.True(double.IsFinite(x)));
        Engine.AssertClose(
            Engine.Table(DegeneracyTests.Mixed(copies: 2, seed: 2, crossing: true), hessian, default(ReducedVector))[0],
            analytic, 1e-7, name);
        // The moment of a multiplet is not the sum of its bands' moments, so it has no smooth trace to compare with.
        if (name != "morb")
            Engine.AssertClose(
                [(Sum(Step) + Sum(-Step) - 2 * Sum(0)) / (Step * Step)], [analytic[0] + analytic[9]], 1e-2, name);
    }

    [Theory]
    [InlineData(0, 2, false)]
    [InlineData(0, 3, false)]
    [InlineData(1, 2, true)]
    [InlineData(2, 0, false)]
    [InlineData(2, 1, true)]
    public void AWeightingIsTheIntegralThatDefinesIt(int derivative, int power, bool timesLevel)
    {
        const double Temperature = 2000, Mu = 0.3, KT = Si.Boltzmann * Temperature, Step = 1e-3;
        var quantity = new Quantity(
            $"count_{derivative}{power}", "", PhysicalUnit.PerCell("1"), TensorType.Scalar, SymmetryEvidence.Itself,
            (_, _) => [new(new FermiWeighting(derivative, power, timesLevel), 1, Trace.Of(BandMatrix.Identity))]);
        var points = Engine.RandomPoints(5);
        double Window(double ε) => Math.Pow((ε - Mu) / KT, power) * (timesLevel ? ε : 1)
            / (4 * KT * Math.Pow(Math.Cosh((ε - Mu) / KT / 2), 2));
        double Weight(double e) => derivative switch
        {
            0 => Enumerable.Range(0, 12_000).Sum(i => Window(e + (i + 0.5) * Step) * Step),
            1 => Window(e),
            _ => (Window(e - 1e-5) - Window(e + 1e-5)) / 2e-5,
        };

        // The interpolation between the nodes of the scan is exact to the sixth order, and f″ varies the fastest.
        Engine.AssertClose(
            [Engine.Table(Model, BandQuantity.Energy, points).SelectMany(row => row).Sum(Weight) / points.Length],
            Engine.Mean(Model, quantity, new(EnergyRange.At(Mu), Temperature), points),
            derivative < 2 ? 1e-5 : 5e-5);
    }

    [Fact]
    public void IndexSymmetriesLeaveOnlyTheIndependentComponents()
    {
        static int Count(TensorType type) =>
            Enumerable.Range(0, type.Components).Count(i => type.Independent(i) == (i, 1));
        Assert.Equal(10, Count(TensorType.Even(3).SymmetricIn("bac").SymmetricIn("acb")));
        Assert.Equal(9, Count(TensorType.Even(3) with { IndexSymmetries = [new("bac", Sign: -1)] }));
        var hermitian = TensorType.Even(2) with { IsComplex = true, IndexSymmetries = [new("ba", Conjugates: true)] };
        Assert.Equal(9, Count(hermitian));
        Assert.Equal((3, -1), hermitian.Independent(7));
        Assert.Equal(0, hermitian.Independent(1).Sign);
    }

    [Fact]
    public void EveryDeclaredIndexSymmetryHoldsForTheFormula()
    {
        WorkloadOptions options = new(EnergyRange.At(0), 2000, EnergyRange.At(1), Broadening.Lorentzian(0.3));
        var points = Engine.RandomPoints(3);
        foreach (var quantity in Quantity.All.Where(quantity => quantity.Tensor.IndexSymmetries.Count > 0))
        {
            Term[][]? terms = null;
            var unreduced = new Quantity(
                $"unreduced_{quantity}", "", quantity.PhysicalUnit, quantity.Tensor with { IndexSymmetries = [] },
                quantity.Evidence, (op, c) => (op == Operators.General ? quantity.UnreducedTerms(op)
                    : terms ??= quantity.UnreducedTerms(op))[quantity.Tensor.IndexOf(c)]);
            Engine.AssertClose(
                Engine.Mean(Model, unreduced, options, points), Engine.Mean(Model, quantity, options, points), 1e-9,
                quantity.Name);
        }

        var ohmic = new IntegralWorkload(Model, [Quantity.OhmicConductivity], options, CancellationToken.None);
        Assert.Equal(6, ohmic.Program.Parameters.SeaTraces);
    }

    [Fact]
    public void OneComponentShowsEveryMatrixThatAQuantityReads() => Assert.All(Quantity.All, quantity => Assert.Equal(
        Compiler.MatricesOf(
            quantity.Terms(Operators.General).SelectMany(terms => terms).Select(term => term.Trace).OfType<Trace>()),
        quantity.Matrices));

    /// <summary>The z component of a band's property, written with the matrix E so that it has derivatives.</summary>
    private static BandMatrix MatrixOf(string name, Operators op) => name switch
    {
        "energy" => BandMatrix.E,
        "velocity" => BandMatrix.V(2),
        "berry" => BerryCurvature.OfMultiplet(op, 2),
        "morb" => OrbitalMagnetism.OfMultiplet(op, 2) - BandMatrix.E * BerryCurvature.OfMultiplet(op, 2),
        _ => Operators.S(2),
    };

    private static BandQuantity DerivativeOf(string name, int order) => Declare(
        $"{name}_z_derivative{order}", order,
        (op, c) => c.Axes.Reverse().Aggregate(MatrixOf(name, op), (x, axis) => x.Derivative(axis)));

    private static BandQuantity Declare(string name, int rank, Func<Operators, TensorComponent, BandMatrix> formula) =>
        new(name, name, "1", TensorType.Even(rank), scale: null, formula);
}
