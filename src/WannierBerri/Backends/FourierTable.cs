using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using WannierBerri.Algebra;
using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Backends;

/// <summary>
/// The Fourier coefficients Z(R) of every channel, in the layout of a <see cref="FourierPlan"/>. Each derivative with
/// respect to k multiplies X_mn(R) by i(R + τₙ − τₘ), where τ are the centres in the Bloch phase.
/// </summary>
internal sealed unsafe class FourierTable : IDisposable
{
    private readonly AlignedMemory memory;
    private readonly WannierModel model;

    public FourierTable(Workload workload, FourierPlan plan, int threads)
    {
        (model, Plan) = (workload.Model, plan);
        memory = new(sizeof(double) * plan.TableLength);
        var indices = model.RVectors.Index().ToDictionary(r => r.Item, r => r.Index);
        int size = model.FunctionCount * model.FunctionCount;
        Parallel.For(0, plan.Vectors.Length, new() { MaxDegreeOfParallelism = threads },
            () => (Forward: new Complex[size], Backward: new Complex[size]),
            (term, _, matrices) =>
            {
                var r = plan.Vectors[term];
                double* row = Values + 2L * term * plan.RowLength;
                foreach (var channel in workload.Program.Channels)
                {
                    if (!channel.IsImaginaryPart)
                    {
                        Evaluate(channel.Operator, indices[r], matrices.Forward);
                        Evaluate(channel.Operator, indices[r.Opposite], matrices.Backward);
                    }
                    Pack(
                        matrices.Forward, matrices.Backward, channel.IsImaginaryPart, r == default ? 0.5 : 1,
                        row, row + plan.RowLength);
                    row += Workspace.ChannelLength(model.FunctionCount);
                }
                return matrices;
            },
            _ => { });
    }

    /// <summary>A copy in single precision, with an energy in eV subtracted from H.</summary>
    public FourierTable(FourierTable exact, double origin)
    {
        (model, Plan, IsSingle) = (exact.model, exact.Plan, true);
        memory = new(sizeof(float) * Plan.TableLength);
        float* rounded = (float*)Start;
        for (long row = 0; row < Plan.TableLength; row += Plan.RowLength)
            TensorPrimitives.ConvertTruncating<double, float>(
                new(exact.Values + row, Plan.RowLength), new(rounded + row, Plan.RowLength));

        // R = 0 is the first term, and H the first channel.
        for (int n = 0, numWann = model.FunctionCount; n < numWann; n++)
            rounded[n * (numWann + 1)] = (float)(exact.Values[n * (numWann + 1)] - origin);
    }

    public FourierPlan Plan { get; }

    /// <summary>Whether the coefficients are floats, and not doubles.</summary>
    public bool IsSingle { get; }

    /// <summary>The first coefficient, in either precision.</summary>
    public void* Start => Values;

    /// <summary>The largest coefficient of H in each row. The Fourier sum rounds in proportion to them.</summary>
    public double[] LargestHoppings()
    {
        var largest = new double[Plan.TableLength / Plan.RowLength];
        for (long row = 0, size = model.FunctionCount * model.FunctionCount; row < largest.Length; row++)
            for (long i = row * Plan.RowLength, end = i + size; i < end; i++)
                largest[row] = Math.Max(largest[row], Math.Abs(IsSingle ? ((float*)Start)[i] : Values[i]));
        return largest;
    }

    /// <summary>The coefficients, indexed as [term][Re or Im][element of the row].</summary>
    public double* Values => memory.As<double>().Start;

    public void Dispose() => memory.Dispose();

    /// <summary>The operator at one R, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Operator x, int vector, Span<Complex> result)
    {
        int numWann = model.FunctionCount;
        var r = model.Lattice.Position(model.RVectors[vector]);
        Span<double> distances = stackalloc double[numWann];
        result.Clear();
        foreach (var part in x.Parts)
        {
            var block = part.Block(model, vector);
            double[][] centres =
                [.. part.Axes.Select(axis => model.PhaseCentres.Select(centre => centre[axis]).ToArray())];
            Complex factor = part.Sign;
            foreach (int _ in part.Axes)
                factor *= Complex.ImaginaryOne;
            for (int m = 0; m < numWann; m++)
            {
                distances.Fill(1);
                for (int i = 0; i < centres.Length; i++)
                {
                    double origin = r[part.Axes[i]] - centres[i][m];
                    for (int n = 0; n < numWann; n++)
                        distances[n] *= origin + centres[i][n];
                }
                for (int n = 0; n < numWann; n++)
                    result[m * numWann + n] += distances[n] * factor * block[m * numWann + n];
            }
        }
    }

    /// <summary>
    /// Writes Z(R) of one channel from X(R) and X(−R). With the Hermitian part P(R) = (X(R) + X(−R)†)/2, the terms R
    /// and −R together give Re P_mn as the real part of e^(ik·R) (P_mn + P_nm)(R), and Im P_mn as that of
    /// −i e^(ik·R) (P_mn − P_nm)(R). The channel Q of X = P + iQ is the Hermitian part of −iX.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(Complex[] forward, Complex[] backward, bool imaginaryPart, double share, double* re, double* im)
    {
        int numWann = model.FunctionCount;
        var factor = share / 2 * (imaginaryPart ? -Complex.ImaginaryOne : Complex.One);
        for (int n = 0; n < numWann; n++)
            for (int m = 0; m <= n; m++)
            {
                int mn = m * numWann + n, nm = n * numWann + m;
                var upper = factor * forward[mn] + Complex.Conjugate(factor * backward[nm]);
                var lower = factor * forward[nm] + Complex.Conjugate(factor * backward[mn]);
                (re[mn], im[mn]) = (upper.Imaginary - lower.Imaginary, lower.Real - upper.Real);
                (re[nm], im[nm]) = (upper.Real + lower.Real, upper.Imaginary + lower.Imaginary);
            }
    }
}
