using WannierBerri.Backends;

namespace WannierBerri;

/// <summary>The kinds of hardware that can do the work.</summary>
public enum Backend
{
    /// <summary>A real GPU, if it has the precision, agrees with the CPU and is faster. Otherwise the CPU.</summary>
    Auto,

    /// <summary>The CPU's cores and SIMD registers.</summary>
    Cpu,

    /// <summary>NVIDIA GPUs.</summary>
    Cuda,

    /// <summary>OpenCL devices.</summary>
    OpenCL,

    /// <summary>The GPU code, run slowly on the CPU for debugging.</summary>
    Emulator,
}

/// <summary>The hardware that a calculation may use. These options change its speed and not its result.</summary>
public sealed record ComputeOptions
{
    /// <summary>The kind of hardware. One that is named and missing is an error.</summary>
    public Backend Backend { get; init; }

    /// <summary>The number of CPU threads. By default, all that the process is allowed.</summary>
    public int? Threads { get; init; }

    /// <summary>The most memory to use, in bytes. By default, all that the process is allowed.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>The processes that share the work, or null if this one does it alone.</summary>
    internal ICluster? Cluster { get; init; }

    /// <summary>This process's index among the processes that see the same GPUs, and their number.</summary>
    internal (int Index, int Count) GpuShare { get; init; } = (0, 1);
}
