using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using WannierBerri.Backends.Gpu.Launch;

namespace WannierBerri.Backends.Gpu.Drivers;

/// <summary>
/// CUDA, OpenCL or the emulator, with its devices. It lasts as long as the process, so that kernels compile once.
/// </summary>
internal sealed class Driver
{
    private static readonly ConcurrentDictionary<Backend, Lazy<Driver>> Opened = [];

    /// <summary>
    /// ILGPU asks for libOpenCL.so and libcuda.so, which many systems have only with their development packages.
    /// </summary>
    static Driver() =>
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (assembly, name) =>
            assembly == typeof(Context).Assembly && NativeLibrary.TryLoad($"lib{name}.so.1", out nint library)
                ? library
                : 0;

    private Driver(Backend kind)
    {
        nint library = 0;
        if (kind != Backend.Emulator && !LibraryNames(kind).Any(name => NativeLibrary.TryLoad(name, out library)))
        {
            WhyUnavailable = kind == Backend.Cuda
                ? $"NVIDIA's driver is not installed: {LibraryNames(kind)[0]} was not found"
                : $"OpenCL is not installed: {LibraryNames(kind)[0]} was not found";
            return;
        }
        NvidiaLibrary? nvidia = kind == Backend.Cuda ? new(library) : null;
        if ((Fault = nvidia?.Start()) is not null)
        {
            WhyUnavailable = Fault;
            return;
        }
        var context = KernelCompilation.NewContext(builder => _ = kind switch
        {
            Backend.Cuda => builder.Cuda(_ => true),
            Backend.OpenCL => builder.OpenCL(_ => true),
            _ => builder.CPU(new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1)),
        });

        // ILGPU gives its emulator to a context that has no device.
        var own = context.Devices.Where(device => device is not CPUDevice || kind == Backend.Emulator);
        Devices =
        [
            .. own.Select(device => new GpuDevice(context, device)
            {
                Nvidia = nvidia,
                HasWatchdog = device is CudaDevice card && nvidia!.HasWatchdog(card.DeviceId),
                DriverVersion = nvidia is null ? (device as CLDevice)?.PlatformName : $"CUDA {nvidia.Version}",
            }),
        ];

        // ILGPU keeps only the first of the devices at one PCI address.
        if (Devices.Count > 0 && nvidia?.DeviceCount > Devices.Count)
            Fault = $"Only {Devices.Count} of NVIDIA's {nvidia.DeviceCount} devices can be used, because they share "
                + "PCI addresses, as slices of one card (MIG) do. Start a process for each slice, with its own "
                + "CUDA_VISIBLE_DEVICES";
        WhyUnavailable = Devices.Count > 0
            ? string.Join("; ", Devices.Select(device => $"{device.Name} {device.WhyUnavailable}"))
            : kind == Backend.Cuda ? "NVIDIA's driver finds no GPU. Check nvidia-smi and CUDA_VISIBLE_DEVICES"
            : "OpenCL finds no device. Install the OpenCL driver of the GPU's maker";
    }

    /// <summary>All that the driver lists, also those that cannot do the work.</summary>
    public IReadOnlyList<GpuDevice> Devices { get; } = [];

    /// <summary>If no device can do the work, this says why.</summary>
    public string WhyUnavailable { get; }

    /// <summary>What keeps an installed driver from offering some or all of the machine's GPUs, or null.</summary>
    public string? Fault { get; }

    /// <summary>The devices that one run uses together: the real GPUs if there are any, and all of one maker.</summary>
    public IReadOnlyList<GpuDevice> Usable => UsableIn(Precision.Double);

    /// <summary>The same in either precision. Single precision can also use a device that has no other.</summary>
    public IReadOnlyList<GpuDevice> UsableIn(Precision precision)
    {
        var best = Devices
            .Where(device => device.WhyUnavailable is null || precision == Precision.Single && !device.HasDoubles)
            .GroupBy(device => (device.IsRealGpu, device.Platform))
            .MaxBy(maker => (maker.Key.IsRealGpu, maker.Max(device => device.Rating)));
        return best is null ? [] : [.. best];
    }

    public static Driver Of(Backend kind) => Opened.GetOrAdd(kind, _ => new(() => new(kind))).Value;

    /// <summary>As it is written after --backend.</summary>
    public static string NameOf(Backend kind) => kind.ToString().ToLowerInvariant();

    private static string[] LibraryNames(Backend kind) => (kind, OperatingSystem.IsWindows()) switch
    {
        (Backend.Cuda, true) => ["nvcuda.dll"],
        (Backend.Cuda, false) => ["libcuda.so.1", "libcuda.so", "/usr/lib/wsl/lib/libcuda.so.1"],
        (_, true) => ["OpenCL.dll"],
        _ => ["libOpenCL.so.1", "libOpenCL.so"],
    };
}
