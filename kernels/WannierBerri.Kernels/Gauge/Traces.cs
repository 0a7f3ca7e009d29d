using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>T(N) = Σ_(n &lt; N) [ X_nn + Σ_(l ≥ N) pair_nl ], for every number N of filled bands in the window.</summary>
/// <remarks>
/// Two nearly degenerate bands give a huge pair. Sums from the far end leave it out of every T(N) that does not part them, where
/// a running sum would add it and take it away again, and lose digits. The real matrix of pairs has J + 1 columns.
/// </remarks>
internal static class Traces<T, TNear, TStore, TTeam>
    where T : unmanaged, ILane<T>
    where TNear : struct, IMemory<T, TNear>
    where TStore : struct, IMemory<T, TStore>
    where TTeam : struct, ITeam
{
    [MethodImpl(Compile.Hot)]
    public static void Pair(Instruction step, Bands<T, TNear> bands, Matrix<T, TStore> left, Matrix<T, TStore> right)
    {
        int order = left.Order;
        bool adds = step.Has(Traits.Adds);
        Complex<T> factor = new(T.All(step.Re), T.All(step.Im));
        for (int l = bands.WindowStart + TTeam.Column; l < order; l += TTeam.Columns)
        {
            Vector<T, TStore> p = left.Column(l), q = right.Column(l);
            var pairs = bands.Work.Scratch.From(l * order);
            for (int n = TTeam.Row; n < Math.Min(l, bands.WindowEnd); n += TTeam.Rows)
            {
                var pair = (factor * p[n]).Dot(q[n]);
                if (adds)
                    pair += pairs[n];
                pairs[n] = pair;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void SumOverEmpty(Instruction step, Bands<T, TNear> bands, Matrix<T, TStore> diagonal)
    {
        int order = diagonal.Order;
        var pairs = bands.Work.Scratch;
        for (int n = TTeam.Rank; n < bands.WindowEnd; n += TTeam.Size)
        {
            T sum = default;
            if (!step.Has(Traits.NoDiagonal))
                sum = Diagonal(step, diagonal, n);
            for (int l = order; l >= Math.Max(n + 1, bands.WindowStart); l--)
            {
                if (l < order && !step.Has(Traits.NoPairs))
                    sum += pairs[l * order + n];
                pairs[l * order + n] = sum;
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void SumOverFilled(Bands<T, TNear> bands, TStore target)
    {
        for (int filled = bands.WindowStart + TTeam.Rank; filled <= bands.WindowEnd; filled += TTeam.Size)
        {
            var rows = bands.Work.Scratch.From(filled * bands.Work.Order);
            T sum = default;
            for (int n = 0; n < filled; n++)
                sum += rows[n];
            target[filled] = sum;
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void KeepDiagonal(Instruction step, Bands<T, TNear> bands, Matrix<T, TStore> source, TStore target)
    {
        for (int n = bands.WindowStart + TTeam.Rank; n < bands.WindowEnd; n += TTeam.Size)
            target[n] = Diagonal(step, source, n);
    }

    [MethodImpl(Compile.Hot)]
    public static void KeepPairs(Bands<T, TNear> bands, TStore target)
    {
        int order = bands.Work.Order;
        var pairs = bands.Work.Scratch;
        for (int l = bands.WindowStart + TTeam.Column; l < order; l += TTeam.Columns)
            for (int n = TTeam.Row; n < Math.Min(l, bands.WindowEnd); n += TTeam.Rows)
                target[l * order + n] = pairs[l * order + n];
    }

    [MethodImpl(Compile.Inline)]
    private static T Diagonal(Instruction step, Matrix<T, TStore> source, int n) =>
        source[n, n].Dot(new(T.All(step.Re), T.All(-step.Im)));
}
