using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Reduces a Hermitian matrix to a real tridiagonal T by Householder reflections: X = Q T Q† with Q = H₀ H₁ …. The
/// reflector H_k = 1 − τ_k v_k v_k† clears column k below its subdiagonal. A complex τ makes the subdiagonal real, as
/// in LAPACK's zhetd2.
/// </summary>
internal static class Householder<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Reads the lower triangle of X, and leaves each v_k below the diagonal of column k.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Reduce(Workspace<T, TMemory> work, TMemory diagonal, TMemory subdiagonal)
    {
        var x = work.X;
        Vector<T, TMemory> taus = work.Taus, v = work.HouseholderV, p = work.HouseholderP, w = work.HouseholderW;
        for (int k = 0; k < x.NumWann - 1; k++)
        {
            var tau = Reflector(x, k, v, subdiagonal);
            Multiply(x, k + 1, tau, v, p);

            // H† X H = X + v w† + w v†, where w = ½ τ (p†v) v − p and p = τ X v.
            Complex<T> overlap = default;
            for (int i = k + 1; i < x.NumWann; i++)
                overlap = overlap.PlusConjugate(p[i], v[i]);
            var along = T.All(0.5) * (tau * overlap);
            for (int i = k + 1; i < x.NumWann; i++)
            {
                w.Set(i, (T.All(-1.0) * p[i]).Plus(along, v[i]));
                x[i, k] = v[i];
            }
            taus.Set(k, tau);
            Update(x, k + 1, v, w);
        }
        for (int k = 0; k < x.NumWann; k++)
            diagonal[k] = x[k, k].Re;
    }

    /// <summary>
    /// U ← Q U, which turns the eigenvectors of T into those of X. Three columns at a time go through every
    /// reflector, and share its loads.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void BackTransform(Workspace<T, TMemory> work)
    {
        int numWann = work.NumWann;
        var taus = work.Taus;
        for (int n = 0; n < numWann; n += 3)
        {
            // At the edge a column is taken twice, and gets the same result twice.
            var u0 = work.U.Column(n);
            var u1 = work.U.Column(Math.Min(n + 1, numWann - 1));
            var u2 = work.U.Column(Math.Min(n + 2, numWann - 1));
            for (int k = numWann - 2; k >= 0; k--)
                Reflect(work.X.Column(k), T.All(-1.0) * taus[k], k + 1, numWann, u0, u1, u2);
        }
    }

    /// <summary>Applies the reflector 1 − τ v v† to three columns, on the rows from start to before end.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Reflect(
        Vector<T, TMemory> v, Complex<T> minusTau, int start, int end,
        Vector<T, TMemory> u0, Vector<T, TMemory> u1, Vector<T, TMemory> u2)
    {
        Complex<T> s0 = default, s1 = default, s2 = default;
        for (int i = start; i < end; i++)
        {
            var vi = v[i];
            s0 = s0.PlusConjugate(vi, u0[i]);
            s1 = s1.PlusConjugate(vi, u1[i]);
            s2 = s2.PlusConjugate(vi, u2[i]);
        }
        s0 = minusTau * s0;
        s1 = minusTau * s1;
        s2 = minusTau * s2;
        for (int i = start; i < end; i++)
        {
            var vi = v[i];
            Complex<T> r0 = u0[i].Plus(s0, vi), r1 = u1[i].Plus(s1, vi), r2 = u2[i].Plus(s2, vi);
            u0.Set(i, r0);
            u1.Set(i, r1);
            u2.Set(i, r2);
        }
    }

    /// <summary>Makes v and the subdiagonal element β from column k, and returns τ.</summary>
    [MethodImpl(Compile.Hot)]
    private static Complex<T> Reflector(Matrix<T, TMemory> x, int k, Vector<T, TMemory> v, TMemory subdiagonal)
    {
        var column = x.Column(k);
        T squared = default;
        for (int i = k + 1; i < x.NumWann; i++)
            squared += column[i].Dot(column[i]);
        Reflector<T> reflector = new(column[k + 1], squared);
        var inverse = reflector.InversePivot;
        for (int i = k + 2; i < x.NumWann; i++)
            v.Set(i, inverse * column[i]);
        v.Set(k + 1, new(T.All(1.0), default));
        subdiagonal[k] = reflector.Exists * reflector.Beta;
        return reflector.Tau;
    }

    /// <summary>p = τ X v on the trailing block, two rows at a time.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Multiply(
        Matrix<T, TMemory> x, int start, Complex<T> tau, Vector<T, TMemory> v, Vector<T, TMemory> p)
    {
        for (int i = start; i < x.NumWann; i += 2)
        {
            int next = Math.Min(i + 1, x.NumWann - 1);
            Complex<T> left0 = default, left1 = default, below0 = default, below1 = default;
            for (int j = start; j <= i; j++)
            {
                var column = x.Column(j);
                var vj = v[j];
                left0 = left0.Plus(column[i], vj);
                left1 = left1.Plus(column[next], vj);
            }
            Vector<T, TMemory> column0 = x.Column(i), column1 = x.Column(next);
            for (int j = i + 1; j < x.NumWann; j++)
            {
                var vj = v[j];
                below0 = below0.PlusConjugate(column0[j], vj);
                below1 = below1.PlusConjugate(column1[j], vj);
            }
            p.Set(next, tau * (left1 + below1));
            p.Set(i, tau * (left0 + below0));
        }
    }

    /// <summary>X += v w† + w v† on the lower triangle of the trailing block.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Update(Matrix<T, TMemory> x, int start, Vector<T, TMemory> v, Vector<T, TMemory> w)
    {
        for (int j = start; j < x.NumWann; j++)
        {
            var column = x.Column(j);
            Complex<T> vj = v[j], wj = w[j];
            for (int i = j; i < x.NumWann; i++)
                column.Set(i, column[i].PlusConjugate(wj, v[i]).PlusConjugate(vj, w[i]));
        }
    }
}
