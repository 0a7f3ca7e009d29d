using ILGPU;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// Prepares lines k = K + j/n for the FFT of the mixed Fourier transform, Tsirkin (2021), Eqs. (14) and (15), by
/// aliasing their terms modulo n. With Y(r) = e^(2πi K r) Z(r), each real number of a channel is
/// <code>
/// Re Σ_r e^(2πi k r) Z(r) = Σ_m e^(2πi j m/n) H(m)        H(m) = ½ Σ_(r ≡ m) Y(r) + ½ Σ_(r ≡ −m) Y(r)*
/// </code>
/// Two neighbouring numbers a and b share one complex transform of H_a + i H_b, which leaves them side by side again.
/// </summary>
internal struct AliasKernel : IKernel
{
    /// <summary>The most terms that a line may have.</summary>
    public const int MostTerms = 64;

    public ArrayView<Scalar> Lines;

    /// <summary>Takes n rows for each pass.</summary>
    public ArrayView<Scalar> Rows;

    public ArrayView<Pass> Passes;

    /// <summary>For each pass, the last axis's table of phases, with K as its first coordinate.</summary>
    public ArrayView<double> Phases;

    /// <summary>The r of each term.</summary>
    public ArrayView<int> Multiples;

    public int PassCount, RowLength, Terms, Period;

    public static void AliasLines(AliasKernel kernel)
    {
        var pass = kernel.Passes[WorkGroup.Number % kernel.PassCount];
        var table = DeviceMemory<double>.Block(kernel.Phases, pass.Table, kernel.Terms * AxisSum.PhasesPerTerm);
        Vector<Scalar, DeviceMemory<Scalar>> halfPhases = new(new(SharedMemory.Allocate<Scalar>(2 * MostTerms)));
        DeviceMemory<int> residues = new(SharedMemory.Allocate<int>(MostTerms));
        for (int term = WorkGroup.ThreadIndex; term < kernel.Terms; term += WorkGroup.Size)
        {
            var phase = table.From(term * AxisSum.PhasesPerTerm);
            halfPhases.Set(term, new(new(0.5 * phase[0]), new(-0.5 * phase[AxisSum.Outputs])));
            residues[term] = kernel.Multiples[term] % kernel.Period;
        }
        WorkGroup.Barrier();

        int pair = WorkGroup.Number / kernel.PassCount * WorkGroup.Size + WorkGroup.ThreadIndex;
        if (2 * pair < kernel.RowLength)
            kernel.Alias(pass, halfPhases, residues, 2 * pair);
    }

    /// <summary>H(−m) = H(m)*, so m and −m are made together, and each term is read once.</summary>
    private readonly void Alias(
        Pass pass, Vector<Scalar, DeviceMemory<Scalar>> halfPhases, DeviceMemory<int> residues, int element)
    {
        var line = DeviceMemory<Scalar>.Block(Lines, 2 * pass.Input * Terms, RowLength).From(element);
        var rows = DeviceMemory<Scalar>.Block(Rows, pass.Output * Period, RowLength).From(element);
        for (int m = 0; 2 * m <= Period; m++)
        {
            int opposite = (Period - m) % Period;
            Complex<Scalar> a = default, b = default;
            for (int term = 0; term < Terms; term++)
            {
                double same = residues[term] == m ? 1.0 : 0.0, mirrored = residues[term] == opposite ? 1.0 : 0.0;
                if (same + mirrored == 0.0)
                    continue;
                var z = line.From(2 * term * RowLength);
                a += Share(halfPhases[term] * new Complex<Scalar>(z[0], z[RowLength]), same, mirrored);
                b += Share(halfPhases[term] * new Complex<Scalar>(z[1], z[RowLength + 1]), same, mirrored);
            }
            rows[m * RowLength] = a.Re - b.Im;
            rows[m * RowLength + 1] = b.Re + a.Im;
            if (opposite != m)
            {
                rows[opposite * RowLength] = a.Re + b.Im;
                rows[opposite * RowLength + 1] = b.Re - a.Im;
            }
        }
    }

    private static Complex<Scalar> Share(Complex<Scalar> y, double same, double mirrored) =>
        new(new Scalar(same + mirrored) * y.Re, new Scalar(same - mirrored) * y.Im);
}
