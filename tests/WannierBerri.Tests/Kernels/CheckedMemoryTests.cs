using WannierBerri.Backends;
using WannierBerri.Backends.Cpu;
using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Tests.Kernels;

/// <summary>
/// The kernels check no bounds. Here they run over arrays of exactly the stated lengths that start as NaN, so an index
/// out of range throws, and a value that is used before it is written spoils the result.
/// </summary>
public sealed class CheckedMemoryTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(13)]
    public void EveryQuantityStaysInBoundsAndUsesOnlyWhatWasWritten(int numWann)
    {
        var model = TestModels.Random(numWann);
        foreach (double temperature in (double[])[0, 3000])
        {
            WorkloadOptions options = new(
                EnergyRange.Linear(-0.5, 0.5, 3), temperature, EnergyRange.Linear(0, 2, 5), Broadening.Lorentzian(0.3));
            var defined = Quantity.All.Where(quantity => temperature > 0 || !WeightingCheck.NeedsTemperature(quantity));
            Check(new IntegralWorkload(model, [.. defined], options, Token));
        }
        Check(new TableWorkload(model, BandQuantity.All, 0, numWann, Token));
        Check(new TableWorkload(model, BandQuantity.All, numWann / 2, 1, Token));
    }

    [Fact]
    public void MultipletsStayInBoundsAndUseOnlyWhatWasWritten()
    {
        var model = TestModels.KaneMele();
        WorkloadOptions options = new(EnergyRange.Linear(-2, 2, 41));
        Check(new IntegralWorkload(model, [Quantity.SpinHall, Quantity.OhmicConductivity], options, Token));
        Check(new TableWorkload(model, [BandQuantity.Velocity], 1, 2, Token));
    }

    private static void Check(Workload workload)
    {
        KPointSet points = new(AxisOrder.Natural);
        Array.ForEach(Engine.RandomPoints(3, 1), k => points.Add(k, 1));
        using FourierTable table = new(workload, new(workload, AxisOrder.Natural), threads: 1);
        Check<Wide128>(workload, table, points);
        Check<Wide256>(workload, table, points);
        Check<Wide512>(workload, table, points);
    }

    /// <summary>Requires the same bits as from the CPU's worker, whose memory is unchecked and starts as 0.</summary>
    private static void Check<T>(Workload workload, FourierTable table, KPointSet points) where T : unmanaged, IWide<T>
    {
        double[] expected = new double[workload.ResultLength(points.Count)], actual = new double[expected.Length];
        using CpuWorker<T, T> worker = new(workload, table, atOnce: 1);
        worker.Evaluate(points, expected, Token);
        using PointStream<T, T> stream = new(table, atOnce: 1);
        stream.Run(
            points, (channels, first, count) => Evaluate<T>(workload, new(channels), first, count, new(actual)), Token);
        Assert.Contains(expected, value => value != 0);
        Assert.DoesNotContain(actual, double.IsNaN);
        Assert.Equal(expected, actual);
    }

    private static void Evaluate<T>(
        Workload workload, CheckedChannels<T> channels, int first, int count, Checked<double> result)
        where T : unmanaged, IWide<T>
    {
        static Checked<T> Poisoned(int length) => new([.. Enumerable.Repeat(T.All(double.NaN), length)]);
        var parameters = workload.Program.Parameters;
        var store = Poisoned(parameters.StoreLength);
        Workspace<T, Checked<T>> work = new(Poisoned(Workspace.Length(parameters.NumWann)), parameters.NumWann);
        Assert.True(Eigensolver<T, Checked<T>>.Solve(channels, work));
        var bands = Bands<T, Checked<T>>.Find<SingleThreadGroup>(work, parameters);
        Interpreter<T, Checked<T>, Checked<T>, SingleThreadGroup>.Run(
            parameters, new Checked<Instruction>(workload.Program.Instructions), channels, bands, store);
        for (int lane = 0; lane < count; lane++)
            if (workload is TableWorkload rows)
                PointResults<T, Checked<T>, Checked<T>, SingleThreadGroup>.Tabulate(
                    parameters, new Checked<TableColumn>(rows.Columns), rows.Columns.Length, bands, store, lane,
                    result.From((first + lane) * rows.ValuesPerPoint));
            else
                PointResults<T, Checked<T>, Checked<T>, SingleThreadGroup>.Integrate(
                    parameters, bands, store, lane, weight: 1, result);
    }

    /// <summary>An array, whose bounds the runtime checks.</summary>
    private readonly struct Checked<T>(T[] values, int offset = 0) : IMemory<T, Checked<T>> where T : unmanaged
    {
        public ref T this[int index] => ref values[offset + index];

        public Checked<T> From(int index) => new(values, offset + index);
    }

    private readonly unsafe struct CheckedChannels<T>(PointStream<T, T>.Channels channels) : IChannels<Checked<T>>
        where T : unmanaged, IWide<T>
    {
        public void Fetch(int start, int length, Checked<T> target)
        {
            using AlignedMemory fetched = new((long)sizeof(T) * length);
            channels.Fetch(start, length, fetched.As<T>());
            for (int i = 0; i < length; i++)
                target[i] = fetched.As<T>()[i];
        }
    }
}
