using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using WannierBerri.Formulas;
using WannierBerri.Kernels;

namespace WannierBerri.Quantities;

/// <summary>
/// Lays out the nodes of the Fermi scan, and turns their sums into curves. With x = (E − μ)/k_B T, a change of a trace at E
/// counts as
/// <code>
/// sea: f(x)        sea × μ: μ f + k_B T s(x)        surface: f (1 − f)/k_B T        surface × μ: E f (1 − f)/k_B T
/// </code>
/// where s is the entropy. That is the curve of zero temperature convolved with −∂f/∂ε. At zero temperature, the surface is a box
/// that reaches to the two neighbouring levels.
/// </summary>
internal sealed class FermiSmearing
{
    /// <summary>Five nodes to k_B T give f to 1e-7, and beyond 30 k_B T it is 0 or 1 to 1e-13.</summary>
    private const double NodesPerThermal = 5, Reach = 30;

    private const int MostCachedPhases = 4096;

    private readonly EnergyRange levels;
    private readonly double thermal;

    /// <summary>Level i lies <see cref="margin"/> nodes after the position i × stride / phases.</summary>
    private readonly int margin, stride = 1, phases = 1;

    private readonly ConcurrentDictionary<(Measure, int Phase), double[]> kernels = [];

    public FermiSmearing(EnergyRange levels, double temperature, bool hasSurface)
    {
        (this.levels, thermal) = (levels, Constants.Boltzmann * temperature);
        double spacing = levels.Count > 1 ? levels.Spacing : 1;
        if (thermal == 0)
        {
            margin = hasSurface ? 1 : 0;
            Axis = new()
            {
                Segments = levels.Count + 2 * margin,
                NodesPerSegment = 1,
                Bottom = levels.Min - margin * spacing,
                SegmentSpacing = spacing,
            };
            return;
        }

        // The nodes fit the levels, so that few distinct kernels serve them all.
        double step = thermal / NodesPerThermal;
        bool apart = levels.Count == 1 || spacing > 2 * (Reach + 2) * thermal;
        if (!apart && spacing >= step)
            step = spacing / (stride = (int)Math.Ceiling(spacing / step));
        else if (!apart)
            step = spacing * (phases = (int)Math.Min(step / spacing, int.MaxValue));
        margin = (int)Math.Ceiling(Math.Min(Reach * thermal / step, 1 << 28)) + Deposit.Above;
        if (apart)
            stride = Span;
        int nodes = apart ? Span : (levels.Count - 1) * stride / phases + Span;
        Axis = new()
        {
            Segments = apart ? levels.Count : 1,
            NodesPerSegment = nodes,
            Bottom = levels.Min - margin * step,
            NodeSpacing = step,
            SegmentSpacing = spacing,
            SegmentLength = (nodes - 1 - Deposit.Above) * step,
        };
    }

    public LevelAxis Axis { get; }

    /// <summary>The nodes that one level feels. All below them are filled.</summary>
    private int Span => 2 * margin + 2;

    /// <summary>Adds terms to a curve of the form [level][component].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(List<Contribution> terms, ReadOnlySpan<double> sums, int columns, double[] curve)
    {
        int components = curve.Length / levels.Count;
        foreach (var term in terms)
        {
            double[] changes = Columns.Extract(sums, columns, term.Column);
            double below = 0;
            for (int i = 0, counted = 0; i < levels.Count; i++)
            {
                int start = thermal == 0 ? i + margin + 1 : i * stride / phases;
                for (; counted < start; counted++)
                    below += changes[counted];
                double value = thermal == 0
                    ? Cold(term.Measure, i, below, changes)
                    : Warm(term.Measure, i, below, changes.AsSpan(start));
                curve[i * components + term.Component] += term.Factor * value;
            }
        }
    }

    private double Cold(Measure measure, int level, double filled, double[] changes) =>
        (measure.IsOnSurface() ? (changes[level + 1] + changes[level + 2]) / (2 * levels.Spacing) : filled)
        * (measure is Measure.SeaTimesMu or Measure.SurfaceTimesMu ? levels[level] : 1);

    private double Warm(Measure measure, int level, double filled, ReadOnlySpan<double> changes)
    {
        int phase = level % phases;
        double[] kernel = phase < MostCachedPhases ? kernels.GetOrAdd((measure, phase), Kernel) : Kernel((measure, phase));
        double value = Columns.Dot(kernel, changes);
        return measure switch
        {
            Measure.Sea => filled + value,
            Measure.SeaTimesMu => levels[level] * Warm(Measure.Sea, level, filled, changes) + value,
            Measure.SurfaceTimesMu => levels[level] * Warm(Measure.Surface, level, filled, changes) + value,
            _ => value,
        };
    }

    /// <summary>The weights of a level's nodes. For a measure times μ, what is left after μ times the plain measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Kernel((Measure Measure, int Phase) key)
    {
        var kernel = new double[Span];
        for (int node = 0; node < kernel.Length; node++)
        {
            double x = (node - margin - (double)key.Phase / phases) * Axis.NodeSpacing / thermal;

            // The lowest node also holds every state below it, which must not leak into a surface.
            double tail = Math.Abs(x) > Reach ? 0 : Math.Exp(-Math.Abs(x)), rare = tail / (1 + tail);
            kernel[node] = key.Measure switch
            {
                Measure.Sea => x > 0 ? rare : 1 - rare,
                Measure.Surface => rare * (1 - rare) / thermal,
                Measure.SurfaceTimesMu => x * rare * (1 - rare),
                _ => (Math.Abs(x) * rare + Math.Log(1 + tail)) * (key.Measure == Measure.SeaTimesMu ? thermal : 1),
            };
        }
        return kernel;
    }
}
