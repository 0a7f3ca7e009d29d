using WannierBerri.Tests.Cluster;
using WannierBerri.Tests.Gpu;

namespace WannierBerri.Tests.Zones;

public sealed class TetrahedronTests
{
    private static readonly WannierModel Triclinic = TestModels.Random(numWann: 4);

    private static readonly IntegrationOptions Options = new()
    {
        Quantities = [Quantity.Dos, Quantity.CumulativeDos, Quantity.Ahc, Quantity.OhmicConductivitySurface],
        FermiLevels = EnergyRange.Linear(-1, 1, 11),
        Grid = KGrid.Exact(5, 4, 6),
        Tetrahedra = true,
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void TheDosIsTheDerivativeOfTheCumulativeDos()
    {
        const double Step = 1e-5;
        var result = Triclinic.Run(Options with { FermiLevels = EnergyRange.Linear(0.3 - Step, 0.3 + Step, 3) });
        var count = result[Quantity.CumulativeDos];
        Assert.True(result[Quantity.Dos][1][0] > 0.1);
        Assert.Equal((count[2][0] - count[0][0]) / (2 * Step), result[Quantity.Dos][1][0], 1e-6);
    }

    /// <summary>The cones give |E| / (√3 π t²) twice over, for each spin.</summary>
    [Theory]
    [InlineData("none", 180, false, 0)]
    [InlineData("none", 180, true, 2)]
    [InlineData("auto", 900, false, 0)]
    public void GrapheneHasALinearDosAtASingleLevel(string symmetry, int side, bool isShifted, int steps)
    {
        var result = TestModels.Graphene().Run(Options with
        {
            Quantities = [Quantity.Dos],
            FermiLevels = EnergyRange.At(0.3),
            Grid = isShifted ? KGrid.Exact(side).Shifted() : KGrid.Exact(side),
            Symmetry = PointGroup.Parse(symmetry),
            RefinementSteps = steps,
        });
        Assert.Equal(1, result[Quantity.Dos][0][0] / (2 * 0.3 / (Math.Sqrt(3) * Math.PI * 2.7 * 2.7)), 0.02);
    }

    /// <summary>The images of a cell repeat its error, where without symmetry their errors partly cancel.</summary>
    [Fact]
    public void SymmetryAddsNoiseThatTheRoughErrorShowsButNoBias()
    {
        var levels = EnergyRange.Linear(0.2, 0.4, 21);
        var result = TestModels.Graphene().Run(Options with
        {
            Quantities = [Quantity.Dos],
            FermiLevels = levels,
            Grid = KGrid.Exact(180),
            Symmetry = PointGroup.Auto,
        });
        var dos = result[Quantity.Dos];
        double Exact(int level) => 2 * levels[level] / (Math.Sqrt(3) * Math.PI * 2.7 * 2.7);

        Assert.Equal(1, Enumerable.Range(0, levels.Count).Average(level => dos[level][0] / Exact(level)), 0.02);
        Assert.InRange(Math.Abs(dos[10][0] - Exact(10)), 0, dos.RoughError![10][0]);
        Assert.Contains("without --symmetry", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ALevelInAGapGivesThePlainSum(int steps)
    {
        var options = Options with
        {
            Quantities = [Quantity.Ahc],
            FermiLevels = EnergyRange.At(0),
            Grid = KGrid.Exact(24),
            RefinementSteps = steps,
        };
        var model = TestModels.Haldane();
        Runs.AssertClose(
            model.Run(options with { Tetrahedra = false })[Quantity.Ahc], model.Run(options)[Quantity.Ahc], 1e-12);
    }

    /// <summary>The temperatures make the tetrahedra wider than k_B T, about as wide, and narrower.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    [InlineData(10_000)]
    public void ATemperatureAveragesTheColdCurveOverTheFermiWindow(double temperature)
    {
        double kT = Formulas.Constants.Boltzmann * temperature;
        var levels = EnergyRange.Linear(-0.7 - 25 * kT, 0.7 + 25 * kT, 8001);
        var cold = Triclinic.Run(Options with { FermiLevels = levels });
        var warm = Triclinic.Run(
            Options with { FermiLevels = EnergyRange.Linear(-0.7, 0.7, 3), Temperature = temperature });
        foreach (var curve in warm.Curves)
            for (int level = 0; level < 3; level++)
            {
                double Window(int i) =>
                    levels.Spacing / (4 * kT) / Math.Pow(Math.Cosh((levels[i] - curve.FermiLevels[level]) / kT / 2), 2);
                double expected = Enumerable.Range(0, levels.Count).Sum(i => Window(i) * cold[curve.Quantity][i][0]);
                Assert.Equal(expected, curve[level][0], 1e-4 * curve.Values.ToArray().Max(Math.Abs));
            }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void AFlatBandFillsAsItDoesWithoutTetrahedra(double temperature)
    {
        var builder = new TightBindingBuilder(TestModels.Honeycomb);
        builder.AddOrbital(default, 1000.01);
        builder.AddHopping(builder.AddOrbital(default, 0), 1, new(1, 0, 0), 1);
        var options = Options with
        {
            Quantities = [Quantity.CumulativeDos],
            FermiLevels = EnergyRange.Linear(999.9, 1000.1, 9),
            Temperature = temperature,
        };
        var model = builder.Build();
        Runs.AssertClose(model.Run(options with { Tetrahedra = false }).Curves[0], model.Run(options).Curves[0], 1e-7);
    }

    [Fact]
    public void ASecondDerivativeOfTheFillingIsTheSlopeOfTheDos()
    {
        const double Step = 1e-6;
        Quantity slope = new(
            "dos_slope", "", Quantity.Dos.PhysicalUnit, Quantity.Dos.Tensor, Quantity.Dos.Evidence,
            (_, _) =>
                [new(new Formulas.FermiWeighting(Derivative: 2), 1, Algebra.Trace.Of(Algebra.BandMatrix.Identity))]);
        var result = Triclinic.Run(
            Options with { Quantities = [Quantity.Dos, slope], FermiLevels = EnergyRange.Linear(-Step, Step, 3) });
        var dos = result[Quantity.Dos];
        Assert.Equal(1, (dos[2][0] - dos[0][0]) / (2 * Step) / result[slope][1][0], 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void ThreadsRanksAndTheBoxChangeNoBit(int steps)
    {
        var options = Options with { Grid = KGrid.Exact(24, 18, 12), RefinementSteps = steps };
        var alone = Triclinic.Run(options, threads: 1);
        RoughErrorTests.AssertSame(alone, Triclinic.Run(options, threads: 3));
        RoughErrorTests.AssertSame(
            alone,
            new ThreadJob(3).Run(compute => Triclinic.Integrate(options with { Compute = compute }, null, Token)));
        if (steps == 0)
            RoughErrorTests.AssertSame(alone, Triclinic.Run(options with { Grid = options.Grid.WithFftBox(6, 6, 6) }));
    }

    [Fact]
    public void OpenClGivesTheNumbersOfTheCpu()
    {
        GpuFixture.Require(Backend.OpenCL);
        var options = Options with { Grid = KGrid.Exact(3, 2, 3) };
        var onDevice = Triclinic.Integrate(options with { Compute = new() { Backend = Backend.OpenCL } }, null, Token);
        Assert.All(Triclinic.Run(options).Curves, curve => Runs.AssertClose(curve, onDevice[curve.Quantity], 1e-9));
    }

    [Fact]
    public void SpectraAndRandomPointsAreRefused()
    {
        string Refusal(IntegrationOptions options) =>
            Assert.Throws<InputException>(() => Triclinic.Run(options)).Message;
        Assert.Contains("need a mesh", Refusal(Options with { Grid = null, Tolerance = 0.1 }));
        Assert.Contains("is a spectrum", Refusal(Options with { Quantities = [Quantity.JointDos] }));
    }
}
