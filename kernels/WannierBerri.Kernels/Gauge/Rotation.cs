using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>X̄ = U† X U, the rotation to the Hamiltonian gauge, for only those elements that some formula reads.</summary>
internal static class Rotation<T, TNear, TStore, TTeam>
    where T : unmanaged, ILane<T>
    where TNear : struct, IMemory<T, TNear>
    where TStore : struct, IMemory<T, TStore>
    where TTeam : struct, ITeam
{
    /// <summary>Makes the workspace's X the adjoint of the fetched matrix.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Unpack(Workspace<T, TNear> work, Block block, bool hermitian, double sign)
    {
        if (IsExpectation(block, hermitian))
            Channels<T, TNear, TTeam>.UnpackTriangle(work.Scratch, work.X);
        else if (hermitian)
            Channels<T, TNear, TTeam>.Unpack(work.Scratch, work.X);
        else
            Channels<T, TNear, TTeam>.UnpackAdjoint(work.Scratch, sign, work.X);
    }

    /// <summary>X U, for the block's columns, or for its rows if X is Hermitian and they are fewer.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Begin(Workspace<T, TNear> work, Block block, bool hermitian)
    {
        bool rows = BeginsWithRows(block, hermitian);
        Block half =
            new(0, work.Order, rows ? block.RowStart : block.ColumnStart, rows ? block.RowEnd : block.ColumnEnd, work.Order);
        Products<T, TNear, TNear, TTeam>.Dense(
            work.X, work.U, new(work.Scratch, work.Order), half, IsExpectation(block, hermitian));
    }

    [MethodImpl(Compile.Hot)]
    public static void End(Workspace<T, TNear> work, Block block, bool hermitian, Matrix<T, TStore> target)
    {
        int order = work.Order;
        Matrix<T, TNear> half = new(work.Scratch, order);
        bool rows = BeginsWithRows(block, hermitian);
        var left = rows ? half : work.U;
        var right = rows ? work.U : half;
        if (block.Reach == order)
            Products<T, TNear, TStore, TTeam>.Dense(left, right, target, block, triangular: false);
        else
            Products<T, TNear, TStore, TTeam>.Sparse(
                left, right, target, block, new(0, order, 0, order, order), order, IsExpectation(block, hermitian));
    }

    /// <summary>u† X u is real, and needs only one triangle of X.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool IsExpectation(Block block, bool hermitian) => hermitian && block.Reach == 0;

    [MethodImpl(Compile.Inline)]
    private static bool BeginsWithRows(Block block, bool hermitian) =>
        hermitian && block.RowEnd - block.RowStart < block.ColumnEnd - block.ColumnStart;
}
