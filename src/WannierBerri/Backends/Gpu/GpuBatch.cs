using WannierBerri.Backends.Gpu.Launch;
using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Gpu;

/// <summary>The lists that tell a device what to do with some k-points: parts of one task or of many.</summary>
/// <remarks>
/// A task is cut into slices at fixed places, and a batch ends only between slices. A line alone decides whether it
/// goes through the FFT. So a task's bits do not depend on the batches, nor on the tasks that share them.
/// </remarks>
internal sealed class GpuBatch(Workload workload, FourierPlan plan, RecordLayout? records = null)
{
    /// <summary>VkFFT counts lines along a grid's third dimension, which ends at 65,535 on some GPUs.</summary>
    private const int MostFftLines = 64_000;

    /// <summary>The doubles in the rows of the FFT. This keeps every index of VkFFT within 32 bits.</summary>
    private const long MostFftLength = 3L << 27;

    /// <summary>The planes and lines of a round take one part in this many of a batch's memory.</summary>
    private const int RoundShare = 8;

    private readonly KernelParameters parameters = workload.Program.Parameters;
    private readonly int sumLength = records is null && workload is IntegralWorkload integral ? integral.SumLength : 0;
    private readonly List<int> directPoints = [];
    private int period, plane, line, next;
    private bool hasPlane, hasLine, lineUsesFft;

    public PassList ToPlanes { get; } = new(plan.ToPlanes);

    public PassList ToLines { get; } = new(plan.ToLines);

    /// <summary>The points that are summed directly. Their rows follow those of the FFT.</summary>
    public PassList ToPoints { get; } = new(plan.ToPoints);

    /// <summary>The lines that go through the FFT.</summary>
    public PassList FftLines { get; } = new(plan.ToPoints);

    /// <summary>
    /// For each table of phases of the lines, the first pass to their points; and the end of the last.
    /// </summary>
    public List<int> PointPasses { get; } = [];

    /// <summary>Whether the lines go to global memory. Otherwise one kernel makes both them and their points.</summary>
    public bool KeepsLines { get; private set; }

    /// <summary>For each point, its row of channels.</summary>
    public List<int> RowNumbers { get; } = [];

    public List<double> Weights { get; } = [];

    /// <summary>The points of each slice. A slice is consecutive points of a task that share their sums.</summary>
    public List<IndexRange> Slices { get; } = [];

    /// <summary>The slices of each task.</summary>
    public List<IndexRange> Tasks { get; } = [];

    public int Points => RowNumbers.Count;

    /// <summary>The rows that the FFT makes.</summary>
    public int FftRows => FftLines.Outputs * period;

    /// <summary>
    /// Enough points that clearing and adding up a slice's sums costs little beside the points themselves.
    /// </summary>
    public int SliceLength => sumLength == 0 ? 1
        : Math.Clamp(Math.Max(sumLength / (8 * parameters.NumWann), 144) / parameters.NumWann, 1, 1024);

    /// <summary>The doubles in each of the large buffers.</summary>
    public BatchLengths Lengths => new(
        Planes: ToPlanes.MostOutputs * plan.PlaneLength,
        Lines: ToLines.MostOutputs * KeptLineLength,
        Rows: (long)(FftRows + ToPoints.Outputs) * plan.RowLength,
        Points: (long)Points * PointBuffers.PointLength(parameters),
        SliceSums: (long)Slices.Count * sumLength,
        Results: sumLength > 0
            ? (long)Tasks.Count * sumLength
            : (long)Points * (records?.Length ?? workload.ResultLength(points: 1)));

    private long KeptLineLength => KeepsLines ? plan.LineLength : 0;

    /// <summary>Whether the FFT makes more than half of its rows for points that are wanted.</summary>
    private static bool IsWorthFft(int points, int period) => 2 * points > period;

    /// <summary>Empties the batch.</summary>
    /// <param name="fftPeriod">The period of the lines that may go through the FFT, or 0.</param>
    /// <param name="linesFit">Whether lines fit into shared memory.</param>
    public void Clear(int fftPeriod, bool linesFit)
    {
        (period, KeepsLines) = (fftPeriod, fftPeriod > 0 || !linesFit);
        PointPasses.Clear();
        foreach (var passes in new[] { ToPlanes, ToLines, ToPoints, FftLines })
            passes.Clear();
        directPoints.Clear();
        RowNumbers.Clear();
        Weights.Clear();
        Slices.Clear();
        Tasks.Clear();
    }

    /// <summary>
    /// Adds slices of a task until a limit is reached, and at least one to an empty batch. Returns the next point.
    /// </summary>
    /// <param name="task">A task with points.</param>
    /// <param name="start">0, or what the call for the previous batch returned.</param>
    /// <param name="mostPoints">The limit on the points.</param>
    /// <param name="mostBytes">The limit on the memory, which the last slice may pass.</param>
    public int Add(KPointSet task, int start, int mostPoints, long mostBytes)
    {
        if (start == 0)
            plane = line = 0;
        (next, hasPlane, hasLine) = (start, false, false);
        int firstSlice = Slices.Count, length = SliceLength;
        bool HasCapacity() => Points == 0 || Points < mostPoints && Lengths.Bytes < mostBytes
            && FftLines.Outputs < MostFftLines && (long)FftRows * plan.RowLength < MostFftLength;
        while (next < task.Count && HasCapacity())
        {
            int count = Math.Min(length, task.Count - next);
            Slices.Add(new(Points, Points + count));
            for (int i = 0; i < count; i++)
                AddNextPoint(task, mostBytes / RoundShare);
        }
        if (Slices.Count > firstSlice)
            Tasks.Add(new(firstSlice, Slices.Count));
        return next;
    }

    /// <summary>Ends the lists. The rows of the points that are summed directly now follow those of the FFT.</summary>
    public void Finish()
    {
        PointPasses.Add(ToPoints.Passes.Length);
        foreach (int point in directPoints)
            RowNumbers[point] += FftRows;
    }

    private void AddNextPoint(KPointSet task, long roundBytes)
    {
        if (next == task.Lines[line].Start + task.Lines[line].Count)
            (line, hasLine) = (line + 1, false);
        if (!hasLine)
            BeginLine(task, roundBytes);

        var (coordinate, weight) = task.Points[next++];
        Weights.Add(weight);
        if (lineUsesFft)
        {
            double turns = coordinate - task.Points[task.Lines[line].Start].Coordinate;
            RowNumbers.Add(FftRows - period + (int)Math.Round((turns - Math.Floor(turns)) * period) % period);
            return;
        }
        directPoints.Add(Points);
        RowNumbers.Add(ToPoints.Outputs);
        ToPoints.Add(ToLines.Outputs - 1, coordinate);
    }

    private void BeginLine(KPointSet task, long roundBytes)
    {
        if (sizeof(double) * (ToPlanes.Outputs * plan.PlaneLength + ToLines.Outputs * KeptLineLength) > roundBytes)
        {
            ToPlanes.BeginRound(overwrites: true);
            ToLines.BeginRound(overwrites: true);
            ToPoints.BeginRound(overwrites: false);
            FftLines.BeginRound(overwrites: false);
            hasPlane = false;
        }
        if (line == task.Planes[plane].Start + task.Planes[plane].Count)
            (plane, hasPlane) = (plane + 1, false);
        if (!hasPlane)
            ToPlanes.Add(input: 0, task.Planes[plane].Coordinate);
        var (coordinate, start, count) = task.Lines[line];
        ToLines.Add(ToPlanes.Outputs - 1, coordinate);
        if (PointPasses.Count < ToLines.Tables)
            PointPasses.Add(ToPoints.Passes.Length);
        (hasPlane, hasLine, lineUsesFft) =
            (true, true, period > 0 && task.Period == period && IsWorthFft(count, period));
        if (lineUsesFft)
            FftLines.Add(ToLines.Outputs - 1, task.Points[start].Coordinate);
    }
}

/// <summary>The doubles in each of the large buffers of a batch.</summary>
internal readonly record struct BatchLengths(
    long Planes, long Lines, long Rows, long Points, long SliceSums, long Results)
{
    public long Bytes => sizeof(double) * (Planes + Lines + Rows + Points + SliceSums + Results);
}
