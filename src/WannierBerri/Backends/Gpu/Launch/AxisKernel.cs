using ILGPU;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// One axis of the Fourier transform. A group takes one pass over a strip of the rows, with a thread for each element.
/// Neighbouring groups read the same strip of the same input, which they then find in the cache.
/// </summary>
internal struct AxisKernel : IKernel
{
    /// <summary>The phases of 32 values of r. A model that reaches further has its phases read from global memory.</summary>
    private const int SharedPhases = 32 * AxisSum.PhasesPerTerm;

    public ArrayView<Scalar> Input, Output;
    public ArrayView<Pass> Passes;

    /// <summary>A table of <see cref="PhaseCount"/> numbers for each pass.</summary>
    public ArrayView<double> Phases;

    /// <summary>Those of the <see cref="FourierStage"/>.</summary>
    public ArrayView<int> Harmonics, Starts;

    public int PassCount, PhaseCount, RowLength, InputTerms, OutputTerms;

    /// <summary>The rows of each output that a term makes: Re and Im, or on the last axis Re alone.</summary>
    public int Parts;

    public static void SumAxis(AxisKernel kernel)
    {
        int pass = WorkGroup.Number % kernel.PassCount;
        var phases = DeviceMemory<double>.Block(kernel.Phases, pass, kernel.PhaseCount);
        DeviceMemory<double> shared = new(SharedMemory.Allocate<double>(SharedPhases));
        phases.CopyTo(shared, Math.Min(kernel.PhaseCount, SharedPhases));
        WorkGroup.Synchronize();

        int element = WorkGroup.Number / kernel.PassCount * WorkGroup.Size + WorkGroup.Rank;
        if (element >= kernel.RowLength)
            return;
        if (kernel.PhaseCount <= SharedPhases)
            kernel.Sum(kernel.Passes[pass], shared, element);
        else
            kernel.Sum(kernel.Passes[pass], phases, element);
    }

    private readonly void Sum(Pass pass, DeviceMemory<double> phases, int element)
    {
        int start = 0;
        for (int run = 0; run < OutputTerms; run++)
        {
            int end = Starts[run + 1];
            var input = DeviceMemory<Scalar>.Block(Input, 2 * (pass.Input * InputTerms + start), RowLength);
            var output = DeviceMemory<Scalar>.Block(Output, Parts * (pass.Output * OutputTerms + run), RowLength);
            AxisSum.At<Scalar, DeviceMemory<Scalar>, DeviceMemory<int>, DeviceMemory<double>>(
                input, RowLength, new(Harmonics, start), end - start, phases, element)
                .Store(output.From(element), RowLength, 2 * OutputTerms * RowLength, Parts * pass.Count);
            start = end;
        }
    }
}
