using System.Reflection;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using WannierBerri.Backends.Gpu.Launch;

namespace WannierBerri.Backends.Gpu.Drivers;

/// <summary>One device, with the kernels that have been compiled for it. Any thread may use it.</summary>
internal sealed class GpuDevice(Context context, Device device)
{
    /// <summary>An OpenCL driver may take a few bytes of a thread group's shared memory for itself.</summary>
    private const int KeptByDriver = 256;

    private readonly Dictionary<Type, Compiled> kernels = [];
    private Accelerator? accelerator;
    private object? opening;

    public string Name => device.Name.Trim();

    public string Platform => (device as CLDevice)?.PlatformName ?? "";

    /// <summary>The driver in a few words, for reports. Null for the emulator.</summary>
    public string? DriverVersion { get; init; }

    /// <summary>Whether the card drives a display, so that the system ends a kernel after about two seconds.</summary>
    public bool HasWatchdog { get; init; }

    /// <summary>Whether it has double precision.</summary>
    public bool HasDoubles { get; } = device is not CLDevice { Capabilities.Float64: false };

    /// <summary>False for PoCL's CPUs, Oclgrind and the emulator.</summary>
    public bool IsRealGpu => (Types & CLDeviceType.CL_DEVICE_TYPE_CPU) == 0;

    /// <summary>
    /// Whether the CPU runs the threads of a thread group one after the other. Oclgrind claims every type, and is
    /// treated as a GPU.
    /// </summary>
    public bool IsProcessor => !IsRealGpu && (Types & CLDeviceType.CL_DEVICE_TYPE_GPU) == 0;

    /// <summary>
    /// Orders the makers by preference in a machine that has several. Intel's GPU is then most often the one built into
    /// the CPU.
    /// </summary>
    public (bool, long) Rating => (device is not CLDevice { Vendor: CLDeviceVendor.Intel }, MemoryBytes);

    /// <summary>
    /// Why it cannot do the work, as the rest of a sentence that starts with its name. Null if it can.
    /// </summary>
    public string? WhyUnavailable => device switch
    {
        _ when !HasDoubles => "has no double precision, so only integrate --precision single can use it",
        CudaDevice { InstructionSet: null } => "is not supported by ILGPU with this version of NVIDIA's driver",
        _ => null,
    };

    public int Multiprocessors => device.NumMultiprocessors;

    public long MemoryBytes => device.MemorySize;

    public long LargestBufferBytes =>
        device is CLDevice openCl ? openCl.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE)
            : device.MemorySize;

    /// <summary>The driver of a CUDA device.</summary>
    public NvidiaLibrary? Nvidia { get; init; }

    /// <summary>
    /// Of NVIDIA's cards, those for computing centres since the A100 have fast tensor cores for doubles. OpenCL does
    /// not tell a multiprocessor's shared memory, which is mostly that of one thread group.
    /// </summary>
    public GroupLimits Limits
    {
        get
        {
            int threads = Math.Min(device.MaxNumThreadsPerGroup, GroupLimits.MostThreads);
            int bytes = Math.Min(device.MaxSharedMemoryPerGroup, 1 << 20);
            return device is CudaDevice card
                ? new(
                    threads, Math.Max(bytes, Nvidia!.MostSharedBytes(card.DeviceId)),
                    card.MaxSharedMemoryPerMultiprocessor, card.Architecture is { Major: 8 or 9 or 10, Minor: 0 })
                : new(threads, bytes - KeptByDriver, Math.Max(bytes, 64 << 10), HasTensorCores: false);
        }
    }

    /// <summary>Opens the device at the first use. A card that was busy is tried again at the next.</summary>
    public Accelerator Accelerator => LazyInitializer.EnsureInitialized(ref accelerator, ref opening, Open);

    /// <summary>The kernels that have been compiled for it.</summary>
    public IReadOnlyList<Type> Kernels
    {
        get
        {
            lock (LaunchLock)
                return [.. kernels.Keys];
        }
    }

    /// <summary>Held while work is enqueued, because OpenCL keeps a kernel's arguments in the kernel.</summary>
    public Lock LaunchLock { get; } = new();

    private CLDeviceType Types => device switch
    {
        CLDevice openCl => openCl.DeviceType,
        CudaDevice => CLDeviceType.CL_DEVICE_TYPE_GPU,
        _ => CLDeviceType.CL_DEVICE_TYPE_CPU,
    };

    /// <summary>Whether a driver's failure may go away with smaller buffers.</summary>
    public static bool IsOutOfMemory(Exception error) => error switch
    {
        CLException openCl => openCl.Error is CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE or CLError.CL_OUT_OF_RESOURCES
            or CLError.CL_OUT_OF_HOST_MEMORY or CLError.CL_INVALID_BUFFER_SIZE,
        CudaException cuda => cuda.Error == nameof(CudaError.CUDA_ERROR_OUT_OF_MEMORY),
        _ => error is OutOfMemoryException,
    };

    /// <summary>
    /// The most threads in a thread group of a kernel. That depends on its registers, so the kernel is compiled.
    /// </summary>
    public int MostThreads(Type kernel)
    {
        lock (LaunchLock)
            return Load(kernel).MostThreads;
    }

    /// <summary>Enqueues a kernel, and does not wait for it.</summary>
    public void Launch(AcceleratorStream stream, KernelLaunch launch)
    {
        lock (LaunchLock)
        {
            using var binding = Accelerator.BindScoped();
            var compiled = Load(launch.Kernel.GetType());
            if (compiled.Kernel is CudaKernel cuda && launch.Shared.ArraySize > compiled.SharedBytes)
            {
                CudaException.ThrowIfFailed(
                    (CudaError)Nvidia!.AllowSharedBytes(cuda.FunctionPtr, launch.Shared.ArraySize));
                compiled.SharedBytes = launch.Shared.ArraySize;
            }
            compiled.Launch(stream, new(new Index2D(launch.Groups, 1), launch.Threads, launch.Shared), launch.Kernel);
        }
    }

    private static Action<AcceleratorStream, KernelConfig, IKernel> Launcher<TKernel>(Kernel kernel)
        where TKernel : struct, IKernel
    {
        var launch = kernel.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel>>();
        return (stream, shape, arguments) => launch(stream, shape, (TKernel)arguments);
    }

    private Accelerator Open() =>
        device is CLDevice openCl ? OpenClLoader.Open(context, openCl) : device.CreateAccelerator(context);

    private Compiled Load(Type type)
    {
        if (kernels.TryGetValue(type, out var known))
            return known;
        using var binding = Accelerator.BindScoped();
        Kernel kernel;

        // Devices of one driver share ILGPU's intermediate code.
        lock (context)
        {
            var code = Accelerator.CompileKernel(
                KernelCompilation.EntryPoint(type), device is CudaDevice ? KernelCompilation.ForCuda(type) : default);
            kernel = Accelerator is CLAccelerator openCl
                ? OpenClLoader.Load(openCl, code, KernelCompilation.IsSingle(type))
                : Accelerator.LoadKernel(code);
        }
        var launcher = typeof(GpuDevice)
            .GetMethod(nameof(Launcher), BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(type);
        int threads = Accelerator is CLAccelerator ? Accelerator.EstimateGroupSize(kernel) : Limits.Threads;
        return kernels[type] = new(
            kernel, (Action<AcceleratorStream, KernelConfig, IKernel>)launcher.Invoke(null, [kernel])!, threads);
    }

    private sealed record Compiled(
        Kernel Kernel, Action<AcceleratorStream, KernelConfig, IKernel> Launch, int MostThreads)
    {
        /// <summary>The dynamic shared memory that CUDA allows the kernel so far.</summary>
        public int SharedBytes { get; set; } = 48 << 10;
    }
}
