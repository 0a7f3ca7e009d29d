using System.CommandLine;
using System.Diagnostics;
using WannierBerri.Bench.Peers;
using WannierBerri.Cli.Plots;
using WannierBerri.Quantities;
using WannierBerri.Tests;

namespace WannierBerri.Bench.Speed;

/// <summary>How the time grows with the size of the model, the Fermi levels, the frequencies and the threads.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const string Iron = "examples/Fe_tb.dat.gz";
    private static readonly int[] Orders =
        [2, 3, 4, 6, 8, 12, 16, 18, 24, 32, 48, 64, 72, 96, 128, 144, 192, 256, 384, 512];
    private static readonly ComputeOptions OneCore = new() { Backend = Backend.Cpu, Threads = 1 };

    public Command Describe()
    {
        var plot = new Option<string>("--plot") { Description = "Draw the result into this PNG file." };
        var wberri = new Option<string>("--wberri")
        {
            Description = "The command.",
            DefaultValueFactory = _ => "wberri",
        };
        Command orders = new("orders", "The AHC of generated models with 2 to 512 functions.") { plot };
        Command levels = new("levels", "10,001 Fermi levels against 11.");
        Command frequencies = new("frequencies", "2,000 frequencies against 20.");
        Command threads = new("threads", "Two threads against two processes.") { wberri };
        orders.SetAction(parsed => CompareOrders(parsed.GetValue(plot)));
        levels.SetAction(_ => Array.ForEach([0.0, 300], CompareLevels));
        frequencies.SetAction(_ => CompareCounts("frequencies", 20, 2000, 1.3, count => new()
        {
            Quantities = [Quantity.OpticalConductivity],
            FermiLevels = EnergyRange.At(12.6),
            Frequencies = EnergyRange.Linear(0, 5, count),
            Broadening = Broadening.Gaussian(0.1),
        }));
        threads.SetAction(parsed => CompareThreads(parsed.GetValue(wberri)!));
        return new("scaling", "How the time grows with J, levels, frequencies and threads.")
        {
            orders, levels, frequencies, threads,
        };
    }

    private static void CompareOrders(string? picture)
    {
        Console.WriteLine($"{"J",4}{"µs a k-point",14}{"ns / J³",10}");
        var times = new List<double>();
        foreach (int numWann in Orders)
        {
            var scan = new WorkloadOptions(EnergyRange.Linear(-0.5, 0.5, 1001));
            using var run =
                new EngineRun(
                    new(TestModels.Random(numWann), [Quantity.Ahc], scan, default), OneCore, numWann > 64 ? 8 : 64);
            times.Add(1e6 * Math.Min(run.SecondsPerPoint(0.3), run.SecondsPerPoint(0.3)));
            Console.WriteLine($"{numWann,4}{times[^1],14:F2}{1e3 * times[^1] / Math.Pow(numWann, 3),10:F2}");
        }
        if (picture is not null)
            PictureFile.Save([Draw(times)], picture);
    }

    private static ScottPlot.Plot Draw(List<double> times)
    {
        var plot = Canvas.New("Anomalous Hall conductivity on one core", "Wannier functions J", "Time for one k-point");
        double[] x = [.. Orders.Select(numWann => Math.Log2(numWann))], y = [.. times.Select(Math.Log10)];
        var cube =
            plot.Add.ScatterLine(
                x, [.. x.Select(log => y[^1] + 3 * (log - x[^1]) * Math.Log10(2))], ScottPlot.Colors.Gray);
        (cube.LegendText, cube.LinePattern) = ("J³", ScottPlot.LinePattern.Dashed);
        plot.Add.Scatter(x, y).LegendText = "measured";
        plot.Axes.Bottom.SetTicks(
            [.. Enumerable.Range(1, 9).Select(i => (double)i)], [.. Enumerable.Range(1, 9).Select(i => $"{1 << i}")]);
        plot.Axes.Left.SetTicks(
            [-1, 0, 1, 2, 3, 4, 5], ["0.1 µs", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"]);
        plot.Axes.SetLimitsY(-1.3, 5.6);
        plot.ShowLegend(ScottPlot.Alignment.UpperLeft);
        return plot;
    }

    private static void CompareLevels(double kelvin) => CompareCounts(
        $"levels at {kelvin} K", 11, 10_001, 1.1, count => new()
        {
            Quantities = [Quantity.Ahc, Quantity.CumulativeDos],
            FermiLevels = EnergyRange.Linear(12, 13, count),
            Temperature = kelvin,
        });

    /// <summary>The best of three whole library calls on an 80³ mesh of iron, in turns.</summary>
    private static void CompareCounts(
        string what, int few, int many, double target, Func<int, IntegrationOptions> options)
    {
        var model = WannierModel.Load(Iron);
        double Seconds(int count)
        {
            var clock = Stopwatch.StartNew();
            model.Integrate(options(count) with { Grid = KGrid.Exact(80), Compute = OneCore });
            return clock.Elapsed.TotalSeconds;
        }
        var rounds = Enumerable.Range(0, 3).Select(_ => (Few: Seconds(few), Many: Seconds(many))).ToList();
        double first = rounds.Min(round => round.Few), second = rounds.Min(round => round.Many);
        Console.WriteLine(
            $"{many} {what}: {second:F2} s; {few}: {first:F2} s; ratio {second / first:F2} (target {target})");
    }

    /// <summary>Two processes do a mesh each, and two threads do one of twice the size.</summary>
    private static void CompareThreads(string wberri)
    {
        var folder = Directory.CreateTempSubdirectory("wberri-");
        double Seconds(string mesh, int threads, string output) => ChildProcess.Run(folder.FullName, wberri,
        [
            "integrate", Path.GetFullPath(Iron), "--quantities", "ahc,cumdos", "--efermi", "12:13:1001", "--no-plots",
            "--backend", "cpu", "--grid", mesh, "--threads", $"{threads}", "--out", output,
        ]).Seconds;
        var other = Task.Run(() => Seconds("64,128,128", 1, "a"));
        double processes = Math.Max(Seconds("64,128,128", 1, "b"), other.Result), together = Seconds("128", 2, "c");
        folder.Delete(recursive: true);
        Console.WriteLine($"Two processes: {processes:F2} s; two threads: {together:F2} s; "
            + $"{processes / together:P0} of their speed (target 90%)");
    }
}
