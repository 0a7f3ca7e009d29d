using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>X U = U E for a Hermitian X in each lane, with E in rising order.</summary>
internal static class Eigensolver<T, TMemory, TTeam>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TTeam : struct, ITeam
{
    /// <summary>Diagonalises channel 0. False, for the whole team, if some lane did not converge.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool Solve<TChannels>(TChannels channels, Workspace<T, TMemory> work)
        where TChannels : struct, IChannels<TMemory>
    {
        channels.Fetch(0, Workspace.ChannelLength(work.Order), work.Scratch);
        Team<TTeam>.Synchronize();
        var scale = Normalise(work.Scratch, work.Order, work.Spare(0));
        Channels<T, TMemory, TTeam>.Unpack(work.Scratch, work.X);
        Team<TTeam>.Synchronize();

        TMemory diagonal = work.Spare(0), subdiagonal = work.Spare(1), places = work.Spare(4);
        Householder<T, TMemory, TTeam>.Reduce(work, diagonal, subdiagonal);
        bool converged = TridiagonalQl<T, TMemory, TTeam>.Solve(work, diagonal, subdiagonal);
        FindPlaces(diagonal, work.Order, places);
        Team<TTeam>.Synchronize();
        Sort(work, diagonal, places, scale);
        Team<TTeam>.Synchronize();
        Householder<T, TMemory, TTeam>.Restore(work);
        Team<TTeam>.Synchronize();
        return converged;
    }

    /// <summary>Divides the matrix by its largest element, which it returns, so that no square overflows or underflows.</summary>
    [MethodImpl(Compile.Hot)]
    private static T Normalise(TMemory channel, int order, TMemory largestInColumn)
    {
        for (int n = TTeam.Rank; n < order; n += TTeam.Size)
        {
            T largest = default;
            for (int m = 0; m < order; m++)
                largest = T.Max(largest, T.Abs(channel[n * order + m]));
            largestInColumn[n] = largest;
        }
        Team<TTeam>.Synchronize();
        var scale = T.All(1e-300);
        for (int n = 0; n < order; n++)
            scale = T.Max(scale, largestInColumn[n]);
        var inverse = T.All(1.0) / scale;
        for (int i = TTeam.Rank; i < order * order; i += TTeam.Size)
            channel[i] *= inverse;
        Team<TTeam>.Synchronize();
        return scale;
    }

    /// <summary>The place of each eigenvalue in rising order. Equal ones keep their order.</summary>
    [MethodImpl(Compile.Hot)]
    private static void FindPlaces(TMemory values, int order, TMemory places)
    {
        T zero = default, one = T.All(1.0);
        for (int i = TTeam.Rank; i < order; i += TTeam.Size)
        {
            T value = values[i], place = zero;
            for (int j = 0; j < i; j++)
                place += T.IfLess(value, values[j], zero, one);
            for (int j = i + 1; j < order; j++)
                place += T.IfLess(values[j], value, one, zero);
            places[i] = place;
        }
    }

    /// <summary>Moves the columns of Z into U. Nearby k-points mostly agree on the order, so few columns are blended.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Sort(Workspace<T, TMemory> work, TMemory values, TMemory places, T scale)
    {
        int order = work.Order;
        TMemory z = work.Scratch, energies = work.Energies;
        var half = T.All(0.5);
        for (int n = TTeam.Rank; n < order; n += TTeam.Size)
        {
            var column = work.U.Column(n);
            for (int i = 0; i < order; i++)
            {
                var distance = T.Abs(places[i] - T.All(n));
                if (!T.AnyLess(distance, half))
                    continue;
                energies[n] = T.IfLess(distance, half, scale * values[i], energies[n]);
                for (int row = 0; row < order; row++)
                    column.Set(row, new(T.IfLess(distance, half, z[row * order + i], column[row].Re), default));
            }
        }
    }
}
