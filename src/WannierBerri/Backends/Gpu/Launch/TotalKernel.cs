using ILGPU;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// Adds up the slices of each task in their order, with a thread for each sum. Atomics would make the bits vary.
/// </summary>
internal struct TotalKernel : IKernel
{
    public ArrayView<double> SliceSums, Totals;

    /// <summary>What the first task had summed in earlier batches.</summary>
    public ArrayView<double> Carried;

    public ArrayView<IndexRange> Tasks;
    public int TaskCount, SumLength;

    public static void AddSlices(TotalKernel kernel)
    {
        int task = WorkGroup.Number % kernel.TaskCount;
        int i = WorkGroup.Number / kernel.TaskCount * WorkGroup.Size + WorkGroup.ThreadIndex;
        if (i >= kernel.SumLength)
            return;
        var slices = kernel.Tasks[task];
        double total = 0.0;
        if (task == 0)
            total = kernel.Carried[i];
        for (int slice = slices.Start; slice < slices.End; slice++)
            total += DeviceMemory<double>.Block(kernel.SliceSums, slice, kernel.SumLength)[i];
        DeviceMemory<double>.Block(kernel.Totals, task, kernel.SumLength)[i] = total;
    }
}
