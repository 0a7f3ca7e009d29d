using WannierBerri.Backends.Gpu.Drivers;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Gpu;

/// <summary>The devices that a process takes.</summary>
/// <param name="Kind">Their driver.</param>
/// <param name="Devices">At least one.</param>
/// <param name="Sharers">The processes that use each.</param>
internal sealed record GpuChoice(Backend Kind, IReadOnlyList<GpuDevice> Devices, int Sharers)
{
    /// <summary>The batches' share of a device's memory. The rest is left to the driver and the display.</summary>
    private const double MemoryShare = 0.6;

    /// <summary>What the user should know about GPUs that are not among these.</summary>
    private string? Warning { get; init; } = Driver.Of(Kind).Fault;

    public static GpuChoice Named(ComputeOptions options, Precision precision = Precision.Double) =>
        Driver.Of(options.Backend) is var driver && driver.UsableIn(precision).Count == 0
        ? throw new InputException(
            $"The back end {Driver.NameOf(options.Backend)} is not available: {driver.WhyUnavailable}. "
            + "Run `wberri devices` to see what is, or use --backend cpu.")
        : Of(options.Backend, options, precision);

    /// <summary>
    /// Real GPUs with the precision, or null. An NVIDIA card shows under both drivers, and CUDA is its own.
    /// </summary>
    /// <exception cref="DeviceException">There is none because NVIDIA's driver fails.</exception>
    public static GpuChoice? Real(ComputeOptions options, Precision precision = Precision.Double)
    {
        string? fault = Driver.Of(Backend.Cuda).Fault;
        foreach (var kind in new[] { Backend.Cuda, Backend.OpenCL })
            if (Driver.Of(kind).UsableIn(precision) is [{ IsRealGpu: true }, ..])
                return Of(kind, options, precision) with { Warning = fault };
        return fault is null ? null : throw new DeviceException($"{fault}.");
    }

    /// <summary>
    /// The devices of one among the processes on a node. With more processes than devices, they share them in turn.
    /// </summary>
    public static T[] Share<T>(IReadOnlyList<T> devices, int process, int processes) => processes >= devices.Count
        ? [devices[process % devices.Count]]
        : [.. devices.Where((_, i) => i % processes == process)];

    /// <param name="workload">The work.</param>
    /// <param name="table">The model.</param>
    /// <param name="hostBytes">
    /// The limit on the host's memory, which is also that of a device that is not a real GPU.
    /// </param>
    /// <param name="adjust">Changes the tuning, for tests and benchmarks.</param>
    /// <param name="host">The CPU's share, in single precision.</param>
    public GpuBackend Open(
        Workload workload, FourierTable table, long? hostBytes, Func<GpuTuning, GpuTuning>? adjust = null,
        HostScan? host = null) =>
        new(Kind, Devices, workload, table, device =>
        {
            double memory = device.MemoryBytes / Sharers;
            if (!device.IsRealGpu)
                memory = Math.Min(memory, hostBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
                    / 2 / Devices.Count;
            double free = MemoryShare * (memory - sizeof(double) * table.Plan.TableLength);
            var tuning = GpuTuning.For(device, workload.Model.FunctionCount, (long)free);
            return adjust?.Invoke(tuning) ?? tuning;
        }, host)
        { DriverWarnings = Warning is null ? [] : [$"{Warning}."] };

    private static GpuChoice Of(Backend kind, ComputeOptions options, Precision precision)
    {
        var (devices, (process, processes)) = (Driver.Of(kind).UsableIn(precision), options.GpuShare);
        return new(kind, Share(devices, process, processes), (processes + devices.Count - 1) / devices.Count);
    }
}
