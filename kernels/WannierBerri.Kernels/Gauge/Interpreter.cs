using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>Evaluates the compiled formulas at the team's k-points, and leaves their traces in the store.</summary>
/// <remarks>
/// A step is a whole matrix operation, so choosing it costs nothing, and one GPU kernel serves every set of quantities. The team
/// waits once after each step and never inside one, which also keeps barriers out of branches.
/// </remarks>
/// <typeparam name="T">The lane.</typeparam>
/// <typeparam name="TNear">The memory of the workspace.</typeparam>
/// <typeparam name="TStore">The memory of the rotated matrices and the traces.</typeparam>
/// <typeparam name="TTeam">The team.</typeparam>
internal static class Interpreter<T, TNear, TStore, TTeam>
    where T : unmanaged, ILane<T>
    where TNear : struct, IMemory<T, TNear>
    where TStore : struct, IMemory<T, TStore>
    where TTeam : struct, ITeam
{
    [MethodImpl(Compile.Hot)]
    public static void Run<TChannels, TProgram>(
        Job job, TProgram program, TChannels channels, Bands<T, TNear> bands, TStore store)
        where TChannels : struct, IChannels<TNear>
        where TProgram : struct, IMemory<Instruction, TProgram>
    {
        for (int next = 0; next < job.InstructionCount; next++)
        {
            Execute(program[next], job.Width, channels, bands, store);
            Team<TTeam>.Synchronize();
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void Execute<TChannels>(Instruction step, double width, TChannels channels, Bands<T, TNear> bands, TStore store)
        where TChannels : struct, IChannels<TNear>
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
        Matrix<T, TStore> target = new(store.From(step.Target), work.Order);
        Matrix<T, TStore> left = new(store.From(step.Left), work.Order), right = new(store.From(step.Right), work.Order);
        if (operation == Operation.Unpack)
            Rotation<T, TNear, TStore, TTeam>.Unpack(work, block, hermitian, step.Re);
        else if (operation == Operation.BeginRotation)
            Rotation<T, TNear, TStore, TTeam>.Begin(work, block, hermitian);
        else if (operation == Operation.EndRotation)
            Rotation<T, TNear, TStore, TTeam>.End(work, block, hermitian, target);
        else if (operation == Operation.Multiply)
            Multiply(step, bands, left, right, target);
        else if (operation == Operation.Weigh)
            Weights<T, TNear, TStore, TTeam>.Apply(step, bands, width, left, target);
        else if (operation == Operation.Identity)
            Weights<T, TNear, TStore, TTeam>.Identity(block, target);
        else if (operation == Operation.Pair)
            Traces<T, TNear, TStore, TTeam>.Pair(step, bands, left, right);
        else if (operation == Operation.SumOverEmpty)
            Traces<T, TNear, TStore, TTeam>.SumOverEmpty(step, bands, left);
        else if (operation == Operation.SumOverFilled)
            Traces<T, TNear, TStore, TTeam>.SumOverFilled(bands, target.Memory);
        else if (operation == Operation.KeepDiagonal)
            Traces<T, TNear, TStore, TTeam>.KeepDiagonal(step, bands, left, target.Memory);
        else
            Traces<T, TNear, TStore, TTeam>.KeepPairs(bands, target.Memory);
    }

    [MethodImpl(Compile.Hot)]
    private static void Multiply(
        Instruction step, Bands<T, TNear> bands, Matrix<T, TStore> left, Matrix<T, TStore> right, Matrix<T, TStore> target)
    {
        int order = target.Order;
        var block = bands.BlockOf(step);
        if (step.Shape == Shape.Full && !step.Has(Traits.LeftInGroups | Traits.RightInGroups))
            Products<T, TStore, TStore, TTeam>.Dense(left, right, target, block, triangular: false);
        else
        {
            Block inLeft = new(
                bands.Start(step.Depth), bands.End(step.Depth), 0, order, step.Has(Traits.LeftInGroups) ? bands.Reach : order);
            int reachOfRight = step.Has(Traits.RightInGroups) ? bands.Reach : order;
            Products<T, TStore, TStore, TTeam>.Sparse(left, right, target, block, inLeft, reachOfRight, real: false);
        }
    }
}
