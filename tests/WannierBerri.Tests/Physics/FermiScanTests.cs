using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri.Tests.Physics;

/// <summary>Fermi levels and temperature.</summary>
public sealed class FermiScanTests
{
    private static readonly WannierModel Model = TestModels.Random(3);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(10)]
    public void AColdGapHoldsNoStates(double temperature) => Assert.Equal(
        [0.0],
        Engine.Mean(TestModels.Haldane(), Quantity.Dos, new(EnergyRange.At(0), temperature), Engine.RandomPoints(20)));

    [Theory]
    [InlineData(300, -1, 1, 21)]
    [InlineData(300, -0.01, 0.01, 301)]
    [InlineData(3000, 0.1, 0.1, 1)]
    [InlineData(100, -2, 2, 5)]
    [InlineData(100, -2, 2, 9)]
    [InlineData(3000, 0, 1e-5, 5001)]
    public void WarmCountsEqualSumsOfTheFermiFunctionForAnySpacingOfLevels(
        double temperature, double min, double max, int count)
    {
        var (levels, points, kT) =
            (EnergyRange.Linear(min, max, count), Engine.RandomPoints(100), Si.Boltzmann * temperature);
        double[] energies = [.. Engine.Table(Model, BandQuantity.Energy, points).SelectMany(row => row)];
        IEnumerable<double> Sums(Func<double, double> ofFilling) => Enumerable.Range(0, count)
            .Select(i => energies.Sum(e => ofFilling(1 / (1 + Math.Exp((e - levels[i]) / kT)))) / points.Length);
        Engine.AssertClose(
            Sums(f => f), Engine.Mean(Model, Quantity.CumulativeDos, new(levels, temperature), points), 1e-8);
        Engine.AssertClose(
            Sums(f => f * (1 - f) / kT), Engine.Mean(Model, Quantity.Dos, new(levels, temperature), points), 1e-6);
    }

    [Fact]
    public void AWarmResultAtOneLevelEqualsThatLevelInsideAWideScan()
    {
        var points = Engine.RandomPoints(200);
        foreach (var quantity in Quantity.All.Where(quantity => !quantity.IsSpectrum))
        {
            double[] wide = Engine.Mean(Model, quantity, new(EnergyRange.Linear(-1, 1, 81), 300), points);
            int width = quantity.Components.Count;
            foreach (int level in new[] { 0, 33, 80 })
                Engine.AssertClose(
                    Engine.Mean(Model, quantity, new(EnergyRange.At(-1 + level / 40.0), 300), points),
                    wide[(level * width)..((level + 1) * width)], 2e-6, quantity.Name);
        }
    }

    [Theory]
    [InlineData("ahc")]
    [InlineData("morb")]
    [InlineData("gyrotropic_korb")]
    [InlineData("gyrotropic_korb_fsurf")]
    public void TemperatureConvolvesTheColdCurve(string name)
    {
        const double Temperature = 1000, Mu = 0.4, Thermal = Si.Boltzmann * Temperature;
        var (quantity, points) = (Quantity.Parse(name), Engine.RandomPoints(50));
        var fine = EnergyRange.Linear(Mu - 20 * Thermal, Mu + 20 * Thermal, 100_001);
        double[] cold = Engine.Mean(Model, quantity, new(fine), points);
        int width = quantity.Components.Count;
        Engine.AssertClose(
            Enumerable.Range(0, width).Select(c => Enumerable.Range(0, fine.Count).Sum(i =>
                cold[i * width + c] * fine.Spacing
                / (4 * Thermal * Math.Pow(Math.Cosh((fine[i] - Mu) / (2 * Thermal)), 2)))),
            Engine.Mean(Model, quantity, new(EnergyRange.At(Mu), Temperature), points), 1e-3);
    }

    [Fact]
    public void TheNernstConductivityObeysTheMottRelation()
    {
        const double Temperature = 60, Mu = 0.8, Step = 0.02;
        var (model, sheet) = (TestModels.Haldane(), Engine.Mesh(900, 900, 1));
        var workload = new IntegralWorkload(
            model, [Quantity.Ahc, Quantity.Nernst], new(EnergyRange.Linear(Mu - Step, Mu + Step, 3), Temperature),
            TestContext.Current.CancellationToken);
        double[] sums = Engine.Run(workload, sheet), σ = workload.Curve(Quantity.Ahc, sums);

        // With k_B in eV/K and μ in eV, the charges cancel.
        double mott = -Math.PI * Math.PI / 3 * Si.Boltzmann * Si.Boltzmann * Temperature * (σ[8] - σ[2]) / (2 * Step);
        Assert.Equal(1, workload.Curve(Quantity.Nernst, sums)[5] / mott, 0.01);
    }

    [Fact]
    public void SeaAndSurfaceFormsConvergeToEachOther()
    {
        Quantity[] surfaces =
            [.. Quantity.All.Where(quantity => Quantity.All.Any(sea => quantity.Name == $"{sea}_fsurf"))];
        Quantity[] seas = [.. surfaces.Select(quantity => Quantity.Parse(quantity.Name[..^"_fsurf".Length]))];

        // Near a Weyl point the sea forms diverge and no mesh converges, so the two bands are pulled apart.
        var model = TestModels.Random(2);
        model.Matrix(MatrixKind.H)[model.RVectors.Count / 2, 0, 0, 0] += 8;
        var workload = new IntegralWorkload(
            model, [.. seas, .. surfaces], new(EnergyRange.Linear(-1, 1, 5), 3000),
            TestContext.Current.CancellationToken);
        double[] sums = Engine.Run(workload, Engine.Mesh(60, 60, 60));
        Assert.Equal(7, seas.Length);
        foreach (var (sea, surface) in seas.Zip(surfaces))
            Engine.AssertClose(workload.Curve(sea, sums), workload.Curve(surface, sums), 1e-4, sea.Name);
    }

    [Theory]
    [InlineData("dos", 0, "one level at zero temperature")]
    [InlineData("nernst", 0, "vanishes at zero temperature")]
    [InlineData("jdos", 0, "needs photon energies")]
    [InlineData("ahc", -1, "temperature -1 K")]
    [InlineData("ahc", double.NaN, "temperature NaN K")]
    public void ASenselessScanIsRefused(string name, double temperature, string message) => Assert.Contains(message,
        Assert.Throws<InputException>(
            () => Engine.Mean(Model, Quantity.Parse(name), new(EnergyRange.At(0), temperature))).Message);
}
