using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Solves the Hermitian eigenproblem H U = U E in each lane, with the eigenvalues E in rising order: Tsirkin (2021),
/// Eq. (5). H is reduced to tridiagonal form, which is diagonalised by QL sweeps, and the eigenvectors are transformed
/// back. The textbook is Golub and Van Loan, Matrix Computations, chapter 8. One thread does all of this. A GPU has
/// kernels of its own, which share the reflectors and the sweeps.
/// </summary>
internal static class Eigensolver<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Diagonalises H, which is channel 0. Returns false if some lane did not converge.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool Solve<TChannels>(TChannels channels, Workspace<T, TMemory> work)
        where TChannels : struct, IChannels<TMemory>
    {
        var scale = Tridiagonalise(channels, work);
        bool converged = TridiagonalQl<T, TMemory>.Solve(work);
        FindSortedIndices(work.Diagonal, work.NumWann, work.SortedIndices);
        Sort(work, work.Diagonal, work.SortedIndices, scale);
        Householder<T, TMemory>.BackTransform(work);
        return converged;
    }

    /// <summary>Reduces H, divided by the scale that it returns, to the workspace's diagonal and subdiagonal.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Tridiagonalise<TChannels>(TChannels channels, Workspace<T, TMemory> work)
        where TChannels : struct, IChannels<TMemory>
    {
        channels.Fetch(0, Workspace.ChannelLength(work.NumWann), work.Scratch);
        var scale = Normalise(work.Scratch, work.NumWann);
        Channels<T, TMemory, SingleThreadGroup>.Unpack(work.Scratch, work.X);
        Householder<T, TMemory>.Reduce(work, work.Diagonal, work.Subdiagonal);
        return scale;
    }

    /// <summary>
    /// Divides the matrix by its largest element, which it returns, so that no square overflows or underflows.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static T Normalise(TMemory channel, int numWann)
    {
        var scale = T.All(T.IsSingle ? 1e-30 : 1e-300);
        for (int n = 0; n < numWann; n++)
        {
            // Each column has a maximum of its own, so that the processor can overlap them.
            T largest = default;
            for (int m = 0; m < numWann; m++)
                largest = T.Max(largest, T.Abs(channel[n * numWann + m]));
            scale = T.Max(scale, largest);
        }
        var inverse = T.All(1.0) / scale;
        for (int i = 0; i < numWann * numWann; i++)
            channel[i] *= inverse;
        return scale;
    }

    /// <summary>Finds the index of each eigenvalue in rising order. Equal ones keep their order.</summary>
    [MethodImpl(Compile.Hot)]
    public static void FindSortedIndices(TMemory values, int numWann, TMemory sortedIndices)
    {
        T zero = default, one = T.All(1.0);
        for (int i = 0; i < numWann; i++)
        {
            T value = values[i], index = zero;
            for (int j = 0; j < i; j++)
                index += T.IfLess(value, values[j], zero, one);
            for (int j = i + 1; j < numWann; j++)
                index += T.IfLess(values[j], value, one, zero);
            sortedIndices[i] = index;
        }
    }

    /// <summary>
    /// Copies the eigenvectors Z of the tridiagonal matrix into U in sorted order, and the rescaled eigenvalues into
    /// the energies. Each lane selects its own column; nearby k-points mostly agree, so few columns are visited.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void Sort(Workspace<T, TMemory> work, TMemory values, TMemory sortedIndices, T scale)
    {
        int numWann = work.NumWann;
        TMemory z = work.Scratch, energies = work.Energies;
        var half = T.All(0.5);
        for (int n = 0; n < numWann; n++)
        {
            var column = work.U.Column(n);
            for (int i = 0; i < numWann; i++)
            {
                var distance = T.Abs(sortedIndices[i] - T.All(n));
                if (!T.AnyLess(distance, half))
                    continue;
                energies[n] = T.IfLess(distance, half, scale * values[i], energies[n]);
                for (int row = 0; row < numWann; row++)
                    column.Set(row, new(T.IfLess(distance, half, z[row * numWann + i], column[row].Re), default));
            }
        }
    }
}
