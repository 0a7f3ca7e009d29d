using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using WannierBerri.Backends;
using WannierBerri.Kernels;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;

namespace WannierBerri.Tests.Kernels;

public sealed class EigensolverTests
{
    [Fact]
    public void AwkwardMatricesSideBySideAreSolvedForEverySizeUpTo100()
    {
        for (int numWann = 1; numWann <= 100; numWann++)
            Check<Wide512>(Awkward(numWann, new(numWann)));
    }

    [Fact]
    public void EveryLaneWidthSolvesThem() => Gen.Select(Gen.Int[1, 12], Gen.Int[0, 1 << 30]).Sample(
        (numWann, seed) =>
        {
            var matrices = Awkward(numWann, new(seed));
            Array.ForEach([.. matrices.Chunk(4)], Check<Wide256>);
            Array.ForEach([.. matrices.Chunk(2)], Check<Wide128>);
            Array.ForEach([.. matrices.Chunk(1)], Check<Scalar>);
        },
        seed: "0N0XIzNsQ0O2", iter: 60, threads: 1);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void OneLaneThatCannotConvergeIsReported(double poison)
    {
        var matrices = Awkward(6, new(1));
        matrices[2][1, 3] = poison;
        Assert.Null(Solve<Wide512>(matrices));
    }

    /// <summary>
    /// General, degenerate, diagonal, zero, huge, tiny, graded over 30 decades, and nearly degenerate in split blocks.
    /// </summary>
    private static Dense[] Awkward(int numWann, Random random)
    {
        Dense Draw()
        {
            var x = Dense.Build.Dense(
                numWann, numWann, (_, _) => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
            return x + x.ConjugateTranspose();
        }
        var unitary = Draw().QR().Q;
        return
        [
            Draw(),
            unitary * Dense.Build.DenseDiagonal(numWann, numWann, i => i % 3) * unitary.ConjugateTranspose(),
            Dense.Build.DenseDiagonal(numWann, numWann, i => -i % 4),
            Dense.Build.Dense(numWann, numWann),
            Draw() * 1e200,
            Draw() * 1e-200,
            Draw().MapIndexed((i, j, x) => x * Math.Pow(10, -15.0 * (i + j) / numWann)),
            Draw().MapIndexed((i, j, x) => i == j ? 1 : i / 5 == j / 5 ? 1e-15 * x : 0),
        ];
    }

    private static void Check<T>(Dense[] matrices) where T : unmanaged, ILane<T>
    {
        var solutions = Solve<T>(matrices);
        Assert.NotNull(solutions);
        foreach (var (lane, (energies, u)) in solutions.Index())
        {
            int numWann = u.RowCount;
            static double Largest(Dense x) => x.Enumerate().Max(Complex.Abs);
            double scale = Math.Max(energies.Max(Math.Abs), 1e-300), tolerance = 2e-15 * (numWann + 2);
            var x = matrices[lane].Map(element => element / scale);
            double residual = Largest(
                x * u - u * Dense.Build.DenseDiagonal(numWann, numWann, i => energies[i] / scale));
            double skew = Largest(u.ConjugateTransposeThisAndMultiply(u) - Dense.Build.DenseIdentity(numWann));
            Assert.True(
                residual < tolerance && skew < tolerance,
                $"J = {numWann}, lane {lane}: residual {residual:e1}, skew {skew:e1}");
            Assert.Equal(energies.Order(), energies);
            if (lane == 0 && T.Count == 8)
                Engine.AssertClose(
                    matrices[0].Evd(Symmetricity.Hermitian).EigenValues.Select(e => e.Real).Order(), energies, 1e-13);
        }
    }

    private static unsafe (double[] Energies, Dense U)[]? Solve<T>(Dense[] matrices) where T : unmanaged, ILane<T>
    {
        int numWann = matrices[0].RowCount;
        using var memory = new AlignedMemory(sizeof(T) * Workspace.Length(numWann));
        Workspace<T, HostMemory<T>> work = new(memory.As<T>(), numWann);
        if (!Eigensolver<T, HostMemory<T>>.Solve(new Given<T>(matrices), work))
            return null;
        var u = work.U.Memory;
        return [.. matrices.Select((_, lane) => (
            Enumerable.Range(0, numWann).Select(n => T.At(ref work.Energies[n], lane)).ToArray(),
            Dense.Build.Dense(numWann, numWann, (m, n) =>
                new(T.At(ref u[2 * (n * numWann + m)], lane), T.At(ref u[2 * (n * numWann + m) + 1], lane)))))];
    }

    private readonly unsafe struct Given<T>(Dense[] matrices) : IChannels<HostMemory<T>> where T : unmanaged, ILane<T>
    {
        public void Fetch(int start, int length, HostMemory<T> target)
        {
            foreach (var (lane, x) in matrices.Index())
                for (int n = 0; n < x.RowCount; n++)
                    for (int m = 0; m < x.RowCount; m++)
                        ((double*)target.From(n * x.RowCount + m).Start)[lane] = m <= n ? x[m, n].Real
                            : x[n, m].Imaginary;
        }
    }
}
