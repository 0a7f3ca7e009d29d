using WannierBerri.Backends;
using WannierBerri.Cluster;
using WannierBerri.Cluster.Messages;

namespace WannierBerri.Tests.Cluster;

/// <summary>Any number of ranks gives the bits of one process.</summary>
public sealed class SameNumbersTests
{
    private static readonly WannierModel Model = TestModels.Random(numWann: 4);

    private static readonly IntegrationOptions Hall = new()
    {
        Quantities = [Quantity.Ahc, Quantity.CumulativeDos],
        FermiLevels = EnergyRange.Linear(-1, 1, 21),
        Grid = KGrid.Exact(24),
    };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(LoadBalancer.MostRanksWithWorkingLeader + 1)]
    public void AMeshWithRefinement(int ranks)
    {
        var job = Compare(Model, Hall with { RefinementSteps = 2 }, ranks);
        Assert.All(job.TasksOf[1..Math.Min(ranks, 7)], tasks => Assert.True(tasks > 0));
        Assert.Equal(ranks <= LoadBalancer.MostRanksWithWorkingLeader, job.TasksOf[0] > 0);
    }

    [Fact]
    public void MoreRanksThanPoints() =>
        Compare(Model, Hall with { Grid = KGrid.Exact(1), RefinementSteps = 1 }, ranks: 4);

    [Fact]
    public void OnlyRanksThatWorkedAreDescribed()
    {
        var options = Hall with { Grid = KGrid.Exact(1) };
        var report = new ThreadJob(3).Run(
            compute => Model.Integrate(options with { Compute = compute }, null, Token)).Backend;
        Assert.Equal((3, "1 rank with"), (report.Ranks, report.Device[..11]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ASymmetricMesh(int steps)
    {
        var options = Hall with { Symmetry = PointGroup.Auto, Grid = KGrid.Exact(36), RefinementSteps = steps };
        Assert.True(TestModels.Weyl().Run(options with { RefinementSteps = 0 }).Symmetry.Order > 1);
        Compare(TestModels.Weyl(), options, ranks: 3);
    }

    [Fact]
    public void TheSearchForTheFermiLevel() =>
        Compare(Model, Hall with { FermiLevels = null, Electrons = 1.5, Temperature = 300 }, ranks: 3);

    [Fact]
    public void WorkToATolerance() =>
        Compare(Model, Hall with { Grid = null, Tolerance = 0.2, Temperature = 1000 }, ranks: 3);

    [Fact]
    public void WorkToAToleranceInAWedge()
    {
        var options = Hall with { Grid = null, Tolerance = 0.01, Temperature = 1000, Symmetry = PointGroup.Auto };
        Assert.True(Compare(TestModels.Weyl(), options, ranks: 3).TasksOf[2] > 0);
        Assert.True(Compare(TestModels.Haldane(), options, ranks: 3).TasksOf[2] > 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryQuantity(bool gaussian) => Compare(Model, new()
    {
        Quantities = gaussian ? [Quantity.Ahc, Quantity.OpticalConductivity, Quantity.JointDos] : Quantity.All,
        FermiLevels = EnergyRange.Linear(-0.5, 0.5, 3),
        Temperature = 500,
        Frequencies = EnergyRange.Linear(0.1, 2, 5),
        Broadening = gaussian ? Broadening.Gaussian(0.3) : Broadening.Lorentzian(0.2),
        Grid = KGrid.Exact(13),
    }, ranks: 2);

    [Fact]
    public void ATable()
    {
        var options = new TabulationOptions { Quantities = BandQuantity.All, Grid = KGrid.Exact(22), Bands = 1..3 };
        using var alone = Model.Tabulate(options with { Compute = new() { Backend = Backend.Cpu } }, null, Token);
        var job = new ThreadJob(3);
        using var shared = job.Run(compute => Model.Tabulate(options with { Compute = compute }, null, Token));
        Assert.True(job.TasksOf[1] > 0);
        foreach (var quantity in BandQuantity.All)
            for (int point = 0; point < alone.KPoints.Count; point += 7)
                Assert.Equal(alone.At(quantity, point, 2), shared.At(quantity, point, 2));
    }

    [Fact]
    public void AModelIsSentOnceInPiecesAndAgainWhenItChanges()
    {
        var large = TestModels.Random(numWann: 30, seed: 2);
        var options = Hall with { Grid = KGrid.Exact(7) };
        var job = new ThreadJob(5);
        var results = job.Run(compute => new[] { large, large, Model }
            .Select(model => model.Integrate(options with { Compute = compute }, null, Token)).ToArray());
        Runs.AssertSame(large.Run(options), results[1]);
        Runs.AssertSame(Model.Run(options), results[2]);
        int[] pieces = [.. job.Traffic.Where(sent => sent is (0, MessageTag.Model, _)).Select(sent => sent.Length)];
        Assert.Equal(ModelTransfer.PieceBytes, pieces.Max());
        // Each of two models begins with an empty piece, and the leader has two ranks below it.
        Assert.Equal(2 * 2, pieces.Count(length => length == 0));
    }

    [Fact]
    public void AHugeSweepReturnsFewSums()
    {
        var workload = new WannierBerri.Quantities.IntegralWorkload(
            Model, [Quantity.Ahc], new(EnergyRange.At(0)), Token);
        var chunks = TaskChunks.Of(tasks: 31_000, period: 30_001) with { First = 29_000, End = 31_000 };
        List<(TaskChunk, double)> Sums(ComputeOptions compute)
        {
            using var backend = BackendSelector.Open(workload, compute, AxisOrder.Natural);
            List<(TaskChunk, double)> sums = [];
            backend.Sum(
                chunks, new OnePointEach(), (chunk, values) => sums.Add((chunk, values.ToArray().Sum())), Token);
            return sums;
        }
        var job = new ThreadJob(3);
        var shared = job.Run(Sums);
        Assert.Equal(Sums(new() { Backend = Backend.Cpu }), shared);
        Assert.Equal((4, 501), (chunks.Size, shared.Count));
        Assert.Contains(shared, sum => sum.Item1 is { First: 30_000, End: 30_001 });
        Assert.Equal(2000, shared.Sum(sum => sum.Item1.Weight));

        double one = 0;
        using var plain = BackendSelector.Open(workload, new() { Backend = Backend.Cpu }, AxisOrder.Natural);
        plain.Run(2000, task => new OnePointEach().Points(29_000 + task),
            (_, _, values) => one += values.ToArray().Sum(), Token);
        Assert.NotEqual(0, one);
        Assert.Equal(one, shared.Sum(sum => sum.Item2), 1e-12 * Math.Abs(one));
    }

    private static ThreadJob Compare(WannierModel model, IntegrationOptions options, int ranks)
    {
        var job = new ThreadJob(ranks);
        var shared = job.Run(compute => model.Integrate(options with { Compute = compute }, null, Token));
        Runs.AssertSame(model.Run(options), shared);
        Assert.Equal(ranks, shared.Backend.Ranks);
        return job;
    }

    private sealed class OnePointEach : ITasks
    {
        public KPointSet Points(int task)
        {
            var points = new KPointSet(AxisOrder.Natural);
            points.Add(new(0.37 * task, 0.11 * task, 0.23), 1);
            return points;
        }
    }
}
