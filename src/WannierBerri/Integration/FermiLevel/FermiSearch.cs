using WannierBerri.Integration.Checkpoints;
using WannierBerri.Models;

using static System.FormattableString;

namespace WannierBerri.Integration.FermiLevel;

/// <summary>
/// Finds the Fermi level for a number of electrons when no range of levels was given. It needs only the energies, from
/// which it computes the cumulative density of states, Tsirkin (2021), Eq. (32).
/// </summary>
/// <remarks>
/// A coarse mesh over the whole spectrum brackets the level, and the run's own mesh then finds it. Work to a tolerance
/// has no mesh, and takes ever finer ones until the level has settled.
/// </remarks>
internal sealed class FermiSearch(
    IntegrationProblem problem, Sweeper sweeper, RunControl control, CancellationToken cancellation) : ICheckpointed
{
    /// <summary>The number of levels at which the electrons are counted in one sweep.</summary>
    private const int Levels = 4001;

    /// <summary>The k-points of the coarse mesh that brackets the level.</summary>
    private const double CoarsePoints = 2000;

    /// <summary>The ratio of k-points from one mesh to the next, in work to a tolerance.</summary>
    private const double Growth = 3;

    /// <summary>The fewest meshes in work to a tolerance. Three give the two changes that make an error.</summary>
    private const int MinRounds = 3;

    /// <summary>The share of a run's time limit that the search may use.</summary>
    private const double TimeShare = 0.25;

    /// <summary>The half-width of the bracket, in electrons. It is far above the error of a coarse mesh.</summary>
    private const double Margin = 0.15;

    /// <summary>The level has settled when it moves by less than the tolerance times this many eV.</summary>
    private const double EnergyScale = 0.2;

    /// <summary>The level at each temperature. They share the bracket, the meshes and the error.</summary>
    private readonly double[] levels = Array.ConvertAll(problem.Options.SortedTemperatures(), _ => double.NaN);

    private double low = double.NaN, high;
    private double change = double.PositiveInfinity, changeBefore = double.PositiveInfinity;
    private int round;
    private bool isDone;

    public string PartName => "Fermi level";

    /// <summary>
    /// How far the level moved over the last two meshes in eV, or the width of its bracket if time allowed too few.
    /// Null on a given mesh, where the level is exact.
    /// </summary>
    public double? Error => problem.Mesh is not null ? null
        : round < MinRounds ? Math.Max(high - levels.Min(), levels.Max() - low)
        : Math.Max(change, changeBefore);

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref low);
        serializer.Value(ref high);
        foreach (ref double level in levels.AsSpan())
            serializer.Value(ref level);
        serializer.Value(ref change);
        serializer.Value(ref changeBefore);
        serializer.Value(ref round);
        serializer.Value(ref isDone);
    }

    /// <summary>The Fermi level at each temperature, from the lowest.</summary>
    public double[] Find(double electrons)
    {
        if (isDone)
            return levels;
        control.Begin("Fermi level");
        if (double.IsNaN(low))
            Bracket(electrons);
        if (problem.Mesh is { } mesh)
            Locate(electrons, mesh).CopyTo(levels, 0);
        else
        {
            if (round == 0)
                Improve(electrons);
            double goal = EnergyScale * (problem.Options.Tolerance ?? 0);
            control.RunWithinTimeLimit(TimeShare, () =>
            {
                while (round < MinRounds || Error > Math.Max(goal, (high - low) / Levels))
                    Improve(electrons);
            });
            sweeper.Reset();
        }
        isDone = true;
        return levels;
    }

    /// <summary>A warning if the time limit ended the search before the level could be checked.</summary>
    public IEnumerable<string> Warnings() => problem.Mesh is null && round < MinRounds
        ? [Invariant($"The time limit cut the search for the Fermi level short: it is known only to {Error:g2} eV.")]
        : [];

    /// <summary>Gershgorin's bounds on the energies at any k.</summary>
    private static (double Min, double Max) SpectrumBounds(WannierModel model)
    {
        var h = model.Matrix(MatrixKind.H);
        var (centre, radius) = (new double[h.NumWann], new double[h.NumWann]);
        foreach (var (r, vector) in model.RVectors.Index())
            for (int m = 0; m < h.NumWann; m++)
                for (int n = 0; n < h.NumWann; n++)
                    if (m == n && vector == default)
                        centre[m] = h[r, 0, m, m].Real;
                    else
                        radius[m] += h[r, 0, m, n].Magnitude;
        return (centre.Zip(radius, (c, r) => c - r).Min() - 0.01, centre.Zip(radius, (c, r) => c + r).Max() + 0.01);
    }

    private MeshSize MeshOfRound(int index) =>
        problem.Zone.Fit(problem.Zone.MeshOf(CoarsePoints * Math.Pow(Growth, index)));

    /// <summary>Finds a range that holds the level, from the count at zero temperature on a coarse mesh.</summary>
    private void Bracket(double electrons)
    {
        var (min, max) = SpectrumBounds(problem.Model);
        max += problem.Options.Formulas.ScissorsShift;
        // A box that was given need not divide any other mesh.
        var coarse = problem.Mesh is { } mesh && (mesh.Count < CoarsePoints || problem.GivenBox is not null)
            ? mesh
            : MeshOfRound(0);
        var filling = Count(EnergyRange.Linear(min, max, Levels), isCold: true, coarse)[0];
        double pad = 2 * filling.FermiLevels.Spacing + 0.01;
        low = ElectronCount.Crossing(filling, Math.Max(electrons - Margin, electrons / 2)) - pad;
        double most = Math.Min(electrons + Margin, (electrons + filling.Values[^1]) / 2);
        high = ElectronCount.Crossing(filling, most) + pad;
    }

    /// <summary>Finds the levels again on the next finer mesh, and records how far they moved.</summary>
    private void Improve(double electrons)
    {
        double[] next = Locate(electrons, MeshOfRound(round + 1));
        if (round > 0)
            (changeBefore, change) = (change, next.Zip(levels, (now, before) => Math.Abs(now - before)).Max());
        next.CopyTo(levels, 0);
        round++;
    }

    /// <summary>The level at each temperature on one mesh. The bracket is widened until it holds them all.</summary>
    private double[] Locate(double electrons, MeshSize mesh)
    {
        while (true)
        {
            var fillings = Count(EnergyRange.Linear(low, high, Levels), isCold: false, mesh);
            // Both edges of a gap must be in the range for its middle to be found.
            bool reachesDown = fillings.All(filling => filling.Values[0] < electrons - ElectronCount.Slack);
            bool reachesUp = fillings.All(filling => filling.Values[^1] > electrons + ElectronCount.Slack);
            if (reachesDown && reachesUp)
                return Array.ConvertAll(fillings, filling => ElectronCount.LevelFor(filling, electrons)!.Value);
            (low, high) = (reachesDown ? low : 2 * low - high, reachesUp ? high : 2 * high - low);
        }
    }

    /// <summary>The electrons against the level: at each temperature of the run, or only at 0 K.</summary>
    private Curve[] Count(EnergyRange range, bool isCold, MeshSize mesh)
    {
        var scan = problem.Options.ForWorkload(range) with { Frequencies = null, Broadening = null };
        if (isCold)
            scan = scan with { Temperature = 0, FurtherTemperatures = null, Smearing = null };
        var integrand = new Integrand(problem.Model, [Quantity.CumulativeDos], scan, PointGroup.None, cancellation);
        var layout = problem.Layout(mesh);
        var filling = sweeper.Sum(integrand, layout.Sample(layout.CellCount, layout.Root), isUniform: true).Values;
        sweeper.CloseBackends();
        return [.. scan.ByTemperature().Select((_, t) => integrand.CurveOf(Quantity.CumulativeDos, filling, null, t))];
    }
}
