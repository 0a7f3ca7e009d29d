using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>Evaluates the compiled formulas at the k-points of a thread group, and stores their traces.</summary>
/// <remarks>
/// A step is a whole matrix operation, so choosing it costs nothing, and one GPU kernel serves every set of quantities.
/// The thread group waits once after each step and never inside one, which also keeps barriers out of branches.
/// </remarks>
/// <typeparam name="T">The lane.</typeparam>
/// <typeparam name="TWork">The memory of the workspace.</typeparam>
/// <typeparam name="TStore">The memory of the rotated matrices and the traces.</typeparam>
/// <typeparam name="TGroup">The threads that share the work.</typeparam>
internal static class Interpreter<T, TWork, TStore, TGroup>
    where T : unmanaged, ILane<T>
    where TWork : struct, IMemory<T, TWork>
    where TStore : struct, IMemory<T, TStore>
    where TGroup : struct, IThreadGroup
{
    [MethodImpl(Compile.Hot)]
    public static void Run<TChannels, TProgram>(
        KernelParameters parameters, TProgram program, TChannels channels, Bands<T, TWork> bands, TStore store)
        where TChannels : struct, IChannels<TWork>
        where TProgram : struct, IMemory<Instruction, TProgram>
    {
        for (int next = 0; next < parameters.InstructionCount; next++)
        {
            Execute(program[next], channels, bands, store);
            ThreadGroup<TGroup>.Synchronize();
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void Execute<TChannels>(Instruction step, TChannels channels, Bands<T, TWork> bands, TStore store)
        where TChannels : struct, IChannels<TWork>
    {
        var operation = step.Operation;
        var work = bands.Work;
        bool hermitian = step.Has(Traits.Hermitian);
        Matrix<T, TStore> target = new(store.From(step.Target), work.NumWann);
        if (operation == Operation.BeginRotation)
            GaugeRotation<T, TWork, TStore, TGroup>.Begin(work, bands.BlockOf(step), hermitian);
        else if (operation == Operation.EndRotation)
            GaugeRotation<T, TWork, TStore, TGroup>.End(work, bands.BlockOf(step), hermitian, target);
        else if (operation == Operation.Multiply && step.Shape == Shape.Full
            && !step.Has(Traits.LeftWithinMultiplets | Traits.RightWithinMultiplets))
            Products<T, TStore, TStore, TGroup>.Dense(
                new(store.From(step.Left), work.NumWann), new(store.From(step.Right), work.NumWann), target,
                bands.BlockOf(step), triangular: false);
        else
            ExecuteLightStep(step, channels, bands, store);
    }

    /// <summary>Any step but the dense products, for which a GPU has code of its own.</summary>
    [MethodImpl(Compile.Hot)]
    public static void ExecuteLightStep<TChannels>(
        Instruction step, TChannels channels, Bands<T, TWork> bands, TStore store)
        where TChannels : struct, IChannels<TWork>
    {
        var work = bands.Work;
        var operation = step.Operation;
        if (operation == Operation.Fetch)
        {
            channels.Fetch(step.Left, step.Right, work.Scratch);
            return;
        }
        var block = bands.BlockOf(step);
        bool hermitian = step.Has(Traits.Hermitian);
        Matrix<T, TStore> target = new(store.From(step.Target), work.NumWann);
        Matrix<T, TStore> left = new(store.From(step.Left), work.NumWann);
        Matrix<T, TStore> right = new(store.From(step.Right), work.NumWann);
        if (operation == Operation.Unpack)
            GaugeRotation<T, TWork, TStore, TGroup>.Unpack(work, block, hermitian, step.Re);
        else if (operation == Operation.Multiply)
            MultiplySparse(step, bands, left, right, target);
        else if (operation == Operation.Scale)
            ElementFactors<T, TWork, TStore, TGroup>.Apply(step, bands, left, target);
        else if (operation == Operation.Identity)
            ElementFactors<T, TWork, TStore, TGroup>.Identity(block, target);
        else if (operation == Operation.Pair)
            Traces<T, TWork, TStore, TGroup>.Pair(step, bands, left, right);
        else if (operation == Operation.SumOverEmpty)
            Traces<T, TWork, TStore, TGroup>.SumOverEmpty(step, bands, left);
        else if (operation == Operation.SumOverOccupied)
            Traces<T, TWork, TStore, TGroup>.SumOverOccupied(bands, target.Memory);
        else if (operation == Operation.KeepDiagonal)
            Traces<T, TWork, TStore, TGroup>.KeepDiagonal(step, bands, left, target.Memory);
        else
            Traces<T, TWork, TStore, TGroup>.KeepPairs(bands, target.Memory);
    }

    [MethodImpl(Compile.Hot)]
    private static void MultiplySparse(
        Instruction step, Bands<T, TWork> bands, Matrix<T, TStore> left, Matrix<T, TStore> right,
        Matrix<T, TStore> target)
    {
        int numWann = target.NumWann;
        int maxOffsetOfLeft = step.Has(Traits.LeftWithinMultiplets) ? bands.MaxOffset : numWann;
        int maxOffsetOfRight = step.Has(Traits.RightWithinMultiplets) ? bands.MaxOffset : numWann;
        Block inLeft = new(bands.Start(step.Depth), bands.End(step.Depth), 0, numWann, maxOffsetOfLeft);
        Products<T, TStore, TStore, TGroup>.Sparse(
            left, right, target, bands.BlockOf(step), inLeft, maxOffsetOfRight, real: false);
    }
}
