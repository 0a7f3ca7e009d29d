using MathNet.Numerics.LinearAlgebra;
using WannierBerri.Backends;
using WannierBerri.Quantities;

namespace WannierBerri.Grids;

/// <summary>The energies on a coarse mesh, and searches from there for band edges and for the smallest gaps.</summary>
internal sealed class BandSurvey : IDisposable
{
    /// <summary>How well the edges of the bands are found, in eV.</summary>
    public const double EdgePrecision = 1e-3;

    /// <summary>A band that lies further from a level than this many k_B T is full or empty to 5e-5.</summary>
    public const double ThermalReach = 10;

    /// <summary>Beyond this many Wannier functions, a k-point costs so much that the survey takes fewer.</summary>
    private const int LargeModel = 64;

    private const int MostSteps = 24;

    /// <summary>The factor by which the differences of a search shrink from one step to the next.</summary>
    private const double Shrinkage = 3;

    private readonly IBackend backend;
    private readonly CancellationToken cancellation;
    private readonly int bands, side;
    private readonly int[] axes;
    private readonly double[][] points;

    /// <param name="model">The model.</param>
    /// <param name="formulas">The options of the run, of which only the scissors shift is used.</param>
    /// <param name="compute">The limit on memory.</param>
    /// <param name="cancellation">Stops the work.</param>
    public BandSurvey(
        WannierModel model, FormulaOptions formulas, ComputeOptions compute, CancellationToken cancellation)
    {
        var zone = new BrillouinZone(model, PointGroup.None);
        (this.cancellation, bands) = (cancellation, model.FunctionCount);
        axes = [.. Enumerable.Range(0, 3).Where(zone.Disperses)];

        // A multiple of 6 holds the points at 1/2 and 1/3, where bands most often touch.
        side = (axes.Length == 3 ? 6 : 12) / (bands > LargeModel ? 2 : 1);
        points = [.. Box(side).Select(index => Array.ConvertAll(index, i => (double)i / side))];

        // The bands must not be merged here, since the gaps inside multiplets are what is looked for.
        var workload = new TableWorkload(
            model, [BandQuantity.Energy], 0, bands, cancellation, formulas with { DegeneracyThreshold = 1e-12 });
        var local = new ComputeOptions { Backend = Backend.Cpu, Threads = 1, MemoryBytes = compute.MemoryBytes };
        backend = BackendSelector.Open(workload, local, AxisOrder.Natural);
        Energies = EnergiesAt(points);
    }

    /// <summary>The energies in eV, as [point][band].</summary>
    public double[][] Energies { get; }

    /// <summary>
    /// The local minima of a smooth function of the energies that lie near its least values on the mesh.
    /// </summary>
    /// <param name="function">The function, of the energies at one k-point.</param>
    /// <param name="precision">For a value of the function, the least decrease that keeps a search going.</param>
    /// <returns>The energies at the end of each search, and whether that search converged.</returns>
    public IEnumerable<(double[] Energies, bool HasConverged)> Minima(
        Func<double[], double> function, Func<double, double> precision) =>
        Enumerable.Range(0, points.Length).OrderBy(i => function(Energies[i]))
            .DistinctBy(i => (float)function(Energies[i])).Take(bands > LargeModel ? 1 : 3)
            .Select(i => Descend(points[i], function, precision));

    /// <summary>The lowest energy of a band, in eV.</summary>
    public double Bottom(int band) => Least(energies => energies[band]);

    /// <summary>The highest energy of a band, in eV.</summary>
    public double Top(int band) => -Least(energies => -energies[band]);

    /// <summary>
    /// The levels within some eV of a band. Where the coarse mesh shows a gap, a search finds the edges beside it.
    /// </summary>
    public List<double> LevelsNearBands(EnergyRange levels, double reach)
    {
        var edges = Enumerable.Range(0, bands).Select(n => (
            MeshBottom: Energies.Min(e => e[n]), MeshTop: Energies.Max(e => e[n]),
            Bottom: new Lazy<double>(() => Bottom(n)), Top: new Lazy<double>(() => Top(n)))).ToArray();
        bool IsNearBand(double level)
        {
            int above = edges.Count(band => band.MeshTop + reach <= level);
            return (above < bands && (level > edges[above].MeshBottom || level > edges[above].Bottom.Value - reach))
                || (above > 0 && level < edges[above - 1].Top.Value + reach);
        }
        return [.. Enumerable.Range(0, levels.Count).Select(i => levels[i]).Where(IsNearBand)];
    }

    public void Dispose() => backend.Dispose();

    private double Least(Func<double[], double> function) =>
        Minima(function, _ => EdgePrecision).Min(minimum => function(minimum.Energies));

    /// <summary>
    /// The indices of a box with so many points along each axis that disperses. The last runs fastest.
    /// </summary>
    private IEnumerable<int[]> Box(int length) => axes.Aggregate<int, IEnumerable<int[]>>(
        [[]], (box, _) => box.SelectMany(index => Enumerable.Range(0, length).Select(i => (int[])[.. index, i])));

    /// <summary>
    /// Newton's method with central differences. A step that does not gain is replaced by the best neighbour.
    /// </summary>
    private (double[] Energies, bool HasConverged) Descend(
        double[] k, Func<double[], double> function, Func<double, double> precision)
    {
        double[] best = [];
        double h = 0.5 / side;
        for (int step = 0, idle = 0; step < MostSteps; step++, h /= Shrinkage)
        {
            double[][] near = [.. Box(3).Select(index => k.Zip(index, (x, i) => x + (i - 1) * h).ToArray())];
            double[][] energies = EnergiesAt(near);
            double[] values = Array.ConvertAll(energies, energy => function(energy));
            double[] jump = [.. k.Zip(NewtonStep(values), (x, steps) => x + steps * h)];
            (k, best) = near.Append(jump).Zip(energies.Concat(EnergiesAt([jump])))
                .MinBy(candidate => function(candidate.Second));
            double before = values[values.Length / 2];
            idle = before - function(best) <= precision(before) ? idle + 1 : 0;
            if (idle == 2)
                return (best, true);
        }
        return (best, false);
    }

    /// <summary>
    /// The step to the stationary point of a function on a box of side 3, in units of its spacing.
    /// </summary>
    private double[] NewtonStep(double[] f)
    {
        if (axes.Length == 0)
            return [];
        int centre = f.Length / 2;
        int[] stride = [.. Enumerable.Range(0, axes.Length).Select(i => (int)Math.Pow(3, axes.Length - 1 - i))];
        double Slope(int at, int i) => (f[at + stride[i]] - f[at - stride[i]]) / 2;
        var hessian = Matrix<double>.Build.Dense(axes.Length, axes.Length, (i, j) => i == j
            ? f[centre + stride[i]] - 2 * f[centre] + f[centre - stride[i]]
            : (Slope(centre + stride[j], i) - Slope(centre - stride[j], i)) / 2);
        var step = hessian.PseudoInverse() * Vector<double>.Build.Dense(axes.Length, i => -Slope(centre, i));
        return [.. step.Select(length => Math.Abs(length) < 1e6 ? length : 0)];
    }

    private double[][] EnergiesAt(double[][] where)
    {
        var set = new KPointSet(AxisOrder.Natural);
        foreach (double[] k in where)
        {
            double Along(int axis) => Array.IndexOf(axes, axis) is >= 0 and int i ? k[i] : 0;
            set.Add(new(Along(0), Along(1), Along(2)), 1);
        }
        double[] all = [];
        backend.Run(1, _ => set, (_, _, values) => all = values.ToArray(), cancellation);
        return [.. all.Chunk(bands).Take(where.Length)];
    }
}
