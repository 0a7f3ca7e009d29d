using ILGPU;
using WannierBerri.Kernels;
using Memory = WannierBerri.Backends.Gpu.Launch.DeviceMemory<WannierBerri.Kernels.Scalar>;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// Bins the traces by energy. A thread group takes a slice of a task's points, one after the other, into sums of its
/// own. A slice has one thread group for the Fermi scan, and one for the spectra at each Fermi level.
/// </summary>
internal struct ScanKernel : IKernel
{
    /// <summary>Its largest thread group, which leaves each thread the registers that the scan needs.</summary>
    public const int MostThreads = 256;

    public PointBuffers<Scalar> Points;
    public ArrayView<double> Weights, SliceSums;
    public ArrayView<IndexRange> Slices;
    public int SumLength;

    /// <summary>The axes of this scan, and where its part of a slice's sums starts.</summary>
    public KernelParameters Scan;
    public int Offset;

    internal static int GroupsOfSlice(KernelParameters parameters) => 1 + parameters.Transitions.LevelCount;

    public static void ScanSlices(ScanKernel kernel)
    {
        var parameters = kernel.Scan;
        int number = WorkGroup.Number / GroupsOfSlice(parameters);
        int level = WorkGroup.Number - number * GroupsOfSlice(parameters) - 1;
        int start = 0, length = parameters.Levels.Nodes * parameters.LevelColumns;
        if (level >= 0)
        {
            int spectra = parameters.Transitions.Nodes * parameters.TransitionColumns;
            (start, length) = (length + level * spectra, spectra);
        }
        var sums = DeviceMemory<double>.Block(kernel.SliceSums, number, kernel.SumLength).From(kernel.Offset + start);
        for (int i = WorkGroup.ThreadIndex; i < length; i += WorkGroup.Size)
            sums[i] = 0.0;
        WorkGroup.Barrier();

        if (WorkGroup.ThreadIndex >= (level < 0 ? parameters.LevelColumns : parameters.TransitionColumns))
            return;
        var axis = parameters.Transitions;
        axis.FirstLevel += level * axis.LevelSpacing;
        axis.LevelCount = 1;
        var ofLevel = parameters;
        ofLevel.Transitions = axis;
        var slice = kernel.Slices[number];
        for (int point = slice.Start; point < slice.End; point++)
        {
            var (bands, store) = (kernel.Points.BandsOf(point), kernel.Points.StoreOf(point));
            double weight = kernel.Weights[point];
            if (bands.MaxOffset < 0)
                continue;
            if (level < 0)
                FermiScan<Scalar, Memory, Memory, WorkGroup>.Add(parameters, bands, store, 0, weight, sums);
            else
                TransitionScan<Scalar, Memory, Memory, WorkGroup>.Add(ofLevel, bands, store, 0, weight, sums);
        }
    }
}
