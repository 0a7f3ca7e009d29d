using WannierBerri.Quantities;

namespace WannierBerri.Backends;

/// <summary>Chooses the hardware for a workload.</summary>
internal static class BackendSelector
{
    public static IBackend Open(Workload workload, ComputeOptions options, AxisOrder axes) => throw new NotSupportedException();
}
