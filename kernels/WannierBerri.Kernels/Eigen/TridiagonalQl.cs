using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Diagonalises a real tridiagonal matrix, T = Z Λ Zᵀ, by QL sweeps with Wilkinson's shift. The elements of T must be
/// of order 1.
/// </summary>
/// <remarks>
/// The shift is explicit, because such a sweep passes through zeros of the subdiagonal. So all lanes run the same
/// sweeps, however their matrices split. The rotations are written into a log, so that many sweeps can be applied to
/// each row of Z while that row is in the cache.
/// </remarks>
internal static class TridiagonalQl<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>The iteration limit. About two sweeps converge one eigenvalue.</summary>
    public const int MaxSweepsPerEigenvalue = 40;

    /// <summary>A subdiagonal element counts as zero below this fraction of the matrix's norm.</summary>
    private const double Epsilon = 2.3e-16, SingleEpsilon = 6e-8;

    /// <summary>Added under the square root of the shift, so that its denominator is never zero.</summary>
    private const double UnderflowGuard = 1e-250, SingleUnderflowGuard = 1e-30;

    /// <summary>
    /// Takes the workspace's diagonal d and subdiagonal e. Leaves the eigenvalues in d, and Z row by row in the scratch
    /// matrix. Returns false if it did not converge.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static bool Solve(Workspace<T, TMemory> work)
    {
        int numWann = work.NumWann;
        TMemory d = work.Diagonal, e = work.Subdiagonal, z = work.Scratch, rotations = work.U.Memory;
        for (int row = 0; row < numWann; row++)
            for (int i = 0; i < numWann; i++)
                z[row * numWann + i] = T.All(row == i ? 1.0 : 0.0);
        var negligible = Negligible(d, e, numWann);

        int converged = 0, sweeps = 0;
        while (converged < numWann - 1 && sweeps < MaxSweepsPerEigenvalue * numWann)
        {
            (converged, int recorded) = RecordSweeps(d, e, numWann, converged, negligible, rotations);
            sweeps += recorded;
            for (int row = 0; row < numWann; row += 3)
                ApplyRotations(rotations, recorded, z, row, numWann);
        }
        return converged >= numWann - 1;
    }

    /// <summary>The size below which a subdiagonal element counts as zero.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Negligible(TMemory d, TMemory e, int numWann)
    {
        var norm = T.All(1.0);
        for (int i = 0; i < numWann - 1; i++)
            norm = T.Max(norm, T.Max(T.Abs(d[i]), T.Abs(d[i + 1])) + T.Abs(e[i]));
        return norm * T.All(T.IsSingle ? SingleEpsilon : Epsilon);
    }

    /// <summary>
    /// Makes sweeps until all eigenvalues have converged or the log of rotations is full. The log holds each sweep's
    /// first index, followed by the cosine and sine of each of its rotations.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static (int Converged, int Sweeps) RecordSweeps(
        TMemory d, TMemory e, int numWann, int converged, T negligible, TMemory rotations)
    {
        int capacity = 2 * numWann * Math.Min(numWann, 12), used = 0, recorded = 0;
        while (converged < numWann - 1 && used + 2 * (numWann - converged) <= capacity)
            if (T.AllLess(T.Abs(e[converged]), negligible))
                converged++;
            else
            {
                var shift = ShiftOfEachLane(d, e, converged, numWann, negligible);
                rotations[used] = T.All(converged);
                Sweep(d, e, converged, numWann, shift, negligible, rotations.From(used + 1));
                used += 2 * (numWann - converged) - 1;
                recorded++;
            }
        return (converged, recorded);
    }

    /// <summary>The shift for the eigenvalue l, or for the next one in a lane where l has already converged.</summary>
    [MethodImpl(Compile.Inline)]
    public static T ShiftOfEachLane(TMemory d, TMemory e, int l, int numWann, T negligible)
    {
        var shift = Shift(d, e, l);
        if (l + 2 < numWann)
            shift = T.IfLess(T.Abs(e[l]), negligible, Shift(d, e, l + 1), shift);
        return shift;
    }

    /// <summary>Wilkinson's shift: the eigenvalue of the 2 × 2 block at l that is nearer to d[l].</summary>
    [MethodImpl(Compile.Inline)]
    public static T Shift(TMemory d, TMemory e, int l)
    {
        T half = T.All(0.5) * (d[l + 1] - d[l]), squared = e[l] * e[l];
        var guard = T.All(T.IsSingle ? SingleUnderflowGuard : UnderflowGuard);
        var root = T.Sqrt(T.AddProduct(squared + guard, half, half));
        return d[l] - squared / (half + T.IfLess(half, default, -root, root));
    }

    /// <summary>One QL sweep on the indices from l onwards: T − shift = Q L, then T ← L Q + shift.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Sweep(TMemory d, TMemory e, int l, int numWann, T shift, T negligible, TMemory rotations)
    {
        T one = T.All(1.0), c = one, s = default, p = d[numWann - 1] - shift;
        for (int i = numWann - 2; i >= l; i--)
        {
            // Where the matrix splits, the rotation is the identity. It is made from (1, 0), to avoid dividing by 0.
            T size = T.Abs(e[i]), coupling = T.IfLess(size, negligible, default, e[i]);
            T pivot = T.IfLess(size, negligible, one, p);
            T shifted = d[i] - shift, g = c * coupling, h = c * p;
            T squared = T.AddProduct(coupling * coupling, pivot, pivot);

            // Each p depends on the previous one, so the root and the division are kept independent, to overlap.
            T length = T.Sqrt(squared), inverseSquared = one / squared;
            e[i + 1] = s * T.IfLess(size, negligible, p, length);
            p = T.SubtractProduct(pivot * shifted, coupling, g) * inverseSquared * length;
            c = pivot * (inverseSquared * length);
            s = coupling * (inverseSquared * length);
            d[i + 1] = T.AddProduct(h, s, T.AddProduct(c * g, s, shifted)) + shift;
            rotations[0] = c;
            rotations[1] = s;
            rotations = rotations.From(2);
        }
        e[l] = s * p;
        d[l] = T.AddProduct(shift, c, p);
    }

    /// <summary>
    /// Applies the logged rotations to three rows of Z. At the edge a row is taken twice, and gets the same result
    /// twice.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void ApplyRotations(TMemory rotations, int sweeps, TMemory z, int row, int numWann)
    {
        var z0 = z.From(row * numWann);
        var z1 = z.From(Math.Min(row + 1, numWann - 1) * numWann);
        var z2 = z.From(Math.Min(row + 2, numWann - 1) * numWann);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            int l = (int)T.At(ref rotations[0], 0);
            rotations = rotations.From(1);
            T carried0 = z0[numWann - 1], carried1 = z1[numWann - 1], carried2 = z2[numWann - 1];
            for (int i = numWann - 1; i > l; i--)
            {
                T c = rotations[0], s = rotations[1], next0 = z0[i - 1], next1 = z1[i - 1], next2 = z2[i - 1];
                z0[i] = T.AddProduct(s * next0, c, carried0);
                z1[i] = T.AddProduct(s * next1, c, carried1);
                z2[i] = T.AddProduct(s * next2, c, carried2);
                carried0 = T.SubtractProduct(c * next0, s, carried0);
                carried1 = T.SubtractProduct(c * next1, s, carried1);
                carried2 = T.SubtractProduct(c * next2, s, carried2);
                rotations = rotations.From(2);
            }
            z0[l] = carried0;
            z1[l] = carried1;
            z2[l] = carried2;
        }
    }
}
