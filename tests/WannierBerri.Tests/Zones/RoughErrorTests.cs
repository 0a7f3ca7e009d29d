using WannierBerri.Cli.Output;
using WannierBerri.Tests.Cli;
using WannierBerri.Tests.Cluster;

namespace WannierBerri.Tests.Zones;

public sealed class RoughErrorTests
{
    private static readonly WannierModel Weyl = TestModels.Weyl();

    private static readonly IntegrationOptions Metal = new()
    {
        Quantities = [Quantity.Dos],
        FermiLevels = EnergyRange.Linear(0.5, 3, 51),
        Grid = KGrid.Exact(24),
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    internal static void AssertSame(IntegrationResult expected, IntegrationResult actual)
    {
        Runs.AssertSame(expected, actual);
        Assert.Equal(expected.Warnings, actual.Warnings);
        Assert.All(expected.Curves, curve => Assert.Equal(
            curve.RoughError!.Values.ToArray(), actual[curve.Quantity].RoughError!.Values.ToArray()));
    }

    [Fact]
    public void TheErrorOfASingleRefinedCellCoversWhatRefinementChanged()
    {
        var options = Metal with { Quantities = [Quantity.Ahc], Grid = KGrid.Exact(5) };
        var plain = Weyl.Run(options)[Quantity.Ahc];
        var refined = Weyl.Run(options with { RefinementSteps = 2 })[Quantity.Ahc];
        double[] changes = [.. plain.Values.ToArray().Zip(refined.Values.ToArray(), (a, b) => Math.Abs(a - b))];

        Assert.Contains(changes.Index(), change => change.Item > 1 + 2 * plain.RoughError!.Values[change.Index]);
        Assert.All(changes, (change, i) => Assert.True(change <= refined.RoughError!.Values[i] + 1e-6));
    }

    [Theory]
    [InlineData(24, "none", false, 0)]
    [InlineData(23, "none", false, 0)]
    [InlineData(24, "none", true, 0)]
    [InlineData(24, "auto", false, 0)]
    [InlineData(23, "auto", false, 0)]
    [InlineData(22, "auto", true, 0)]
    [InlineData(24, "auto", false, 2)]
    [InlineData(36, "auto", true, 2)]
    public void TheErrorOfAMetalIsOfTheRightSize(int side, string symmetry, bool isShifted, int steps)
    {
        var truth = Weyl.Run(Metal with { Grid = KGrid.Exact(121), Symmetry = PointGroup.Auto })[Quantity.Dos];
        var curve = Weyl.Run(Metal with
        {
            Grid = isShifted ? KGrid.Exact(side).Shifted() : KGrid.Exact(side),
            Symmetry = PointGroup.Parse(symmetry),
            RefinementSteps = steps,
        })[Quantity.Dos];

        double error = Foundation.Vectors.Distance(curve.Values, truth.Values);
        Assert.InRange(Foundation.Vectors.Norm(curve.RoughError!.Values) / error, 1 / 3.0, 3);
        Assert.Null(curve.Error);
    }

    [Theory]
    [InlineData("none")]
    [InlineData("C3z")]
    public void AConvergedInsulatorKeepsItsDigits(string symmetry)
    {
        var curve = TestModels.Haldane().Run(new()
        {
            Quantities = [Quantity.Ahc],
            FermiLevels = EnergyRange.At(0),
            Grid = KGrid.Exact(120),
            Symmetry = PointGroup.Parse(symmetry),
        })[Quantity.Ahc];
        Assert.InRange(curve.RoughError![0][2], 0, 1e-6 * Math.Abs(curve[0][2]));
    }

    [Fact]
    public void ASinglePointHasNoEstimate() =>
        Assert.Null(Weyl.Run(Metal with { Grid = KGrid.Exact(1) })[Quantity.Dos].RoughError);

    [Theory]
    [InlineData(23, 0)]
    [InlineData(24, 2)]
    public void ThreadsAndRanksChangeNoBit(int side, int steps)
    {
        var options = Metal with
        {
            Grid = KGrid.Exact(side).Shifted(),
            Symmetry = PointGroup.Auto,
            RefinementSteps = steps,
        };
        options = steps > 0 ? options with { Grid = options.Grid.WithFftBox(6, 6, 6) } : options;
        var alone = Weyl.Run(options, threads: 1);
        AssertSame(alone, Weyl.Run(options, threads: 3));
        AssertSame(
            alone, new ThreadJob(3).Run(compute => Weyl.Integrate(options with { Compute = compute }, null, Token)));
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 2)]
    [InlineData(true, 0)]
    [InlineData(true, 1)]
    public void AnInterruptedRunEndsWithTheSameBits(bool tetrahedra, int steps)
    {
        using var folder = new ScratchFolder();
        var options = Metal with { Tetrahedra = tetrahedra, RefinementSteps = steps };
        var saving = options with
        {
            Checkpoint = new(folder["run.wbc"]) { Resume = true },
            Compute = new() { Backend = Backend.Cpu, Threads = 1 },
            Clock = new FastClock(),
        };
        using var stop = new CancellationTokenSource();
        var progress = new SynchronousProgress<IntegrationProgress>(state =>
        {
            if (state.KPointsEvaluated > 5000)
                stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Weyl.Integrate(saving, progress, stop.Token));

        var direct = Weyl.Run(options);
        AssertSame(direct, Weyl.Run(saving));
        AssertSame(direct, Weyl.Run(saving));
    }

    [Fact]
    public void AShiftedMeshHoldsTheOtherPointsOfAChain()
    {
        var builder = new TightBindingBuilder(TestModels.Honeycomb);
        var chain = builder.AddHopping(builder.AddOrbital(default), 0, new(1, 0, 0), -1).Build();
        double Count(KGrid grid) => chain.Run(
            new()
            {
                Quantities = [Quantity.CumulativeDos],
                FermiLevels = EnergyRange.At(-1),
                Grid = grid
            }).Curves[0][0][0];

        // The energies are −2, 0, 0 and 2 on the mesh that holds Γ, and twice ±√2 on the other.
        Assert.Equal(0.25, Count(KGrid.Exact(4)), 1e-12);
        Assert.Equal(0.5, Count(KGrid.Exact(4).Shifted()), 1e-12);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(9)]
    public void SymmetryLeavesTheResultOfAShiftedMeshUnchanged(int side)
    {
        var options = Metal with { Grid = KGrid.Exact(side).Shifted(), Temperature = 1000 };
        foreach (var model in new[] { Weyl, TestModels.Haldane() })
            Runs.AssertClose(
                model.Run(options).Curves[0], model.Run(options with { Symmetry = PointGroup.Auto }).Curves[0], 1e-10);
    }

    [Theory]
    [InlineData("none")]
    [InlineData("auto")]
    public void TheDiracPointOfGrapheneIsNamedIfTheMeshHoldsIt(string symmetry)
    {
        IReadOnlyList<string> Warnings(KGrid grid) => TestModels.Graphene(mass: 0.0015).Run(new()
        {
            Quantities = [Quantity.OpticalConductivity],
            FermiLevels = EnergyRange.At(0),
            Frequencies = EnergyRange.Linear(1, 2, 3),
            Broadening = Broadening.Lorentzian(0.1),
            Grid = grid,
            Symmetry = PointGroup.Parse(symmetry),
        }).Warnings;

        Assert.Matches(@"One k-point .* at \(-?0\.3333, -?0\.3333, 0\)", Assert.Single(Warnings(KGrid.Exact(300))));
        Assert.Empty(Warnings(KGrid.Exact(301)));
        Assert.Empty(Warnings(KGrid.Exact(300).Shifted()));
    }

    [Fact]
    public void LevelsThatAreTooCloseForTheMeshPointToTetrahedra()
    {
        var close = Metal with { FermiLevels = EnergyRange.Linear(1, 2, 501) };
        Assert.Contains("--tetrahedra", Assert.Single(Weyl.Run(close).Warnings));
        Assert.Empty(Weyl.Run(close with { Tetrahedra = true }).Warnings);
        Assert.Empty(Weyl.Run(close with { FermiLevels = EnergyRange.Linear(1, 3, 5) }).Warnings);
    }

    [Theory]
    [InlineData(1775.98, 1123.4, "1800 ± 1100")]
    [InlineData(564.487, 43.2, "560 ± 40")]
    [InlineData(-0.0123456, 0.00031, "-0.0123 ± 0.0003")]
    [InlineData(-0.4, 27, "0 ± 30")]
    [InlineData(2.34567e8, 5.1e6, "(2.35 ± 0.05)e+8")]
    [InlineData(387.4045, 1e-9, "387.404")]
    public void OnlyTheDigitsThatTheErrorSupportsArePrinted(double value, double error, string expected) =>
        Assert.Equal(expected, RoughNumber.Format(value, error));

    [Fact]
    public void TheCommandPrintsAndRecordsTheErrorButWritesNoInterval()
    {
        using var run = new CommandRun();
        run.Succeed(
            "integrate MODEL --quantities cumdos --efermi 1.5 --grid 20 --shift-mesh --tetrahedra --no-plots OUT");

        Assert.Contains("rough", run.Out);
        Assert.Matches(@"cumdos +1\.\d{2,4} ± 0\.0", run.Out);
        Assert.InRange((double)run.Record["roughErrors"]!["cumdos"]!["largest"]!, 1e-4, 0.1);
        Assert.DoesNotContain("cumdos.error.dat", run.Written);
    }

    /// <summary>A second passes at every look, so that progress is reported after every task.</summary>
    private sealed class FastClock : TimeProvider
    {
        private long seconds;

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Interlocked.Increment(ref seconds);
    }
}
