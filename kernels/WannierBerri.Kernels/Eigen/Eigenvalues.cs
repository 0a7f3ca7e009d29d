using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// The eigenvalues of H without the eigenvectors. It takes the steps of
/// <see cref="Eigensolver{T, TMemory}"/>, but applies no rotation and no reflector to any vector.
/// </summary>
internal static class Eigenvalues<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    /// <summary>Writes the energies in rising order. Returns false if some lane did not converge.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool Find<TChannels>(TChannels channels, Workspace<T, TMemory> work)
        where TChannels : struct, IChannels<TMemory>
    {
        int numWann = work.NumWann;
        TMemory d = work.Diagonal, e = work.Subdiagonal, energies = work.Energies;
        var scale = Eigensolver<T, TMemory>.Tridiagonalise(channels, work);

        var negligible = TridiagonalQl<T, TMemory>.Negligible(d, e, numWann);
        int converged = 0, mostSteps = TridiagonalQl<T, TMemory>.MaxSweepsPerEigenvalue * numWann;
        for (int step = 0; converged < numWann - 1 && step < mostSteps; step++)
            if (T.AllLess(T.Abs(e[converged]), negligible))
                converged++;
            else
            {
                var shift = TridiagonalQl<T, TMemory>.ShiftOfEachLane(d, e, converged, numWann, negligible);
                TridiagonalQl<T, TMemory>.Sweep(d, e, converged, numWann, shift, negligible, work.Scratch);
            }

        // An insertion sort with no branch, since the lanes differ.
        for (int n = 0; n < numWann; n++)
        {
            var next = scale * d[n];
            for (int m = 0; m < n; m++)
                (energies[m], next) = (T.IfLess(next, energies[m], next, energies[m]), T.Max(next, energies[m]));
            energies[n] = next;
        }
        return converged >= numWann - 1;
    }
}
