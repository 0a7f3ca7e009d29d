using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>T = Z Λ Zᵀ for a real tridiagonal T of size about 1, by QL sweeps with Wilkinson's shift.</summary>
/// <remarks>
/// The shift is explicit, because such a sweep passes through zeros of the subdiagonal. So all lanes run the same sweeps, however
/// their matrices split. A sweep is serial: one thread writes its rotations into a log, and then the team applies many sweeps
/// to each row of Z while that row is in the cache.
/// </remarks>
internal static class TridiagonalQl<T, TMemory, TTeam>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TTeam : struct, ITeam
{
    /// <summary>About two are needed.</summary>
    private const int SweepsPerEigenvalue = 40;

    private const double Epsilon = 2.3e-16, Nothing = 1e-250;

    /// <summary>
    /// Leaves Λ in <paramref name="d"/> and Z, row by row, in the scratch matrix. False if it did not converge.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static bool Solve(Workspace<T, TMemory> work, TMemory d, TMemory e)
    {
        int order = work.Order;
        TMemory z = work.Scratch, log = work.U.Memory, progress = work.Spare(11);
        for (int row = TTeam.Column; row < order; row += TTeam.Columns)
            for (int i = TTeam.Row; i < order; i += TTeam.Rows)
                z[row * order + i] = T.All(row == i ? 1.0 : 0.0);
        var negligible = T.All(1.0);
        for (int i = 0; i < order - 1; i++)
            negligible = T.Max(negligible, T.Max(T.Abs(d[i]), T.Abs(d[i + 1])) + T.Abs(e[i]));
        negligible *= T.All(Epsilon);
        Team<TTeam>.Synchronize();

        int found = 0, sweeps = 0;
        for (int round = 0; found < order - 1 && sweeps < SweepsPerEigenvalue * order; round++)
        {
            if (TTeam.Rank == 0)
                FillLog(d, e, order, found, negligible, log, progress);
            Team<TTeam>.Synchronize();
            int logged = (int)T.At(ref progress[1], 0);
            found = (int)T.At(ref progress[0], 0);
            sweeps += logged;
            for (int row = 3 * TTeam.Rank; row < order; row += 3 * TTeam.Size)
                ApplyLog(log, logged, z, row, order);
            Team<TTeam>.Synchronize();
        }
        return found >= order - 1;
    }

    /// <summary>
    /// Sweeps until the log is full. A sweep's entry is its first index, then cosine and sine of each rotation.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void FillLog(TMemory d, TMemory e, int order, int found, T negligible, TMemory log, TMemory progress)
    {
        int capacity = 2 * order * Math.Min(order, 12), used = 0, logged = 0;
        for (int step = 0; found < order - 1 && used + 2 * (order - found) <= capacity; step++)
            if (T.AllLess(T.Abs(e[found]), negligible))
                found++;
            else
            {
                // A lane that has this eigenvalue already works on its next one.
                var shift = Shift(d, e, found);
                if (found + 2 < order)
                    shift = T.IfLess(T.Abs(e[found]), negligible, Shift(d, e, found + 1), shift);
                log[used] = T.All(found);
                Sweep(d, e, found, order, shift, negligible, log.From(used + 1));
                used += 2 * (order - found) - 1;
                logged++;
            }
        progress[0] = T.All(found);
        progress[1] = T.All(logged);
    }

    /// <summary>The eigenvalue of the 2 × 2 block at l that is nearer to d[l].</summary>
    [MethodImpl(Compile.Inline)]
    private static T Shift(TMemory d, TMemory e, int l)
    {
        T half = T.All(0.5) * (d[l + 1] - d[l]), squared = e[l] * e[l];
        var root = T.Sqrt(T.AddProduct(squared + T.All(Nothing), half, half));
        return d[l] - squared / (half + T.IfLess(half, default, -root, root));
    }

    /// <summary>T − shift = Q L, then T ← L Q + shift, on the indices from l onwards.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Sweep(TMemory d, TMemory e, int l, int order, T shift, T negligible, TMemory log)
    {
        T one = T.All(1.0), c = one, s = default, p = d[order - 1] - shift;
        for (int i = order - 2; i >= l; i--)
        {
            // Where the matrix splits, the rotation is the identity: it is made from (1, 0), so nothing is divided by zero.
            T size = T.Abs(e[i]), coupling = T.IfLess(size, negligible, default, e[i]);
            T pivot = T.IfLess(size, negligible, one, p);
            T shifted = d[i] - shift, g = c * coupling, h = c * p, squared = T.AddProduct(coupling * coupling, pivot, pivot);

            // Each p waits for the last, so the root and the division are written to run side by side.
            T length = T.Sqrt(squared), inverseSquared = one / squared;
            e[i + 1] = s * T.IfLess(size, negligible, p, length);
            p = T.SubtractProduct(pivot * shifted, coupling, g) * inverseSquared * length;
            c = pivot * (inverseSquared * length);
            s = coupling * (inverseSquared * length);
            d[i + 1] = T.AddProduct(h, s, T.AddProduct(c * g, s, shifted)) + shift;
            log[0] = c;
            log[1] = s;
            log = log.From(2);
        }
        e[l] = s * p;
        d[l] = T.AddProduct(shift, c, p);
    }

    /// <summary>Rotates three rows of Z. At the edge a row is taken twice, and gets the same result twice.</summary>
    [MethodImpl(Compile.Hot)]
    private static void ApplyLog(TMemory log, int sweeps, TMemory z, int row, int order)
    {
        var z0 = z.From(row * order);
        var z1 = z.From(Math.Min(row + 1, order - 1) * order);
        var z2 = z.From(Math.Min(row + 2, order - 1) * order);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            int l = (int)T.At(ref log[0], 0);
            log = log.From(1);
            T carried0 = z0[order - 1], carried1 = z1[order - 1], carried2 = z2[order - 1];
            for (int i = order - 1; i > l; i--)
            {
                T c = log[0], s = log[1], next0 = z0[i - 1], next1 = z1[i - 1], next2 = z2[i - 1];
                z0[i] = T.AddProduct(s * next0, c, carried0);
                z1[i] = T.AddProduct(s * next1, c, carried1);
                z2[i] = T.AddProduct(s * next2, c, carried2);
                carried0 = T.SubtractProduct(c * next0, s, carried0);
                carried1 = T.SubtractProduct(c * next1, s, carried1);
                carried2 = T.SubtractProduct(c * next2, s, carried2);
                log = log.From(2);
            }
            z0[l] = carried0;
            z1[l] = carried1;
            z2[l] = carried2;
        }
    }
}
