using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// The groups of bands in each lane, and the zones that all lanes share. No group crosses the edge of a zone, so a matrix
/// within groups never joins two zones.
/// </summary>
internal readonly struct Bands<T, TMemory>(Workspace<T, TMemory> work, int windowStart, int windowEnd, int reach)
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Neighbouring bands closer than this, in eV, form a group.</summary>
    private const double GroupGap = 1e-4;

    public readonly Workspace<T, TMemory> Work = work;

    public readonly int WindowStart = windowStart, WindowEnd = windowEnd;

    /// <summary>The size of the largest group, less one.</summary>
    public readonly int Reach = reach;

    /// <summary>For each band, the first band of its group.</summary>
    public TMemory Groups { [MethodImpl(Compile.Inline)] get => Work.Spare(0); }

    /// <summary>For each band, the mean energy of its group.</summary>
    public TMemory GroupEnergies { [MethodImpl(Compile.Inline)] get => Work.Spare(1); }

    /// <summary>Finds the groups from the eigenvalues, and the window from the job's Fermi levels or tabulated bands.</summary>
    [MethodImpl(Compile.Hot)]
    public static Bands<T, TMemory> Find<TTeam>(Workspace<T, TMemory> work, Job job) where TTeam : struct, ITeam
    {
        TMemory groups = work.Spare(0), means = work.Spare(1);
        if (TTeam.Rank == 0)
            FindGroups(work.Energies, work.Order, groups, means);
        Team<TTeam>.Synchronize();

        int order = work.Order, start = job.FirstBand, end = job.FirstBand + job.BandCount, reach = 0;
        if (job.BandCount == 0)
            for (int n = 0; n < order; n++)
            {
                if (T.AllLess(means[n], T.All(job.Levels.Bottom)))
                    start = n + 1;
                if (!T.AllLess(T.All(job.Levels.Top), means[n]))
                    end = n + 1;
            }
        for (int n = order - 1; n > 0; n--)
            if (n == start && T.AnyLess(groups[n], T.All(n)))
                start--;
        for (int n = 1; n < order; n++)
        {
            if (n == end && T.AnyLess(groups[n], T.All(n)))
                end++;
            if (T.AnyLess(groups[n], T.All(n - reach)))
                reach++;
        }
        return new(work, start, end, reach);
    }

    [MethodImpl(Compile.Inline)]
    public int Start(Zones zones) => (zones & Zones.Below) != 0 ? 0 : WindowStart;

    [MethodImpl(Compile.Inline)]
    public int End(Zones zones) => (zones & Zones.Above) != 0 ? Work.Order : WindowEnd;

    /// <summary>The elements that an instruction computes.</summary>
    [MethodImpl(Compile.Inline)]
    public Block BlockOf(Instruction step) => new(
        Start(step.Rows), End(step.Rows), Start(step.Columns), End(step.Columns),
        step.Shape == Shape.Full ? Work.Order : step.Shape == Shape.Groups ? Reach : 0);

    [MethodImpl(Compile.Hot)]
    private static void FindGroups(TMemory energies, int order, TMemory groups, TMemory means)
    {
        T sum = energies[0], gap = T.All(GroupGap);
        groups[0] = default;
        means[0] = sum;
        for (int n = 1; n < order; n++)
        {
            var step = energies[n] - energies[n - 1];
            groups[n] = T.IfLess(step, gap, groups[n - 1], T.All(n));
            sum = T.IfLess(step, gap, sum + energies[n], energies[n]);
            means[n] = sum / (T.All(n + 1) - groups[n]);
        }
        for (int n = order - 1; n > 0; n--)
            means[n - 1] = T.IfLess(groups[n], T.All(n), means[n], means[n - 1]);
    }
}

/// <summary>The elements of a matrix within some rows and columns, and no further from the diagonal than Reach.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Block(int rowStart, int rowEnd, int columnStart, int columnEnd, int reach)
{
    public readonly int RowStart = rowStart, RowEnd = rowEnd, ColumnStart = columnStart, ColumnEnd = columnEnd, Reach = reach;

    [MethodImpl(Compile.Inline)]
    public int StartOf(int column) => Math.Max(RowStart, column - Reach);

    [MethodImpl(Compile.Inline)]
    public int EndOf(int column) => Math.Min(RowEnd, column + Reach + 1);
}
