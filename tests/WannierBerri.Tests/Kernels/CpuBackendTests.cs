using CsCheck;
using WannierBerri.Backends;
using WannierBerri.Backends.Cpu;
using WannierBerri.Quantities;
using WannierBerri.Tests.Physics;

namespace WannierBerri.Tests.Kernels;

public sealed class CpuBackendTests
{
    private static readonly WorkloadOptions Everything =
        new(EnergyRange.Linear(-0.5, 0.5, 3), 300, EnergyRange.Linear(0, 2, 5), Broadening.Lorentzian(0.3));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void TheTransformEqualsTheDirectSumForAnyBoxShiftAndOrderOfAxes()
    {
        var model = TestModels.Random(3, reach: 2);
        var workload = new TableWorkload(model, [BandQuantity.Energy], 0, 3, Token);
        Gen.Select(Gen.Int[1, 11].Array[3], Gen.Double[-1, 1].Array[3], Gen.Shuffle(Enumerable.Range(0, 3).ToArray()))
            .Sample(
            (box, shift, order) =>
            {
                ReducedVector[] points = [.. Engine.Mesh(box[0], box[1], box[2])
                    .Select(k => new ReducedVector(k.X1 + shift[0], k.X2 + shift[1], k.X3 + shift[2]))
                    .OrderBy(k => (k[order[0]], k[order[1]]))];
                double[][] rows =
                    [.. Engine.Run(workload, points, axes: new(order[0], order[1], order[2])).Chunk(3)];
                int[] sample = [.. Enumerable.Range(0, points.Length).Where(i => (points.Length - 1 - i) % 23 == 0)];
                Engine.AssertClose(
                    sample.SelectMany(i => new DirectSum(model, points[i]).E), sample.SelectMany(i => rows[i]), 1e-12);
            },
            seed: "0N0XIzNsQ0O2", iter: 20, threads: 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void EveryLaneWidthAgrees(int numWann)
    {
        var model = TestModels.Random(numWann);
        var points = Engine.Mesh(2, 3, 5);
        Workload[] workloads =
            [new IntegralWorkload(model, Quantity.All, Everything, Token),
                new TableWorkload(model, BandQuantity.All, 0, numWann, Token)];
        foreach (var workload in workloads)
            foreach (int lanes in new[] { 2, 4 })
                Engine.AssertClose(Engine.Run(workload, points, lanes: 8), Engine.Run(workload, points, lanes), 1e-10);
    }

    [Fact]
    public void QuantitiesAskedForTogetherEqualThoseAskedForAlone()
    {
        var model = TestModels.Random(6);
        var points = Engine.RandomPoints(20);
        var together = new IntegralWorkload(model, Quantity.All, Everything, Token);
        double[] sums = Engine.Run(together, points);
        foreach (var quantity in Quantity.All)
            Engine.AssertClose(
                Engine.Mean(model, quantity, Everything, points), together.Curve(quantity, sums), 1e-10, quantity.Name);
    }

    [Fact]
    public void QuantitiesShareTheirRotationsAndReadOnlyWhatTheyNeed()
    {
        int Channels(params Quantity[] quantities) =>
            new IntegralWorkload(TestModels.Random(2), quantities, Everything, Token).Program.Channels.Count;
        Assert.Equal(1, Channels(Quantity.CumulativeDos, Quantity.Dos, Quantity.JointDos));
        Assert.Equal(10, Channels(Quantity.Ahc));
        Assert.Equal(
            10, Channels(Quantity.Ahc, Quantity.Nernst, Quantity.OpticalConductivity, Quantity.BerryDipoleSurface));
    }

    [Fact]
    public void SomeBandsOfATableEqualThoseOfTheWholeTable()
    {
        var model = TestModels.Random(7);
        var points = Engine.RandomPoints(9);
        foreach (var quantity in BandQuantity.All)
        {
            int width = quantity.Components.Count;
            Engine.AssertClose(
                Engine.Table(model, quantity, points).SelectMany(row => row[(2 * width)..(5 * width)]),
                Engine.Run(new TableWorkload(model, [quantity], 2, 3, Token), points), 1e-12, quantity.Name);
        }
    }

    [Fact]
    public void LittleMemoryMeansFewerThreadsAndTooLittleIsAnError()
    {
        using var backend = Open(new() { Threads = 64, MemoryBytes = 1 << 20 });
        Assert.Contains("of 64 threads", Assert.Single(backend.Report.Warnings));
        Assert.Contains(
            "needs about", Assert.Throws<InputException>(() => Open(new() { MemoryBytes = 1 << 10 })).Message);
    }

    private static CpuBackend Open(ComputeOptions options) =>
        new(new IntegralWorkload(TestModels.Random(4), [Quantity.Ahc], Everything, Token), options, AxisOrder.Natural);
}
