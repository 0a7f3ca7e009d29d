using System.Diagnostics;

namespace WannierBerri.Backends.Gpu;

/// <summary>Times a back end on boxes of k-points that are shaped like those of the user's job.</summary>
internal static class SpeedTrial
{
    /// <summary>
    /// The rate in k-points a second. Rounds grow until one lasts long enough and has filled the hardware.
    /// </summary>
    /// <param name="backend">The back end, whose kernels are already compiled.</param>
    /// <param name="axes">The order of the Fourier transform.</param>
    /// <param name="typical">A task of the job.</param>
    /// <param name="least">The seconds that a round must last.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double Rate(
        IBackend backend, AxisOrder axes, KPointSet typical, double least, CancellationToken cancellation)
    {
        // Many short tasks first, so that a round never runs far over its time and still reaches every core.
        int tasks = 2 * Environment.ProcessorCount;
        double best = 0;
        for (long points = 8; ; points *= 3)
        {
            int each = (int)Math.Min(points, Math.Max(typical.Count, 8)), count = (int)(tasks * (points / each));
            long start = Stopwatch.GetTimestamp();
            backend.Run(count, task => Like(typical, axes, each, task), (_, _, _) => { }, cancellation);
            double time = Stopwatch.GetElapsedTime(start).TotalSeconds, rate = (double)count * each / time;
            if (time >= least && rate < 1.5 * best || time >= 20 * least)
                return Math.Max(rate, best);
            best = Math.Max(rate, best);
        }
    }

    /// <summary>
    /// The first points of a task, moved to another place in the Brillouin zone, and repeated if they are too few.
    /// </summary>
    private static KPointSet Like(KPointSet typical, AxisOrder axes, int count, int number)
    {
        ReducedVector Moved(double a, double b, double c, double by) => axes.Point(a + by, b + by, c + by);
        KPointSet task = new(axes, typical.Period);
        for (double shift = 0.1234 + 0.6180339887 * number % 1; task.Count < count; shift += 0.1234)
            foreach (var plane in typical.Planes)
                foreach (var line in typical.Lines.Skip(plane.Start).Take(plane.Count))
                    for (int i = line.Start; i < line.Start + line.Count && task.Count < count; i++)
                        task.Add(Moved(plane.Coordinate, line.Coordinate, typical.Points[i].Coordinate, shift), 1);
        return task;
    }
}
