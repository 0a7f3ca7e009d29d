using System.CommandLine;
using System.Runtime.InteropServices;
using WannierBerri.Cluster;
using WannierBerri.Cluster.Messages;
using WannierBerri.Grids;
using WannierBerri.Tests.Cluster;

namespace WannierBerri.Bench.Cluster;

/// <summary>A model of a job on up to 1,000 ranks. Its inputs are measured, but for the speed of the network.</summary>
/// <remarks>
/// The ranks are threads of this process, and so many that the leader only leads. Times are CPU times of one thread, so they
/// do not depend on how many cores the ranks share. Each cost is the difference between a larger and a smaller job.
/// </remarks>
internal sealed partial class ClusterModelBenchmark : IBenchmark
{
    private const int RefinementSteps = 20, CellsPerStep = 27;

    private static readonly int[] RankCounts = [10, 100, 1000];

    private static readonly IntegrationOptions Hall = new()
    {
        Quantities = [Quantity.Ahc],
        FermiLevels = EnergyRange.Linear(12, 13, 1001),
        Temperature = 10,
        Compute = new() { Backend = Backend.Cpu, Threads = 1 },
    };

    public Command Describe()
    {
        var iron =
            new Option<string>("--iron") { Description = "The model.", DefaultValueFactory = _ => "examples/Fe_tb.dat.gz" };
        var cores = new Option<int>("--cores") { Description = "The cores of a rank.", DefaultValueFactory = _ => 32 };
        var hours = new Option<double>("--hours") { Description = "The job's time on one rank.", DefaultValueFactory = _ => 30 };
        var network = new Option<double>("--network") { Description = "Rank 0's GB/s.", DefaultValueFactory = _ => 1 };
        var command = new Command("cluster-model", "Models up to 1,000 ranks. Linux only.") { iron, cores, hours, network };
        command.SetAction(parsed => Print(
            WannierModel.Load(parsed.GetValue(iron)!), parsed.GetValue(cores), parsed.GetValue(hours), parsed.GetValue(network)));
        return command;
    }

    private static void Print(WannierModel model, int cores, double hours, double gigabytesPerSecond)
    {
        static IntegrationOptions Mesh(int side) => Hall with { Grid = KGrid.Exact(side) };
        static IntegrationOptions Ranked(int side) =>
            Hall with { Grid = KGrid.Exact(side).WithFftBox(4, 4, 4), RefinementSteps = 1 };
        model.Integrate(Ranked(24));
        double start = ThreadSeconds();
        long evaluated = model.Integrate(Mesh(64)).KPointsEvaluated;
        double perPoint = (ThreadSeconds() - start) / evaluated, points = 3600 * hours * cores / perPoint;
        var idle = Lead(model, Mesh(1));
        var machine = new ModelledCluster(cores, 1e9 * gigabytesPerSecond, perPoint, TaskSize.For(model.FunctionCount));
        double opening = idle.Seconds + machine.TimeToSend(2 * idle.ModelBytes);
        Console.WriteLine(
            $"measured: {1e6 * perPoint:F1} µs a point, a model of {idle.ModelBytes / 1e6:F1} MB, {idle.Seconds:F2} s to open");
        Console.WriteLine($"modelled: {points:G2} points, ranks of {cores} cores, {gigabytesPerSecond} GB/s");
        Console.WriteLine($"{"",-12}{"kB a result",12}{"serial ms",11}{string.Concat(RankCounts.Select(n => $"{n,8} ranks"))}");

        void Row(string name, ResultCost cost, double serial, IEnumerable<(double Points, double PerCell)> sweeps)
        {
            double Efficiency(int ranks) => sweeps.Sum(sweep => sweep.Points) * perPoint / cores / ranks
                / (opening + serial + sweeps.Sum(sweep => machine.TimeOfSweep(ranks, sweep.Points, sweep.PerCell, cost)));
            Console.WriteLine($"{name,-12}{cost.Bytes / 1e3,12:F0}{1e3 * cost.Seconds,11:F2}"
                + string.Concat(RankCounts.Select(ranks => $"{Efficiency(ranks),14:P0}")));
        }
        ResultCost Cost(IntegrationOptions small, IntegrationOptions large)
        {
            var (before, after) = (Lead(model, small), Lead(model, large));
            double results = after.Results - before.Results;
            return new((after.Bytes - before.Bytes) / results, (after.Seconds - before.Seconds) / results);
        }

        Row("mesh", Cost(Mesh(1), Mesh(48)), 0, [(points, points)]);
        int side = 32 * (int)Math.Ceiling(Math.Cbrt(points) / 32);
        double cell = CellLayout.ChooseBox(new(model, PointGroup.None), new(side, side, side), model.RVectors).Count;
        Row("refinement", Cost(Ranked(8), Ranked(32)), 0,
            [(points, cell), .. Enumerable.Repeat((CellsPerStep * cell, cell), RefinementSteps)]);
    }

    /// <summary>What the leader of a job spends.</summary>
    private static (double Seconds, long Bytes, int Results, long Points, long ModelBytes) Lead(
        WannierModel model, IntegrationOptions options)
    {
        var job = new ThreadJob(Dealer.MostRanksWithWorkingLeader + 1);
        var (seconds, points) = job.Run(compute =>
        {
            double start = ThreadSeconds();
            long points = model.Integrate(options with { Compute = compute }).KPointsEvaluated;
            return (ThreadSeconds() - start, points);
        });
        long Bytes(Subject subject) => job.Traffic.Where(sent => sent.Subject == subject).Sum(sent => (long)sent.Length);
        int results = job.Traffic.Count(sent => sent.Subject == Subject.Result);
        return (seconds, Bytes(Subject.Batch) + Bytes(Subject.Result), results, points,
            Bytes(Subject.Model) / Dealer.MostRanksWithWorkingLeader);
    }

    private static unsafe double ThreadSeconds()
    {
        const int ThreadCpuTime = 3;
        long* time = stackalloc long[2];
        return ReadClock(ThreadCpuTime, time) == 0 ? time[0] + 1e-9 * time[1] : throw new PlatformNotSupportedException();
    }

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static unsafe partial int ReadClock(int clock, long* time);
}
