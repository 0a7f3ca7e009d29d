using System.CommandLine;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using WannierBerri.Backends;
using WannierBerri.Backends.Cpu;
using WannierBerri.Kernels;
using WannierBerri.Quantities;
using WannierBerri.Tests;

namespace WannierBerri.Bench.Speed;

/// <summary>Each kernel on its own, with the widest registers. The times are for one k-point of the AHC.</summary>
public class KernelBenchmarks
{
    private const int Points = AxisSum.Outputs, BoxPoints = 4 * 4 * 64;
    private IStages stages = null!;

    private interface IStages : IDisposable
    {
        void Transform();

        void Diagonalise();

        void Execute(Func<Operation, bool> chosen);

        void Scan();
    }

    [Params(4, 18, 72)]
    public int J { get; set; }

    [GlobalSetup]
    public void Setup() => stages = CpuBackend.WidestLanes switch
    {
        8 => new Stages<Wide512, RegisterPair<Wide512>>(J),
        4 => new Stages<Wide256, Wide256>(J),
        _ => new Stages<Wide128, Wide128>(J),
    };

    [GlobalCleanup]
    public void Cleanup() => stages.Dispose();

    [Benchmark(OperationsPerInvoke = BoxPoints)]
    public void Fourier() => stages.Transform();

    [Benchmark(OperationsPerInvoke = Points)]
    public void Eigensolver() => stages.Diagonalise();

    [Benchmark(OperationsPerInvoke = Points)]
    public void Rotations() => stages.Execute(operation => operation <= Operation.EndRotation);

    [Benchmark(OperationsPerInvoke = Points)]
    public void Traces() => stages.Execute(operation => operation > Operation.EndRotation);

    [Benchmark(OperationsPerInvoke = Points)]
    public void FermiScan() => stages.Scan();

    private sealed unsafe class Stages<T, TRow> : IStages where T : unmanaged, IWide<T>
        where TRow : unmanaged, ILinear<TRow>
    {
        private readonly Algebra.KernelProgram program;
        private readonly FourierTable table;
        private readonly PointStream<T, TRow> stream;
        private readonly AlignedMemory near, store, sums;
        private readonly KPointSet box = new(AxisOrder.Natural);
        private PointStream<T, TRow>.Channels channels;
        private Bands<T, HostMemory<T>> bands;

        public Stages(int numWann)
        {
            var workload = new IntegralWorkload(
                TestModels.Random(numWann, reach: 2), [Quantity.Ahc], new(EnergyRange.Linear(-0.5, 0.5, 1001), 300),
                default);
            (program, table) =
                (workload.Program, new(workload, new(workload, AxisOrder.Natural), Environment.ProcessorCount));
            stream = new(table, atOnce: 4);
            (near, store) =
                (new(sizeof(T) * Workspace.Length(numWann)), new(sizeof(T) * program.Parameters.StoreLength));
            sums = new(sizeof(double) * workload.SumLength);
            for (int i = 0; i < BoxPoints; i++)
                box.Add(new(i / 256 / 64.0, i / 64 % 4 / 64.0, i % 64 / 64.0), 1);
            Transform();
            Diagonalise();
            Execute(_ => true);
        }

        public void Transform() => stream.Run(box, (last, _, _) => channels = last, default);

        public void Diagonalise()
        {
            Workspace<T, HostMemory<T>> work = new(near.As<T>(), program.Parameters.NumWann);
            for (int done = 0; done < Points; done += T.Count)
                Eigensolver<T, HostMemory<T>>.Solve(channels, work);
            bands = Bands<T, HostMemory<T>>.Find<SingleThreadGroup>(work, program.Parameters);
        }

        public void Execute(Func<Operation, bool> chosen)
        {
            for (int done = 0; done < Points; done += T.Count)
                foreach (var step in program.Instructions)
                    if (chosen(step.Operation))
                        Interpreter<T, HostMemory<T>, HostMemory<T>, SingleThreadGroup>.Execute(
                            step, channels, bands, store.As<T>());
        }

        public void Scan()
        {
            for (int point = 0; point < Points; point++)
                PointResults<T, HostMemory<T>, HostMemory<T>, SingleThreadGroup>.Integrate(
                    program.Parameters, bands, store.As<T>(), point % T.Count, 1, sums.As<double>());
        }

        public void Dispose() =>
            Array.ForEach<IDisposable>([stream, table, near, store, sums], memory => memory.Dispose());
    }
}

/// <summary>Runs <see cref="KernelBenchmarks"/> under BenchmarkDotNet.</summary>
internal sealed class KernelCommand : IBenchmark
{
    public Command Describe()
    {
        var command = new Command("kernels", "Each kernel on its own, under BenchmarkDotNet.");
        command.SetAction(_ => BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance
            .AddJob(BenchmarkDotNet.Jobs.JobExtensions.WithToolchain(
                BenchmarkDotNet.Jobs.Job.ShortRun, InProcessNoEmitToolchain.Instance))
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"))).Reports.Count(
                report => !report.Success));
        return command;
    }
}
