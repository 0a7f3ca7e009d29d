using WannierBerri.Backends.Gpu.Drivers;
using WannierBerri.Quantities;
using static System.FormattableString;

namespace WannierBerri.Backends.Gpu;

/// <summary>
/// Compares each GPU with the CPU on a few k-points, with the user's own model, quantities, levels and FFT box.
/// <see cref="BandSpanCheck"/> does the same at other levels.
/// </summary>
/// <remarks>
/// The points lie off every symmetry line, where rounding could put a band on either side of a Fermi level. A flat
/// band can still do that. So the CPU evaluates the sample a second time, moved by 1e-14, and a GPU may differ by a
/// multiple of what that changes.
/// </remarks>
internal static class SelfCheck
{
    private const double Tolerance = 1e-8, Floor = 1e-12, Perturbation = 1e-14, ScatterMargin = 1000;
    private const double SingleTolerance = 0.02;

    /// <summary>The check on the smallest sample with a line for the FFT. The period is VkFFT's, or 0.</summary>
    public static void Require(
        Workload workload, AxisOrder axes, int period, IBackend cpu,
        Func<KPointSet, IEnumerable<(string Name, double[] Values)>> devices, CancellationToken cancellation) =>
        Require(workload, shift => Sample(axes, period, period / 2 + 4, shift), cpu, devices, cancellation);

    /// <summary>Throws a <see cref="DeviceException"/> if <see cref="Compare"/> finds that a device differs.</summary>
    public static void Require(
        Workload workload, Func<double, KPointSet> sample, IBackend cpu,
        Func<KPointSet, IEnumerable<(string Name, double[] Values)>> devices, CancellationToken cancellation)
    {
        foreach (var (name, difference, agrees) in Compare(workload, sample, cpu, devices, cancellation))
            if (!agrees)
                throw new DeviceException(
                    $"{name} fails the self-check: on a sample of this job "
                    + (double.IsFinite(difference)
                        ? Invariant($"it differs from the CPU by {difference:0.0e0} of the result.")
                        : "its numbers are not finite."));
    }

    /// <param name="workload">The work.</param>
    /// <param name="sample">Makes the k-points, moved by a given amount.</param>
    /// <param name="cpu">The back end that is trusted.</param>
    /// <param name="devices">Evaluates a task on each device.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IReadOnlyList<DeviceComparison> Compare(
        Workload workload, Func<double, KPointSet> sample, IBackend cpu,
        Func<KPointSet, IEnumerable<(string Name, double[] Values)>> devices, CancellationToken cancellation)
    {
        List<double[]> expected = [];
        cpu.Run(2, task => sample(task * Perturbation), (_, _, values) => expected.Add(values.ToArray()), cancellation);
        try
        {
            return
            [
                .. devices(sample(0)).Select(
                    device => Judge(workload, device.Name, expected[0], expected[1], device.Values)),
            ];
        }
        catch (ArithmeticException error)
        {
            throw new DeviceException(
                "The GPU fails the self-check: its eigensolver fails on a sample that the CPU solves.", error);
        }
    }

    /// <summary>
    /// Lines in up to four planes. Every third line is full enough for the FFT, and the others are summed directly.
    /// </summary>
    /// <param name="axes">The order of the Fourier transform.</param>
    /// <param name="period">The period of the lines that VkFFT takes, or 0.</param>
    /// <param name="count">The number of k-points.</param>
    /// <param name="shift">Added to every coordinate.</param>
    public static KPointSet Sample(AxisOrder axes, int period, int count, double shift)
    {
        KPointSet sample = new(axes, period);
        int[] lengths = [period > 0 ? period / 2 + 1 : Math.Max(1, count / 4), 2, 1];
        double step = period > 0 ? 1.0 / period : 0.3183099;
        for (int line = 0; sample.Count < count; line++)
        {
            double first = (0.13717 + 0.56994 * Math.Min(line / 2, 3)) % 1, second = (0.29341 + 0.3253197 * line) % 1;
            for (int j = 0; j < lengths[line % 3] && sample.Count < count; j++)
                sample.Add(axes.Point(first + shift, second + shift, (0.07321 + j * step) % 1 + shift), 1.0 / count);
        }
        return sample;
    }

    private static DeviceComparison Judge(
        Workload workload, string device, double[] expected, double[] perturbed, double[] actual)
    {
        if (workload is IntegralWorkload { Rounding: { } layout })
            return JudgeSingle(workload, device, expected[..layout.PartLength], actual);
        var columns = new Dictionary<int, (double Size, double Scatter, double Difference)>();
        for (int i = 0; i < expected.Length; i++)
        {
            var (size, scatter, difference) = columns.GetValueOrDefault(Column(workload, i));
            columns[Column(workload, i)] = (
                Math.Max(size, Math.Abs(expected[i])),
                Math.Max(scatter, Math.Abs(perturbed[i] - expected[i])),
                Math.Max(difference,
                    double.IsFinite(actual[i]) ? Math.Abs(actual[i] - expected[i]) : double.PositiveInfinity));
        }
        double floor = Floor * Math.Max(1, columns.Values.Max(column => column.Size));
        return new(
            device,
            columns.Values.Max(column => column.Difference / Math.Max(column.Size, floor / Tolerance)),
            columns.Values.All(
                column => column.Difference <= Tolerance * column.Size + ScatterMargin * column.Scatter + floor));
    }

    /// <summary>
    /// In single precision, rounding may move a band to the next node, so only the total of each column is compared.
    /// This finds a broken device. The run's own sample then measures what is left.
    /// </summary>
    private static DeviceComparison JudgeSingle(Workload workload, string device, double[] expected, double[] actual)
    {
        var columns = Enumerable.Range(0, expected.Length).GroupBy(i => Column(workload, i)).Select(column => (
            Size: column.Sum(i => Math.Abs(expected[i])),
            Difference: Math.Abs(column.Sum(i => actual[i] - expected[i])))).ToList();
        double floor = SingleTolerance * Math.Max(1, columns.Max(column => column.Size));
        double difference = columns.All(column => double.IsFinite(column.Difference))
            ? columns.Max(column => column.Difference / Math.Max(column.Size, floor))
            : double.PositiveInfinity;
        return new(device, difference, difference <= SingleTolerance);
    }

    /// <summary>The numbers of one column have one unit.</summary>
    private static int Column(Workload workload, int index)
    {
        if (workload is TableWorkload table)
            return index % table.ValuesPerPoint;
        return ((IntegralWorkload)workload).Scans.Last(scan => scan.Offset <= index).ColumnOf(index);
    }
}
