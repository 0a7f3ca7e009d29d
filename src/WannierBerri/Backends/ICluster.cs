using WannierBerri.Quantities;

namespace WannierBerri.Backends;

/// <summary>Several processes that share the work of this one.</summary>
internal interface ICluster
{
    /// <summary>Opens a back end in each process, and returns them as one.</summary>
    IBackend Open(Workload workload, ComputeOptions options, AxisOrder axes);
}
