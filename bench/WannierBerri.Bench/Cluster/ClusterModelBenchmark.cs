using System.CommandLine;
using System.Runtime.InteropServices;
using WannierBerri.Backends;
using WannierBerri.Cluster;
using WannierBerri.Cluster.Messages;
using WannierBerri.Grids;
using WannierBerri.Tests.Cluster;

namespace WannierBerri.Bench.Cluster;

/// <summary>A model of a job on up to 1,000 ranks. Its inputs are measured, but for the speed of the network.</summary>
/// <remarks>
/// The ranks are threads of this process, and so many that the leader only leads. Times are CPU times of one thread, so they do not
/// depend on how many cores the ranks have to share. Each cost is the difference between a larger and a smaller job.
/// </remarks>
internal sealed partial class ClusterModelBenchmark : IBenchmark
{
    private static readonly int[] RankCounts = [10, 100, 1000];

    public Command Describe()
    {
        var iron = new Option<string>("--iron") { Description = "The model.", DefaultValueFactory = _ => "examples/Fe_tb.dat.gz" };
        var cores = new Option<int>("--cores") { Description = "The cores of a rank.", DefaultValueFactory = _ => 32 };
        var hours = new Option<double>("--hours") { Description = "The job's time on one rank.", DefaultValueFactory = _ => 30 };
        var network = new Option<double>("--network") { Description = "Into and out of rank 0, in GB/s.", DefaultValueFactory = _ => 1 };
        var command = new Command("cluster-model", "A model of the scaling to 1,000 ranks. Linux only.") { iron, cores, hours, network };
        command.SetAction(parsed => Print(
            WannierModel.Load(parsed.GetValue(iron)!), parsed.GetValue(cores), 3600 * parsed.GetValue(hours), 1e9 * parsed.GetValue(network)));
        return command;
    }

    private static void Print(WannierModel model, int cores, double seconds, double bytesPerSecond)
    {
        var hall = new IntegrationOptions
        {
            Quantities = [Quantity.Ahc],
            FermiLevels = EnergyRange.Linear(12, 13, 1001),
            Temperature = 10,
            Compute = new() { Backend = Backend.Cpu, Threads = 1 },
        };
        IntegrationOptions Mesh(int side) => hall with { Grid = KGrid.Exact(side) };
        model.Integrate(Mesh(48) with { RefinementSteps = 1 });
        double start = ThreadSeconds();
        long evaluated = model.Integrate(Mesh(64)).KPointsEvaluated;
        double perPoint = (ThreadSeconds() - start) / evaluated;
        double points = seconds * cores / perPoint;
        long perTask = TaskSize.For(model.FunctionCount).In((long)points);
        long perGroup = perTask * TaskGroups.Of((int)(points / perTask), int.MaxValue).Size;

        var idle = Lead(model, Mesh(1));
        Console.WriteLine($"measured: {1e6 * perPoint:F1} µs a point, a model of {idle.ModelBytes / 1e6:F1} MB, {idle.Seconds:F2} s to open");
        Console.WriteLine($"modelled: {points:G2} points, ranks of {cores} cores, {bytesPerSecond / 1e9} GB/s");
        Console.WriteLine($"{"",-12}{"kB a result",12}{"serial ms",11}{"its points",12}{"most cores",12}"
            + string.Concat(RankCounts.Select(ranks => $"{ranks + " ranks",12}")));

        // The results of a plain mesh cost the same whatever their points, and those of the modelled job hold a whole group.
        Row("mesh", Mesh(1), Mesh(64), perGroup);
        Row("refinement", Mesh(24) with { RefinementSteps = 1 }, Mesh(72) with { RefinementSteps = 1 }, null);
        Row("tolerance", hall with { Tolerance = 0.9 }, hall with { Tolerance = 0.15 }, null);

        void Row(string name, IntegrationOptions small, IntegrationOptions large, double? pointsPerResult)
        {
            var (before, after) = (Lead(model, small), Lead(model, large));
            double results = after.Results - before.Results;
            double bytes = (after.Bytes - before.Bytes) / results, serial = (after.Seconds - before.Seconds) / results;
            double size = pointsPerResult ?? (after.Points - before.Points) / results;
            double leading = points / size * (serial + bytes / bytesPerSecond);
            // The leader sends the model twice, and at the end ranks wait for one to finish its last result.
            double Time(int ranks) => idle.Seconds + 2 * idle.ModelBytes / bytesPerSecond + size * perPoint / cores
                + Math.Max(seconds / (ranks > Dealer.MostRanksWithWorkingLeader ? ranks - 1 : ranks), leading);
            Console.WriteLine($"{name,-12}{bytes / 1e3,12:F0}{1e3 * serial,11:F2}{size,12:F0}{seconds * cores / leading,12:F0}"
                + string.Concat(RankCounts.Select(ranks => $"{seconds / ranks / Time(ranks),12:P0}")));
        }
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
        return (seconds, Bytes(Subject.Batch) + Bytes(Subject.Result), job.Traffic.Count(sent => sent.Subject == Subject.Result), points,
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
