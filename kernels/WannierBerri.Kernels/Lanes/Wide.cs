namespace WannierBerri.Kernels;

/// <summary>What the SIMD registers of every width share.</summary>
internal static class Wide
{
    /// <summary>
    /// <see cref="IWide{T}.Transpose"/> for a processor that lacks the register, as when tests try every width.
    /// </summary>
    public static unsafe void TransposeOneByOne<T>(T* rows, nint stride, T* columns) where T : unmanaged, IWide<T>
    {
        for (int row = 0; row < T.Count; row++)
            for (int column = 0; column < T.Count; column++)
                ((double*)(columns + column))[row] = T.At(ref rows[row * stride], column);
    }
}
