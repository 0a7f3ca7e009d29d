using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using WannierBerri.Backends.Gpu.Drivers;
using WannierBerri.Foundation;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Gpu;

/// <summary>Runs the kernels on one or more GPUs, each of which takes whole tasks.</summary>
/// <remarks>It trusts its devices. <see cref="CheckedBackend"/> is what a user's run gets.</remarks>
internal sealed class GpuBackend : IGpuBackend
{
    public const int PipelinesPerDevice = 2;

    private const int RunsPerRound = 64;

    /// <summary>CUDA_ERROR_DEVICE_UNAVAILABLE, for which ILGPU has no name.</summary>
    private const string DeviceUnavailable = "46";

    private const string HeldByOthers = "Other programs hold the card or its memory.";

    private readonly Backend kind;
    private readonly Workload workload;
    private readonly HostScan? host;
    private readonly List<DeviceModel> models = [];
    private readonly List<Pipeline> pipelines = [];
    private readonly List<string> devicesLeftOut = [];
    private bool ranVkFft;

    /// <param name="kind">The driver of the devices.</param>
    /// <param name="devices">The devices. One that cannot be opened is left out with a warning, unless all are.</param>
    /// <param name="workload">The work.</param>
    /// <param name="table">The model, which is uploaded.</param>
    /// <param name="tune">How the work is cut up for a device.</param>
    /// <param name="host">The CPU's share in single precision, which this object then owns.</param>
    public GpuBackend(
        Backend kind, IReadOnlyList<GpuDevice> devices, Workload workload, FourierTable table,
        Func<GpuDevice, GpuTuning> tune, HostScan? host = null)
    {
        (this.kind, this.workload, this.host) = (kind, workload, host);
        try
        {
            foreach (var (i, device) in devices.Index())
                try
                {
                    Guard(device, () => models.Add(Upload(device, table, tune(device))));
                }
                catch (DeviceException error) when (models.Count > 0 || i < devices.Count - 1)
                {
                    devicesLeftOut.Add($"GPU {i + 1} of {devices.Count} is left out. {error.Message}");
                }
            for (int i = 0; i < PipelinesPerDevice * models.Count; i++)
            {
                var model = models[i % models.Count];
                var partner = pipelines.ElementAtOrDefault(i - models.Count);
                Guard(model.Device, () => pipelines.Add(new(model, partner)));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Warnings about the driver, which the report passes on.</summary>
    public IReadOnlyList<string> DriverWarnings { get; init; } = [];

    public BackendReport Report => new(
        Driver.NameOf(kind),
        string.Join(", ", models.CountBy(model => model.Device.Name)
            .Select(same => same.Value > 1 ? $"{same.Value} x {same.Key}" : same.Key)),
        ranVkFft ? $"VkFFT {VkFft.Version}" : "managed ILGPU, axis by axis",
        [.. DriverWarnings, .. devicesLeftOut]);

    public bool UsesFft(int period) =>
        models.Any(model => Guard(model.Device, () => model.Transform(period)) is not null);

    public void Run(int count, Func<int, KPointSet> points, TaskResult consume, CancellationToken cancellation) =>
        Run(new TaskList(count, points, cancellation), consume, cancellation);

    public void Run(TaskList tasks, TaskResult consume, CancellationToken cancellation)
    {
        int batchPoints = models.Max(model => model.Tuning.BatchPoints);
        TaskRuns runs = new(workload, tasks.Count, models.Count, batchPoints, Math.Max(tasks.Typical.Count, 1));
        int threads = Math.Min(pipelines.Count, tasks.Count);
        long fftLinesBefore = pipelines.Sum(pipeline => pipeline.FftLineCount);
        var nothing = new double[workload.ResultLength(points: 0)];

        void Evaluate(int thread, (int Start, int End) run, RunBuffer buffer, CancellationToken stop)
        {
            buffer.Reset(
                run.Start, [.. Enumerable.Range(run.Start, run.End - run.Start).Select(task => tasks[task])], workload);
            if (run.End > run.Start)
                runs.Record(buffer.Tasks);
            if (buffer.Values.Length > 0)
                Guard(models[thread % models.Count].Device, () => pipelines[thread].Evaluate(
                    [.. buffer.Tasks.Where(task => task.Count > 0)], tasks.Typical.Period, buffer.Values, stop));
            Failures.RequireFinite(buffer.Values);
        }

        // The number of runs is not known beforehand, so they go in rounds. The last round ends with empty ones.
        for (int first = 0, round; runs[first].Start < tasks.Count; first += round)
            OrderedTasks.Run<RunBuffer>(
                round = Math.Min(tasks.Count - runs[first].Start, RunsPerRound * threads), threads,
                threads + models.Count,
                (thread, run, buffer, stop) => Evaluate(thread, runs[first + run], buffer, stop),
                (_, buffer) => buffer.HandOver(consume, workload, nothing, cancellation),
                cancellation);
        ranVkFft |= pipelines.Sum(pipeline => pipeline.FftLineCount) > fftLinesBefore;
    }

    public IEnumerable<(string Name, double[] Values)> RunOnEach(KPointSet task, CancellationToken cancellation) =>
        models.Zip(pipelines, (model, pipeline) =>
        {
            var values = new double[workload.ResultLength(task.Count)];
            Guard(model.Device, () => pipeline.Evaluate([task], task.Period, values, cancellation));
            return (model.Device.Name, values);
        });

    /// <summary>Takes tasks through the Fourier transform alone, on the first device, for benchmarks.</summary>
    public void Transform(IReadOnlyList<KPointSet> tasks) =>
        Guard(models[0].Device, () => pipelines[0].Transform(tasks, tasks[0].Period));

    public void Dispose()
    {
        host?.Dispose();
        foreach (var part in pipelines.Concat<IDisposable>(models))
            try
            {
                part.Dispose();
            }
            catch (AcceleratorException)
            {
                // A device that has failed refuses every call. The first failure is the one to report.
            }
    }

    /// <summary>Puts the failures of a driver and of ILGPU into words.</summary>
    private static T Guard<T>(GpuDevice device, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error)
            when (error is AcceleratorException or InternalCompilerException or NotSupportedException)
        {
            string reason = error is CLException openCl ? openCl.Error.ToString() : error.GetBaseException().Message;
            string advice = (error as CudaException)?.Error switch
            {
                nameof(CudaError.CUDA_ERROR_LAUNCH_TIMEOUT) =>
                    " A card that drives a display has a time limit for kernels. Choose another card with "
                    + "CUDA_VISIBLE_DEVICES, or have the system's limit raised.",
                nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY) or DeviceUnavailable => " " + HeldByOthers,
                _ => "",
            };
            throw new DeviceException($"{device.Name} failed: {reason.TrimEnd('.')}.{advice}", error);
        }
    }

    private static void Guard(GpuDevice device, Action action) => Guard(device, () =>
    {
        action();
        return true;
    });

    private DeviceModel Upload(GpuDevice device, FourierTable table, GpuTuning tuning)
    {
        var plan = table.Plan;
        long bytes = (host is null ? sizeof(double) : sizeof(float)) * plan.TableLength;
        string tooLarge =
            $"{device.Name} has no room for the model's {ByteSize.Format(bytes)}. Compute fewer quantities in one run.";
        try
        {
            // The kernels count within a few planes in 32 bits.
            bool fits = bytes <= device.LargestBufferBytes
                && Math.Max(4 * plan.PlaneLength, plan.TableLength) < int.MaxValue;
            return fits ? new(device, workload, table, tuning, host) : throw new DeviceException(tooLarge);
        }
        catch (Exception error) when (GpuDevice.IsOutOfMemory(error))
        {
            // A driver takes some memory for itself, so a model that nearly fills the card may fail on an idle one.
            throw new DeviceException(
                bytes > device.MemoryBytes / 2 ? tooLarge
                    : $"{device.Name} has {ByteSize.Format(device.MemoryBytes)}, but too little of it is free for the "
                        + $"model's {ByteSize.Format(bytes)}. {HeldByOthers}",
                error);
        }
    }

    /// <summary>The results of a run of tasks, in memory that later runs reuse. Empty tasks take none of it.</summary>
    private sealed class RunBuffer
    {
        private double[] values = [];
        private int first, length;

        public KPointSet[] Tasks { get; private set; } = [];

        public Span<double> Values => values.AsSpan(0, length);

        public void Reset(int start, KPointSet[] tasks, Workload workload)
        {
            (first, Tasks) = (start, tasks);
            length = tasks.Where(task => task.Count > 0).Sum(task => workload.ResultLength(task.Count));
            if (values.Length < length)
                values = new double[length];
        }

        public void HandOver(TaskResult consume, Workload workload, double[] nothing, CancellationToken cancellation)
        {
            int at = 0;
            foreach (var (i, task) in Tasks.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                int taken = task.Count > 0 ? workload.ResultLength(task.Count) : 0;
                consume(first + i, task, task.Count > 0 ? values.AsSpan(at, taken) : nothing);
                at += taken;
            }
        }
    }
}
