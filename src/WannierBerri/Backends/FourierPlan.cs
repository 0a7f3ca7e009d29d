using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Backends;

/// <summary>
/// The layout of a workload's Fourier transform, X(k) = Σ_R e^(ik·R) X(R): Tsirkin (2021), Eqs. (4) and (8). Every
/// channel is Hermitian, so half of the R vectors suffice: each of its J² real numbers is Re Σ_R e^(ik·R) Z(R), with
/// the coefficients Z of <see cref="FourierTable"/>. The sum is done one axis at a time, which gives the coefficients
/// of a plane of k-points, then those of a line, and then the values at a point.
/// </summary>
internal sealed class FourierPlan
{
    public FourierPlan(Workload workload, AxisOrder axes)
    {
        (int, int, int) Key(LatticeVector r) => (r[axes.Last], r[axes.Second], r[axes.First]);
        Vectors = [.. workload.Model.RVectors.Where(r => Key(r).CompareTo((0, 0, 0)) >= 0).OrderBy(Key)];
        var columns = Vectors.GroupBy(r => (r[axes.Last], r[axes.Second])).ToList();
        var layers = columns.Select(column => column.First()).GroupBy(r => r[axes.Last]).ToList();
        ToPlanes = new(columns.Select(column => column.Select(r => r[axes.First])), isLast: false);
        ToLines = new(layers.Select(layer => layer.Select(r => r[axes.Second])), isLast: false);
        LastMultiples = [.. layers.Select(layer => layer.Key)];
        ToPoints = new([LastMultiples], isLast: true);

        // A row is an odd number of pairs of cache lines, so that the rows of one sum fall into different cache sets.
        long values = (long)workload.Program.Channels.Count * Workspace.ChannelLength(workload.Model.FunctionCount);
        long pair = workload is IntegralWorkload { Rounding: not null } ? 32 : 16;
        long length = (values + pair - 1) & -pair | pair;
        RowLength = length < 1 << 28 ? (int)length : throw new InputException(
            "These quantities together need more matrices of this size than fit at one k-point. "
            + "Compute them in separate runs.");
    }

    /// <summary>
    /// The R vector of each term: one of each pair ±R, sorted by the last axis, then the second, then the first.
    /// </summary>
    public LatticeVector[] Vectors { get; }

    public FourierStage ToPlanes { get; }

    public FourierStage ToLines { get; }

    public FourierStage ToPoints { get; }

    /// <summary>For each term of a line, its component of R along the last axis. None is negative.</summary>
    public int[] LastMultiples { get; }

    /// <summary>
    /// The doubles in a row: all channels one after the other, and padding. A term has two rows, Re Z and Im Z.
    /// </summary>
    public int RowLength { get; }

    /// <summary>The doubles in the table of all Z(R), in a plane and in a line.</summary>
    public long TableLength => 2L * ToPlanes.InputTerms * RowLength;

    public long PlaneLength => 2L * ToLines.InputTerms * RowLength;

    public long LineLength => 2L * ToPoints.InputTerms * RowLength;
}
