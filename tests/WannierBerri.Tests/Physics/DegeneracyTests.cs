using System.Numerics;
using WannierBerri.Models;
using WannierBerri.Quantities;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace WannierBerri.Tests.Physics;

/// <summary>
/// Where bands meet, an eigensolver may return any mixture of their states. No result may depend on which.
/// </summary>
public sealed class DegeneracyTests
{
    private static readonly WorkloadOptions Scan =
        new(EnergyRange.Linear(-0.7, 0.7, 4), 500, EnergyRange.Linear(0, 2, 5), Broadening.Lorentzian(0.3));

    /// <summary>Between these two bands the trace of the Fermi sea is 10¹⁰ times the result.</summary>
    [Fact]
    public void BandsJustTooFarApartToMergeCostNoDigits()
    {
        var model = SymmetricModel.Of(SymmetricModel.Hexagonal, SymmetricModel.Chiral);
        ReducedVector k = new(1.0 / 3, 1.0 / 3, 0.6);
        double[] energies = Engine.Table(model, BandQuantity.Energy, k)[0];
        Assert.InRange(energies[2] - energies[1], 1e-4, 2e-4);

        // Equivalent k-points differ by rounding alone.
        double[] At(int shift) => Engine.Mean(
            model, Quantity.GyrotropicOrbital, new(EnergyRange.Linear(-1, 1, 5), 500), k with { X1 = k.X1 + shift });
        for (int shift = 1; shift < 6; shift++)
            Engine.AssertClose(At(0), At(shift), 5e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void MixedCopiesOfACrystalGiveAMultipleOfEveryQuantity(int copies)
    {
        WannierModel one = Mixed(copies: 1, seed: 1), several = Mixed(copies, seed: 2);
        var points = Engine.RandomPoints(11);
        foreach (var quantity in Quantity.All.Except([Quantity.JointDos]))
            Engine.AssertClose(
                Engine.Mean(one, quantity, Scan, points).Select(x => copies * x),
                Engine.Mean(several, quantity, Scan, points), 1e-8, quantity.Name);
        foreach (var quantity in BandQuantity.All)
            Engine.AssertClose(
                Engine.Table(one, quantity, points).SelectMany(row => row.Chunk(quantity.Components.Count))
                    .SelectMany(band => Enumerable.Repeat(band, copies)).SelectMany(band => band),
                Engine.Table(several, quantity, points).SelectMany(row => row), 1e-8, quantity.Name);
    }

    [Fact]
    public void AtACrossingNothingDependsOnTheBasisOrOnTheNeighbouringLanes()
    {
        WannierModel a = Mixed(copies: 2, seed: 1, crossing: true), b = Mixed(copies: 2, seed: 2, crossing: true);
        ReducedVector[] others = Engine.RandomPoints(3);
        foreach (var quantity in Quantity.All)
        {
            double[] alone = Engine.Mean(a, quantity, Scan, default(ReducedVector)),
                rest = Engine.Mean(a, quantity, Scan, others);
            Engine.AssertClose(alone, Engine.Mean(b, quantity, Scan, default(ReducedVector)), 1e-8, quantity.Name);
            Engine.AssertClose(
                alone.Zip(rest, (x, y) => (x + 3 * y) / 4),
                Engine.Mean(b, quantity, Scan, [others[0], default, .. others[1..]]), 1e-8, quantity.Name);
        }
    }

    /// <summary>The bands are about 1e-9 eV apart: degenerate for Qiao's current, but not for this threshold.</summary>
    [Fact]
    public void AThresholdBelowThatOfTheSpinCurrentLeavesTheSpinHallEffectOfAGap()
    {
        var (model, k) = (Mixed(copies: 2, seed: 1, crossing: true), new ReducedVector(1e-9, 0, 0));
        FormulaOptions strict = new() { DegeneracyThreshold = 1e-12 };
        double[] energies = Engine.Run(
            new TableWorkload(model, [BandQuantity.Energy], 0, 3, TestContext.Current.CancellationToken, strict), [k]);
        Assert.InRange(energies[1] - energies[0], 1e-11, 1e-7);
        var inGap = new WorkloadOptions(EnergyRange.At((energies[1] + energies[2]) / 2));
        Engine.AssertClose(
            Engine.Mean(model, Quantity.SpinHall, inGap, k),
            Engine.Mean(model, Quantity.SpinHall, inGap with { Formulas = strict }, k), 1e-9);
    }

    [Theory]
    [InlineData("berry_dipole")]
    [InlineData("gyrotropic_korb")]
    [InlineData("conductivity_ohmic")]
    public void DerivativesOfTheSeaAreSmoothWhereFilledBandsCross(string name)
    {
        var model = Mixed(copies: 2, seed: 1, crossing: true);
        double[] energies = Engine.Table(model, BandQuantity.Energy, default(ReducedVector))[0];
        var inGap = new WorkloadOptions(EnergyRange.At((energies[1] + energies[2]) / 2));
        double[] At(double x) => Engine.Mean(model, Quantity.Parse(name), inGap, new ReducedVector(x, 0, 0));

        // These two lie outside the multiplets, and their mean is the value at the crossing to the second order.
        Engine.AssertClose(At(1e-4).Zip(At(-1e-4), (x, y) => (x + y) / 2), At(0), 1e-3);
    }

    /// <summary>
    /// Copies of a random crystal in a random basis. For a crossing, every matrix is random between the copies too, and
    /// only H(0) is that of the copies.
    /// </summary>
    internal static WannierModel Mixed(int copies, int seed, bool crossing = false)
    {
        const int NumWann = 3;
        int numWann = copies * NumWann;
        WannierModel source = TestModels.Random(NumWann), noise = TestModels.Random(numWann, seed: 9);
        var random = new Random(seed);
        var basis = Dense.Build.Dense(
            numWann, numWann, (_, _) => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5)).QR().Q;
        var matrices = new Dictionary<MatrixKind, RealSpaceMatrix>();
        int count = source.RVectors.Count;
        foreach (var kind in MatrixKind.All)
        {
            var matrix = matrices[kind] = new(count, kind.Components, numWann);
            for (int c = 0; c < matrix.Components; c++)
                for (int r = 0; r < count; r++)
                {
                    Complex Noise(int m, int n) => noise.Matrix(kind)[r, c, m, n]
                        - (kind == MatrixKind.H ? noise.Matrix(kind)[count - 1 - r, c, m, n] : 0);
                    var block = basis.ConjugateTranspose() * Dense.Build.Dense(numWann, numWann, (m, n) =>
                        (m / NumWann == n / NumWann ? source.Matrix(kind)[r, c, m % NumWann, n % NumWann] : 0)
                            + (crossing ? Noise(m, n) : 0)) * basis;
                    block.ToRowMajorArray().CopyTo(matrix.Block(r, c));
                }
        }
        return new(source.Lattice, new CartesianVector[numWann], source.RVectors, matrices);
    }
}
