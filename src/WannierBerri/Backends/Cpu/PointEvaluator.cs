using System.Diagnostics;
using System.Runtime.CompilerServices;
using WannierBerri.Algebra;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Cpu;

/// <summary>The stages of the work at one k, which are timed separately.</summary>
internal enum KernelStage
{
    Fourier,
    Eigensolver,
    Formulas,
    Scan,

    /// <summary>All stages of the points that a run in single precision evaluates in double.</summary>
    Redo,
}

/// <summary>Takes the points of a task from the Fourier transform to their traces, with one in each lane.</summary>
internal sealed unsafe class PointEvaluator<T, TRow>(KernelProgram program, FourierTable table, int atOnce)
    : IDisposable
    where T : unmanaged, IWide<T>
    where TRow : unmanaged, ILinear<TRow>
{
    private readonly KernelParameters parameters = program.Parameters;
    private readonly PointStream<T, TRow> stream = new(table, atOnce);
    private readonly AlignedMemory workspace = new((long)sizeof(T) * Workspace.Length(program.Parameters.NumWann));
    private readonly AlignedMemory store = new((long)sizeof(T) * program.Parameters.StoreLength);
    private readonly long[] ticks = new long[(int)KernelStage.Redo + 1];
    private long lastTick;

    /// <summary>Takes the bands and the traces of <paramref name="count"/> points, from the first on.</summary>
    public delegate void Consumer(Bands<T, HostMemory<T>> bands, HostMemory<T> store, int first, int count);

    /// <summary>The ticks of <see cref="Stopwatch"/> spent so far in each <see cref="KernelStage"/>.</summary>
    public IReadOnlyList<long> Ticks => ticks;

    public void Run(KPointSet points, Consumer consume, CancellationToken cancellation)
    {
        lastTick = Stopwatch.GetTimestamp();
        stream.Run(points, (channels, first, count) => Evaluate(channels, points, first, count, consume), cancellation);
    }

    public void Dispose()
    {
        stream.Dispose();
        workspace.Dispose();
        store.Dispose();
    }

    [MethodImpl(Compile.Hot)]
    private void Evaluate(
        PointStream<T, TRow>.Channels channels, KPointSet points, int first, int count, Consumer consume)
    {
        Finish(KernelStage.Fourier);
        Workspace<T, HostMemory<T>> work = new(workspace.As<T>(), parameters.NumWann);
        bool converged = parameters.InstructionCount == 0
            ? Eigenvalues<T, HostMemory<T>>.Find(channels, work)
            : Eigensolver<T, HostMemory<T>>.Solve(channels, work);
        if (!converged)
            throw Failures.NoConvergence();
        var bands = Bands<T, HostMemory<T>>.Find<SingleThreadGroup>(work, parameters);
        if (points.Windows is { } windows)
            bands = WithCellWindows(work, windows.AsSpan(first, count));
        Finish(KernelStage.Eigensolver);

        fixed (Instruction* steps = program.Instructions)
            Interpreter<T, HostMemory<T>, HostMemory<T>, SingleThreadGroup>.Run(
                parameters, new HostMemory<Instruction>(steps), channels, bands, store.As<T>());
        Finish(KernelStage.Formulas);

        consume(bands, store.As<T>(), first, count);
        Finish(KernelStage.Scan);
    }

    /// <summary>The window of the Fermi levels at the points, joined with those that their cells ask for.</summary>
    [MethodImpl(Compile.Hot)]
    private Bands<T, HostMemory<T>> WithCellWindows(Workspace<T, HostMemory<T>> work, ReadOnlySpan<(int, int)> windows)
    {
        var own = Bands<T, HostMemory<T>>.Find<SingleThreadGroup>(work, parameters with { BandCount = 0 });
        var (start, end) = (own.WindowStart, own.WindowEnd);
        foreach (var (from, to) in windows)
            (start, end) = (Math.Min(start, from), Math.Max(end, to));
        return start == end
            ? own
            : Bands<T, HostMemory<T>>.Find<SingleThreadGroup>(
                work, parameters with { FirstBand = start, BandCount = end - start });
    }

    private void Finish(KernelStage stage)
    {
        long now = Stopwatch.GetTimestamp();
        ticks[(int)stage] += now - lastTick;
        lastTick = now;
    }
}
