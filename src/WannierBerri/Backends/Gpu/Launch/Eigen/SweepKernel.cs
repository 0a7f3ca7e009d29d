using ILGPU;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// Finds the eigenvalues of the tridiagonal matrices by QL sweeps, and from them the multiplets and the window. A sweep
/// is a chain of dependent roots and divisions, so each thread takes a point of its own.
/// </summary>
/// <remarks>
/// A sweep takes J pairs of numbers in the log. The first holds the index at which it ends, and the others the cosine
/// and sine of each rotation. Sweeps are applied two at a time, so the second of each two is filled up to the length of
/// the first with rotations by zero.
/// </remarks>
internal struct SweepKernel<T>(PointBuffers<T> points, ArrayView<int> failure, T scale) : IKernel
    where T : unmanaged, IScalar<T>
{
    public PointBuffers<T> Points = points;

    /// <summary>One number, which is set if some eigenproblem fails.</summary>
    public ArrayView<int> Failure = failure;

    /// <summary>What H was divided by.</summary>
    public T Scale = scale;

    public static void FindEnergies(SweepKernel<T> kernel)
    {
        StridedMemory<T> d = new(new(SharedMemory.GetDynamic<T>(), WorkGroup.ThreadIndex), WorkGroup.Size);
        int point = WorkGroup.Number * WorkGroup.Size + WorkGroup.ThreadIndex;
        if (point < kernel.Points.Count)
            kernel.Solve(point, d, d.From(kernel.Points.NumWann));
    }

    private readonly void Solve(int point, StridedMemory<T> d, StridedMemory<T> e)
    {
        int numWann = Points.NumWann;
        var work = Points.WorkspaceOf(point);
        for (int i = 0; i < numWann; i++)
        {
            d[i] = work.Diagonal[i];
            e[i] = work.Subdiagonal[Math.Min(i, Math.Max(numWann - 2, 0))];
        }

        var negligible = TridiagonalQl<T, StridedMemory<T>>.Negligible(d, e, numWann);
        int converged = 0, sweeps = 0, previous = 0;
        for (int turn = 0; turn < PointBuffers.MostSweeps(numWann) && converged < numWann - 1; turn++)
        {
            for (int i = converged; i < numWann - 1 && T.AllLess(T.Abs(e[i]), negligible); i++)
                converged = i + 1;
            if (converged < numWann - 1)
            {
                StridedMemory<T> log = new(Points.StoreOf(point).From(2 * numWann * turn), 1);
                log[0] = T.All(converged);
                var shift = TridiagonalQl<T, StridedMemory<T>>.Shift(d, e, converged);
                TridiagonalQl<T, StridedMemory<T>>.Sweep(d, e, converged, numWann, shift, negligible, log.From(2));
                if ((sweeps & 1) == 1)
                    FillUp(point, sweeps, converged, previous);
                previous = converged;
                sweeps++;
            }
        }
        if ((sweeps & 1) == 1)
            FillUp(point, sweeps, numWann - 1, previous);
        work.QlPasses[0] = T.All((sweeps + 1) >> 1);

        Eigensolver<T, StridedMemory<T>>.FindSortedIndices(d, numWann, e);
        int faults = numWann - 1 - converged;
        for (int i = 0; i < numWann; i++)
        {
            var energy = Scale * d[i];
            work.SortedIndices[i] = e[i];
            work.Energies[T.Index(e[i])] = energy;
            faults += T.IsFinite(energy) ? 0 : 1;
        }
        var bands = Bands<T, DeviceMemory<T>>.Find<SingleThreadGroup>(work, Points.Parameters);
        Points.Windows[point] = new(bands.WindowStart, bands.WindowEnd, faults == 0 ? bands.MaxOffset : -1);
        if (faults > 0)
            Failure[0] = 1;
    }

    /// <summary>Lengthens a sweep that ends at one index, so that it ends at a lower one.</summary>
    private readonly void FillUp(int point, int sweep, int last, int wanted)
    {
        var log = Points.AsComplex(point, Points.StoreOf(point)).From(sweep * Points.NumWann);
        for (int i = last; i > wanted; i--)
            log[Points.NumWann - i] = new(T.All(1.0), default);
    }
}
