using WannierBerri.Backends.Cpu;
using WannierBerri.Quantities;

namespace WannierBerri.Backends;

/// <summary>Chooses the hardware for a workload.</summary>
internal static class BackendSelector
{
    public static IBackend Open(Workload workload, ComputeOptions options, AxisOrder axes)
    {
        if (options.Threads is < 1 or > 4096)
            throw new InputException($"{options.Threads} threads cannot be used: give from 1 to 4096.");
        if (options.Cluster is { } cluster)
            return cluster.Open(workload, options, axes);
        if (options.Backend is not (Backend.Auto or Backend.Cpu))
            throw new InputException($"The back end {options.Backend} is not available.");
        return new CpuBackend(workload, options, axes);
    }
}
