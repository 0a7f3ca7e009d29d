using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>X(R) ← (X(R) + X(−R)†)/2, which makes X(k) Hermitian.</summary>
internal static class Hermiticity
{
    /// <summary>The index of −R for each R.</summary>
    public static int[] Opposites(IReadOnlyList<LatticeVector> vectors)
    {
        var index = new Dictionary<LatticeVector, int>();
        for (int r = 0; r < vectors.Count; r++)
            index[vectors[r]] = r;
        var opposites = new int[vectors.Count];
        for (int r = 0; r < vectors.Count; r++)
            opposites[r] = index[vectors[r].Opposite];
        return opposites;
    }

    /// <summary>Takes the Hermitian part, and tells where the matrix was furthest from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Deviation Impose(RealSpaceMatrix matrix, IReadOnlyList<LatticeVector> vectors)
    {
        var (opposites, numWann) = (Opposites(vectors), matrix.NumWann);
        double worst = 0, largest = 0;
        (int R, int M, int N) place = default;
        for (int r = 0; r < vectors.Count; r++)
            for (int c = 0; c < matrix.Components && r <= opposites[r]; c++)
            {
                Span<Complex> here = matrix.Block(r, c), there = matrix.Block(opposites[r], c);
                for (int m = 0; m < numWann; m++)
                    for (int n = 0; n < numWann; n++)
                    {
                        Complex x = here[m * numWann + n], y = Complex.Conjugate(there[n * numWann + m]);
                        var (mean, difference) = (0.5 * (x + y), (x - y).SquaredMagnitude());
                        if (difference > worst)
                            (worst, place) = (difference, (r, m, n));
                        largest = Math.Max(largest, mean.SquaredMagnitude());
                        // Sums with 0 turn −0 into 0, so that equal models have equal fingerprints.
                        there[n * numWann + m] = new(0 + mean.Real, 0 - mean.Imaginary);
                        here[m * numWann + n] = new(0 + mean.Real, 0 + mean.Imaginary);
                    }
            }
        return new(Math.Sqrt(worst), Math.Sqrt(largest), vectors[place.R], place.M, place.N);
    }

    /// <summary>Makes a Hamiltonian from a file exactly Hermitian, and refuses one that is far from it.</summary>
    public static void ImposeOnHamiltonian(ModelData data, string file, List<string> notes)
    {
        var worst = Impose(data.Matrices[MatrixKind.H], data.RVectors);
        if (worst.Size <= 2e-5)
            return;
        string place =
            Invariant($"the element {worst.M + 1}, {worst.N + 1} at R = {worst.R.Text} differs by {worst.Size:G3} eV ")
            + Invariant($"from the conjugate of the element {worst.N + 1}, {worst.M + 1} at −R");
        if (worst.Size > Math.Min(0.02, 0.05 * worst.LargestElement))
            throw new InputException(
                $"{file}: the Hamiltonian is far from Hermitian: {place}. List every hopping together with its "
                + "conjugate.");
        notes.Add($"The Hamiltonian is not quite Hermitian: {place}. Its Hermitian part is used.");
    }

    /// <summary>The largest |X_mn(R) − X_nm(−R)*|, and its place.</summary>
    public sealed record Deviation(double Size, double LargestElement, LatticeVector R, int M, int N);
}
