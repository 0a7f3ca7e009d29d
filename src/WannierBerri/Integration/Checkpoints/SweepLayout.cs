using WannierBerri.Algebra;
using WannierBerri.Backends;
using WannierBerri.Grids;

namespace WannierBerri.Integration.Checkpoints;

/// <summary>
/// The layout of the partial sums of a sweep. A release with other tasks or other columns must not add to those sums.
/// The default value stands for a file of version 1, which does not say.
/// </summary>
/// <param name="Traces">A hash of the traces' keys, in the order of their columns.</param>
/// <param name="Tasks">The number of tasks.</param>
/// <param name="Period">The number of tasks after which the sums are used and cleared.</param>
/// <param name="Checksum">A checksum of the k-points in the last task that is done and in the next one.</param>
internal readonly record struct SweepLayout(ExpressionKey Traces, int Tasks, int Period, double Checksum)
{
    public static SweepLayout Of(ExpressionKey traces, ISampling sampling, int period, int nextTask)
    {
        double OfTask(int task) => task < sampling.Tasks ? ChecksumOf(sampling.Points(task)) : 0;
        return new(traces, sampling.Tasks, period, OfTask(nextTask - 1) + Math.PI * OfTask(nextTask));
    }

    /// <summary>How a saved sweep differs from this one, in words, or null if it does not.</summary>
    public string? DifferenceFrom(SweepLayout saved) =>
        saved.Traces != Traces ? "sums other terms"
        : saved.Tasks != Tasks ? $"cuts the k-points into {saved.Tasks} tasks and not {Tasks}"
        : saved.Period != Period || Math.Abs(saved.Checksum - Checksum) > 1e-10 * (1 + Math.Abs(Checksum))
            ? "takes the k-points in another order"
        : null;

    /// <summary>A sum and not a hash, since another processor may round the coordinates differently.</summary>
    private static double ChecksumOf(KPointSet set) =>
        set.Count + set.Planes.Sum(plane => plane.Coordinate) + Math.E * set.Lines.Sum(line => line.Coordinate)
        + Math.Sqrt(2) * set.Points.Sum(point => point.Coordinate);
}
