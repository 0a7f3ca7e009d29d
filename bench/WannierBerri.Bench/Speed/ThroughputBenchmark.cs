using System.CommandLine;
using System.Diagnostics;
using WannierBerri.Backends.Cpu;
using WannierBerri.Quantities;
using WannierBerri.Tests;

namespace WannierBerri.Bench.Speed;

/// <summary>The speed of one back end on one model, and where its time goes.</summary>
internal sealed class ThroughputBenchmark : IBenchmark
{
    public Command Describe()
    {
        var path = new Argument<string>("model")
        {
            Description = "Any model.",
            DefaultValueFactory = _ => "examples/Fe_tb.dat.gz",
        };
        var numWann = new Option<int?>("--order")
        {
            Description = "Use a generated model with this many functions instead.",
        };
        var names = new Option<string>("--quantities") { DefaultValueFactory = _ => "ahc,cumdos" };
        var fermi = new Option<double?>("--fermi")
        {
            Description = "The middle of 1001 levels over 1 eV: 12.5, or 0 with --order.",
        };
        var temperature = new Option<double>("--temperature");
        var backend = new Option<Backend>("--backend") { DefaultValueFactory = _ => Backend.Cpu };
        var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 1 };
        var side = new Option<int>("--grid") { Description = "The side of the mesh.", DefaultValueFactory = _ => 128 };
        var seconds = new Option<double>("--seconds")
        {
            Description = "The length of the timed run.",
            DefaultValueFactory = _ => 3,
        };
        var command = new Command("throughput", "k-points a second, the share of each stage, GFLOPS and memory.")
        {
            path, numWann, names, fermi, temperature, backend, threads, side, seconds,
        };
        command.SetAction(parsed =>
        {
            var model = parsed.GetValue(numWann) is int j ? TestModels.Random(j)
                : WannierModel.Load(parsed.GetValue(path)!);
            Quantity[] quantities = [.. parsed.GetValue(names)!.Split(',').Select(Quantity.Parse)];
            double middle = parsed.GetValue(fermi) ?? (parsed.GetValue(numWann) is null ? 12.5 : 0);
            var scan = quantities.Any(quantity => quantity.IsSpectrum)
                ? new WorkloadOptions(
                    EnergyRange.At(middle), parsed.GetValue(temperature), EnergyRange.Linear(0, 5, 500),
                    Broadening.Gaussian(0.1))
                : new WorkloadOptions(
                    EnergyRange.Linear(middle - 0.5, middle + 0.5, 1001), parsed.GetValue(temperature));
            var compute = new ComputeOptions { Backend = parsed.GetValue(backend), Threads = parsed.GetValue(threads) };
            using var run = new EngineRun(
                new(model, quantities, scan, CancellationToken.None), compute, parsed.GetValue(side));
            Report(run, parsed.GetValue(seconds), parsed.GetValue(threads));
        });
        return command;
    }

    private static void Report(EngineRun run, double seconds, int threads)
    {
        run.SecondsPerPoint(seconds / 10);
        double perPoint = run.SecondsPerPoint(seconds);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{run.Backend.Report.Name}: {run.Backend.Report.Device}; transform: {run.Backend.Report.Transform}");
        Console.WriteLine($"{1 / perPoint:N0} k-points a second, {1e6 * perPoint:F2} µs each; "
            + $"peak memory {process.PeakWorkingSet64 / 1e6:F0} MB");
        if (run.Backend is CpuBackend cpu)
        {
            double total = Enum.GetValues<KernelStage>().Sum(stage => cpu.TimeIn(stage).TotalSeconds);
            Console.WriteLine(string.Join(
                ", ",
                Enum.GetValues<KernelStage>().Select(stage => $"{stage} {cpu.TimeIn(stage).TotalSeconds / total:P0}")));
        }
        double operations = run.OperationsPerPoint(), gigaflops = operations / perPoint / 1e9;
        double peak = threads * ArithmeticPeak.Gigaflops();
        Console.WriteLine(
            $"{operations / 1e6:F3} MFLOP a k-point, {gigaflops:F1} GFLOPS: {gigaflops / peak:P0} of the {peak:F0} "
            + $"that {threads} of this CPU's cores can do");
    }
}
