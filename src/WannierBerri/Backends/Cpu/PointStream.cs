using System.Runtime.CompilerServices;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Cpu;

/// <summary>
/// The Fourier transform on one thread. It makes a few planes, a few of their lines, and then eight points, which are used while
/// they are still in the cache. A batch of eight runs on across the ends of lines and planes, so short lines waste no lanes.
/// </summary>
internal sealed unsafe class PointStream<T> : IDisposable where T : unmanaged, IWide<T>
{
    private readonly FourierTable table;
    private readonly FourierPlan plan;
    private readonly int atOnce, rowLength;
    private readonly AlignedMemory planes, lines, points;
    private readonly double[] phases;

    /// <param name="table">The model.</param>
    /// <param name="atOnce">The planes or lines of one pass, at most four. Fewer save memory.</param>
    public PointStream(FourierTable table, int atOnce)
    {
        (this.table, plan, this.atOnce) = (table, table.Plan, atOnce);
        rowLength = plan.RowLength / T.Count;
        planes = new(sizeof(double) * atOnce * plan.PlaneLength);
        lines = new(sizeof(double) * atOnce * plan.LineLength);
        points = new((long)sizeof(double) * AxisSum.Outputs * plan.RowLength);
        phases = new double[Math.Max(plan.ToPlanes.PhaseCount, Math.Max(plan.ToLines.PhaseCount, plan.ToPoints.PhaseCount))];
    }

    /// <summary>Takes the channels of the points from <paramref name="first"/> on. Lanes past <paramref name="count"/> are copies.</summary>
    public delegate void Consumer(Channels channels, int first, int count);

    [MethodImpl(Compile.Hot)]
    public void Run(KPointSet set, Consumer consume, CancellationToken cancellation)
    {
        int waiting = 0;
        for (int plane = 0; plane < set.Planes.Count; plane++)
        {
            if (plane % atOnce == 0)
                Transform(plan.ToPlanes, set.Planes, plane, set.Planes.Count, (T*)table.Values, planes.As<T>());
            var (_, firstLine, lineCount) = set.Planes[plane];
            var planeTerms = planes.As<T>().Start + plane % atOnce * plan.PlaneLength / T.Count;
            for (int line = 0; line < lineCount; line++)
            {
                if (line % atOnce == 0)
                    Transform(plan.ToLines, set.Lines, firstLine + line, firstLine + lineCount, planeTerms, lines.As<T>());
                var lineTerms = lines.As<T>().Start + line % atOnce * plan.LineLength / T.Count;
                var (_, next, left) = set.Lines[firstLine + line];
                while (left > 0)
                {
                    int count = Math.Min(left, AxisSum.Outputs - waiting);
                    for (int i = 0; i < count; i++)
                        plan.ToPoints.SetPhases(phases, i, set.Points[next + i].Coordinate);
                    Sum(plan.ToPoints, lineTerms, points.As<T>().From(waiting * rowLength), 2 * rowLength, count);
                    (next, left, waiting) = (next + count, left - count, waiting + count);
                    if (waiting == AxisSum.Outputs || next == set.Count)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        Deliver(next - waiting, waiting, consume);
                        waiting = 0;
                    }
                }
            }
        }
    }

    public void Dispose()
    {
        planes.Dispose();
        lines.Dispose();
        points.Dispose();
    }

    private void Deliver(int first, int count, Consumer consume)
    {
        var rows = points.As<T>();
        for (int row = count; row % T.Count != 0; row++)
            new Span<T>(rows.From((count - 1) * rowLength).Start, rowLength).CopyTo(new(rows.From(row * rowLength).Start, rowLength));
        for (int row = 0; row < count; row += T.Count)
            consume(new(rows.From(row * rowLength), rowLength), first + row, Math.Min(T.Count, count - row));
    }

    private void Transform(FourierStage stage, IReadOnlyList<KPointSet.Run> runs, int first, int end, T* input, HostMemory<T> output)
    {
        int count = Math.Min(atOnce, end - first);
        for (int i = 0; i < count; i++)
            stage.SetPhases(phases, i, runs[first + i].Coordinate);
        Sum(stage, input, output, count > 1 ? 2 * stage.OutputTerms * rowLength : 0, 2 * count);
    }

    [MethodImpl(Compile.Hot)]
    private void Sum(FourierStage stage, T* input, HostMemory<T> output, int pairStride, int count)
    {
        int length = rowLength;
        fixed (int* harmonics = stage.Harmonics)
        fixed (double* factors = phases)
            for (int run = 0; run < stage.OutputTerms; run++)
            {
                int start = stage.Starts[run], terms = stage.Starts[run + 1] - start;
                HostMemory<T> source = new(input + 2L * start * length), target = new(output.Start + 2L * run * length);
                for (int element = 0; element < length; element++)
                    AxisSum.At<T, HostMemory<T>, HostMemory<int>, HostMemory<double>>(
                        source, length, new(harmonics + start), terms, new(factors), element)
                        .Store(target.From(element), length, pairStride, count);
            }
    }

    /// <summary>One row of channels for each lane.</summary>
    public readonly struct Channels(HostMemory<T> rows, int rowLength) : IChannels<HostMemory<T>>
    {
        [MethodImpl(Compile.Hot)]
        public void Fetch(int start, int length, HostMemory<T> target)
        {
            T* source = rows.Start + start / T.Count;
            for (int i = 0; i < length; i += T.Count)
                T.Transpose(source++, rowLength, target.Start + i);
        }
    }
}
