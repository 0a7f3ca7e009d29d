using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// One axis of the Fourier transform X(k) = Σ_R e^(ik·R) X(R) of Tsirkin (2021), Eqs. (4) and (8). It computes
/// Z′ = Σ_r e^(2πi k r) Z(r) for several k at once, where k and r are reduced coordinates along that axis. Here the
/// lanes run along the matrix elements, and not along k.
/// </summary>
/// <remarks>
/// Each Z(r) is two rows, Re and Im, so the sum is a real product of a small table of phases with long rows. There are
/// eight rows of output: Re and Im at four k, or on the last axis Re alone at eight k. Only the r that the model has
/// are summed. With about six of them on an axis, that is less arithmetic than an FFT of the whole box, and it works
/// for any k.
/// </remarks>
internal static class AxisSum
{
    /// <summary>The rows of output that one pass makes.</summary>
    public const int Outputs = 8;

    /// <summary>The phase factors stored for one r: one for each of its two input rows and each output row.</summary>
    public const int PhasesPerTerm = 2 * Outputs;

    /// <param name="input">The element to sum, in the first row of the first term.</param>
    /// <param name="rowLength">The distance between the rows of input.</param>
    /// <param name="harmonics">For each term, the index of its r in <paramref name="phases"/>.</param>
    /// <param name="terms">The number of terms.</param>
    /// <param name="phases">The table [r][row of input][output].</param>
    [MethodImpl(Compile.Inline)]
    public static Sums<T> At<T, TRows, TIndices, TPhases>(
        TRows input, int rowLength, TIndices harmonics, int terms, TPhases phases)
        where T : unmanaged, ILinear<T>
        where TRows : struct, IMemory<T, TRows>
        where TIndices : struct, IMemory<int, TIndices>
        where TPhases : struct, IPhases<T, TPhases>
    {
        T s0 = default, s1 = default, s2 = default, s3 = default;
        T s4 = default, s5 = default, s6 = default, s7 = default;
        for (int term = 0; term < terms; term++)
        {
            var phase = phases.From(harmonics[term] * PhasesPerTerm);
            T re = input[0], im = input[rowLength];
            s0 = T.AddProduct(T.AddProduct(s0, phase[0], re), phase[Outputs], im);
            s1 = T.AddProduct(T.AddProduct(s1, phase[1], re), phase[Outputs + 1], im);
            s2 = T.AddProduct(T.AddProduct(s2, phase[2], re), phase[Outputs + 2], im);
            s3 = T.AddProduct(T.AddProduct(s3, phase[3], re), phase[Outputs + 3], im);
            s4 = T.AddProduct(T.AddProduct(s4, phase[4], re), phase[Outputs + 4], im);
            s5 = T.AddProduct(T.AddProduct(s5, phase[5], re), phase[Outputs + 5], im);
            s6 = T.AddProduct(T.AddProduct(s6, phase[6], re), phase[Outputs + 6], im);
            s7 = T.AddProduct(T.AddProduct(s7, phase[7], re), phase[Outputs + 7], im);
            input = input.From(2 * rowLength);
        }
        return new(s0, s1, s2, s3, s4, s5, s6, s7);
    }

    /// <summary>One element of each of the eight outputs.</summary>
    [method: MethodImpl(Compile.Inline)]
    internal readonly struct Sums<T>(T s0, T s1, T s2, T s3, T s4, T s5, T s6, T s7) where T : unmanaged, ILinear<T>
    {
        /// <summary>Writes the first <paramref name="count"/> outputs. They lie in pairs of adjacent rows.</summary>
        [MethodImpl(Compile.Inline)]
        public void Store<TRows>(TRows output, int rowLength, int pairStride, int count)
            where TRows : struct, IMemory<T, TRows>
        {
            StorePair(output, rowLength, count, s0, s1);
            output = output.From(count > 2 ? pairStride : 0);
            StorePair(output, rowLength, count - 2, s2, s3);
            output = output.From(count > 4 ? pairStride : 0);
            StorePair(output, rowLength, count - 4, s4, s5);
            output = output.From(count > 6 ? pairStride : 0);
            StorePair(output, rowLength, count - 6, s6, s7);
        }

        [MethodImpl(Compile.Inline)]
        private static void StorePair<TRows>(TRows output, int rowLength, int count, T first, T second)
            where TRows : struct, IMemory<T, TRows>
        {
            if (count > 0)
                output[0] = first;
            if (count > 1)
                output[rowLength] = second;
        }
    }
}
