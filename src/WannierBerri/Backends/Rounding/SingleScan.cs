using System.Runtime.CompilerServices;
using WannierBerri.Backends.Cpu;
using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Rounding;

/// <summary>A point of a task that double precision must add, with a weight, to the sums from an offset on.</summary>
internal readonly record struct RedonePoint(int Index, int Offset, double Weight);

/// <summary>
/// Makes the sums of one task from its traces in single precision, on any back end. It leaves the points at risk to
/// double precision, and compares a sample of the rest in both; see <see cref="RoundingPart"/>. Every choice depends
/// on the task alone, and so not on threads or ranks.
/// </summary>
internal sealed unsafe class SingleScan<T>(SingleModel model, KPointSet task) where T : unmanaged, ILane<T>
{
    /// <summary>The sample takes this many points in a row, which share the Fourier sums of their line.</summary>
    private readonly uint run = model.Program.Parameters.NumWann < 48 ? 4u : 8u;

    /// <summary>
    /// A task with less weight than LightTask belongs to a long run. Its strongest hot spot is compared only if it is
    /// Outstanding times as strong as the mean, or if the task has other points to redo. That saves time in a large
    /// model, where redoing one point costs a tenth of its task.
    /// </summary>
    private const double LightTask = 1e-3, Outstanding = 10;

    private readonly RoundingSums layout = model.Layout;
    private readonly RoundingRisk<T> risk = new(model);
    private readonly List<RedonePoint> redone = [];
    private readonly ulong seed = SeedOf(task);
    private double greatest = -1, totalStrength, totalWeight, weightInDouble;
    private int strongest = -1;

    /// <summary>Takes consecutive points, one in each lane. All must come in the order of the task.</summary>
    [MethodImpl(Compile.Hot)]
    public void Add(Bands<T, HostMemory<T>> bands, HostMemory<T> store, int first, int count, HostMemory<double> sums)
    {
        var (isAtRisk, strength) = risk.Assess(bands, store);
        for (int lane = 0; lane < count; lane++)
        {
            int point = first + lane;
            if (T.At(ref isAtRisk, lane) != 0)
            {
                LeaveToDouble(point);
                continue;
            }
            double weight = task.Points[point].Weight;
            Integrate(bands, store, lane, weight, sums);
            double own = Math.Abs(weight) * T.At(ref strength, lane);
            (totalStrength, totalWeight) = (totalStrength + own, totalWeight + weight);
            if (own > greatest)
                (greatest, strongest) = (own, point);
            if (((seed + (uint)point) & (run * RoundingSums.PointsPerSample - 1)) >= run)
                continue;
            double sign = Mix(seed + (uint)point) % 2 == 0 ? 1 : -1;
            Compare(bands, store, lane, point, RoundingPart.Bias, RoundingSums.PointsPerSample * weight, sums);
            Compare(
                bands, store, lane, point, RoundingPart.Noise, sign * Math.Sqrt(RoundingSums.PointsPerSample) * weight,
                sums);
        }
        if (strongest < first)
            return;
        var ofStrongest = sums.From(layout.Start(RoundingPart.Strongest));
        new Span<double>(ofStrongest.Start, layout.PartLength).Clear();
        Integrate(bands, store, strongest - first, task.Points[strongest].Weight, ofStrongest);
    }

    /// <summary>Takes the next point without its traces, which single precision could not give.</summary>
    public void LeaveToDouble(int point)
    {
        redone.Add(new(point, 0, task.Points[point].Weight));
        weightInDouble += task.Points[point].Weight;
    }

    /// <summary>Adds the points that are left to double precision: all of them, if a float has overflowed.</summary>
    /// <param name="worker">Does the work.</param>
    /// <param name="sums">The sums that <see cref="Add"/> has added to.</param>
    /// <param name="hasFailed">Whether single precision gave up before the last point.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Complete(IDoubleWorker worker, Span<double> sums, bool hasFailed, CancellationToken cancellation)
    {
        if (hasFailed || !Failures.AreFinite(sums))
        {
            sums.Clear();
            worker.Evaluate(task, sums, cancellation);
            sums[RoundingSums.WeightInDouble] = task.Points.Sum(point => point.Weight);
            return;
        }
        if (redone.Count == 0 && totalWeight < LightTask && greatest * task.Count < Outstanding * totalStrength)
            sums[layout[RoundingPart.Strongest]].Clear();
        else if (strongest >= 0)
            redone.Insert(
                redone.FindLastIndex(point => point.Index <= strongest) + 1,
                new(strongest, layout.Start(RoundingPart.Strongest), -task.Points[strongest].Weight));
        worker.Redo(task, redone, sums, cancellation);
        sums[RoundingSums.WeightInDouble] = weightInDouble;
    }

    /// <summary>
    /// A number that differs from task to task, so that short tasks are sampled as often as long ones.
    /// </summary>
    private static ulong SeedOf(KPointSet task) => task.Count == 0 ? 0 : new[]
    {
        task.Planes[0].Coordinate, task.Lines[0].Coordinate, task.Points[0].Coordinate,
    }.Aggregate(0UL, (seed, coordinate) => Mix(seed + BitConverter.DoubleToUInt64Bits(coordinate)));

    private static ulong Mix(ulong key) => System.IO.Hashing.XxHash3.HashToUInt64(new ReadOnlySpan<byte>(&key, 8));

    /// <summary>Adds a point to a part of the sums, from which double precision will subtract it again.</summary>
    private void Compare(
        Bands<T, HostMemory<T>> bands, HostMemory<T> store, int lane, int point, RoundingPart part, double weight,
        HostMemory<double> sums)
    {
        Integrate(bands, store, lane, weight, sums.From(layout.Start(part)));
        redone.Add(new(point, layout.Start(part), -weight));
    }

    [MethodImpl(Compile.Hot)]
    private void Integrate(
        Bands<T, HostMemory<T>> bands, HostMemory<T> store, int lane, double weight, HostMemory<double> sums)
    {
        foreach (ref readonly var scan in model.Scans.AsSpan())
            PointResults<T, HostMemory<T>, HostMemory<T>, SingleThreadGroup>.Integrate(
                scan.Parameters, bands, store, lane, weight, sums.From(scan.Offset));
    }
}
