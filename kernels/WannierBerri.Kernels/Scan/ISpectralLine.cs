using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>A band or a transition at one k, which adds to each column of the sums at its own energy.</summary>
internal interface ISpectralLine
{
    /// <summary>What it adds to a column, before the weight of the k-point.</summary>
    double Value<T, TStore>(KernelParameters parameters, TStore store, int lane, int column)
        where T : unmanaged, ILane<T>
        where TStore : struct, IMemory<T, TStore>;
}

/// <summary>One band. Its columns are the traces of single bands.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct BandLine(int band) : ISpectralLine
{
    [MethodImpl(Compile.Inline)]
    public double Value<T, TStore>(KernelParameters parameters, TStore store, int lane, int column)
        where T : unmanaged, ILane<T>
        where TStore : struct, IMemory<T, TStore> =>
        T.At(ref store[parameters.TraceAt(parameters.SeaTraces + column) + band], lane);
}
