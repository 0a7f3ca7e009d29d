using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using WannierBerri.Backends.Gpu.Drivers;
using WannierBerri.Backends.Gpu.Launch;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu;

/// <summary>The launches of the Fourier transform, which make a row of channels for each point of a batch.</summary>
internal sealed class BatchTransform<T>(DeviceModel model, BatchBuffers buffers, LaunchQueue queue)
    where T : unmanaged, ILane<T>
{
    private readonly int rowLength = model.Plan.RowLength;

    /// <summary>
    /// The threads along a strip of <see cref="LineKernel{T}"/>, or 0 if a line has too many terms for shared memory.
    /// </summary>
    public static int LineStrip(FourierPlan plan, GroupLimits limits)
    {
        // Several thread groups must fit on a multiprocessor, or nothing hides their waits.
        int room = Math.Min(limits.Bytes, limits.MultiprocessorBytes / 3) / Unsafe.SizeOf<RegisterPair<T>>();
        return Array.Find([32, 16], strip => LineKernel<T>.SharedLength(plan.ToLines.OutputTerms, strip) <= room);
    }

    /// <summary>Uploads the batch's lists, and adds the launches to the queue.</summary>
    public void Add(GpuBatch batch, VkFft? fft, AcceleratorStream stream)
    {
        var lengths = batch.Lengths;
        var planes = buffers.Planes.View<RegisterPair<T>>(lengths.Planes / 2);
        var lines = buffers.Lines.View<RegisterPair<T>>(lengths.Lines / 2);
        var rows = buffers.Rows.View<RegisterPair<T>>(lengths.Rows / 2);
        var directRows = batch.ToPoints.Outputs > 0 ? rows.SubView((long)batch.FftRows * rowLength / 2) : rows;
        var toPlanes = Upload(batch.ToPlanes, model.Table<T>(), planes);
        var toLines = Upload(batch.ToLines, planes, lines);
        var toPoints = Upload(batch.ToPoints, lines, directRows);
        var pointPasses = buffers.Upload<int>(CollectionsMarshal.AsSpan(batch.PointPasses));
        int fftLines = batch.FftLines.Outputs;
        AliasKernel alias = fftLines == 0 ? default : new()
        {
            Lines = lines.Cast<Scalar>(),
            Rows = rows.Cast<Scalar>(),
            Passes = buffers.Upload(batch.FftLines.Passes),
            Phases = buffers.Upload(batch.FftLines.Phases),
            Multiples = model.LastMultiples,
            RowLength = rowLength,
            Terms = model.Plan.LastMultiples.Length,
            Period = batch.FftRows / fftLines,
        };

        for (int round = 0; round < batch.ToPlanes.Rounds; round++)
        {
            SumAxis(toPlanes, batch.ToPlanes, round);
            if (!batch.KeepsLines)
            {
                SumLines(new()
                {
                    ToLines = InRound(toLines, batch.ToLines, round),
                    ToPoints = toPoints,
                    PointPasses = pointPasses,
                    MostTables = batch.ToPoints.MostTables,
                });
                continue;
            }
            SumAxis(toLines, batch.ToLines, round);
            SumAxis(toPoints, batch.ToPoints, round);
            if (batch.FftLines.Round(round) is (int start, > 0 and int count))
                queue.AddStrips(
                    count, rowLength / 2,
                    alias with { Passes = alias.Passes.SubView(start, count), PassCount = count });
        }
        if (fftLines > 0)
            queue.Add(() =>
            {
                lock (model.Device.LaunchLock)
                    fft!.Transform(stream, buffers.Rows, fftLines);
            });
    }

    private static ReadOnlySpan<T> InLanes(ReadOnlySpan<double> phases)
    {
        if (!T.IsSingle)
            return MemoryMarshal.Cast<double, T>(phases);
        var rounded = new float[phases.Length];
        TensorPrimitives.ConvertTruncating<double, float>(phases, rounded);
        return MemoryMarshal.Cast<float, T>(rounded);
    }

    private static AxisKernel<T> InRound(AxisKernel<T> axis, PassList list, int round)
    {
        var (start, count) = list.Round(round);
        return axis with { Passes = axis.Passes.SubView(start, count), PassCount = count };
    }

    private AxisKernel<T> Upload(
        PassList list, ArrayView<RegisterPair<T>> input, ArrayView<RegisterPair<T>> output) => new()
        {
            Input = input,
            Output = output,
            Passes = buffers.Upload(list.Passes),
            Phases = buffers.Upload(InLanes(list.Phases)),
            Harmonics = model[list.Stage].Harmonics,
            Starts = model[list.Stage].Starts,
            PhaseCount = list.Stage.PhaseCount,
            RowPairs = rowLength / 2,
            InputTerms = list.Stage.InputTerms,
            OutputTerms = list.Stage.OutputTerms,
            Parts = AxisSum.Outputs / list.Stage.CoordinatesAtOnce,
        };

    private void SumAxis(AxisKernel<T> axis, PassList list, int round)
    {
        if (list.Round(round).Count == 0)
            return;
        axis = InRound(axis, list, round);
        var threads = Shape<AxisKernel<T>>(model.Tuning.StripThreads, list.MostTables);
        int strips = LaunchQueue.Strips(axis.RowPairs, threads.X);
        queue.Add(new KernelLaunch(axis, checked(axis.PassCount * axis.OutputTerms * strips), threads));
    }

    private void SumLines(LineKernel<T> kernel)
    {
        var threads = Shape<LineKernel<T>>(model.LineStrip, 128 / model.LineStrip);
        int strips = LaunchQueue.Strips(kernel.ToLines.RowPairs, threads.X);
        queue.Add(new KernelLaunch(
            kernel, checked(kernel.ToLines.PassCount * strips), threads,
            SharedMemoryConfig.RequestDynamic<RegisterPair<T>>(
                LineKernel<T>.SharedLength(kernel.ToLines.OutputTerms, threads.X))));
    }

    /// <summary>A driver for CPUs compiles again for each shape of a thread group, so it gets one column.</summary>
    private Index2D Shape<TKernel>(int rows, int columns) => GpuTuning.Fit(
        new(rows, model.Device.IsProcessor ? 1 : columns), model.Device.MostThreads(typeof(TKernel)));
}
