using WannierBerri.Formulas;
using static System.FormattableString;

namespace WannierBerri.Integration;

/// <summary>
/// Integrates at Fermi levels that are not evenly spaced. The kernels scan even ranges, so the levels are read from as
/// few such ranges as hold them all. Each range is one pass over the zone.
/// </summary>
internal sealed class UnevenLevels
{
    /// <summary>The most levels of one pass. Up to so many, the scan costs little beside the k-points.</summary>
    private const int MostLevels = 20_001;

    /// <summary>A spectrum pays for each level, so its passes hold at most so many for each that is wanted.</summary>
    private const int SpectrumExcess = 3;

    /// <summary>With six levels that lie k_B T / 10 apart, Lagrange's interpolation gives f to about 1e-9.</summary>
    private const int Points = 6, LevelsPerKT = 10;

    private readonly IntegrationOptions options;
    private readonly EnergyRange levels;
    private readonly List<EnergyRange> passes = [];

    /// <summary>For each level: its pass, and the weights of the levels there that give its value.</summary>
    private readonly List<(int Pass, int First, double[] Weights)> sources = [];

    private UnevenLevels(IntegrationOptions options)
    {
        (this.options, levels) = (options, options.FermiLevels!);
        double step = Constants.Boltzmann * options.SortedTemperatures()[0] / LevelsPerKT;
        bool hasSpectrum = options.Quantities.Any(quantity => quantity.IsSpectrum);
        if (step == 0 && options is { Smearing: null or { IsAdaptive: true }, Tetrahedra: false }
            && options.Quantities.FirstOrDefault(q => q.TypicalTerms.Any(term => term.IsOfSurface)) is { } surface)
            throw new InputException(
                $"At zero temperature, {surface} counts the states between neighbouring Fermi levels, which must then "
                + "be evenly spaced. Give such levels, a --temperature, a fixed --smearing or --tetrahedra.");

        for (int first = 0; first < levels.Count; first = sources.Count)
            AddExactPass(first, hasSpectrum);
        // A ratio such as the Seebeck tensor is not smooth where its denominator vanishes.
        bool isSmooth = step > 0 && !hasSpectrum && options.Quantities.All(quantity => quantity.Derivation is null);
        if (passes.Count > 1 && isSmooth && (levels.Max - levels.Min) / step < MostLevels)
            InterpolateInOnePass(step);
    }

    public static bool AreIn(IntegrationOptions options) =>
        options.FermiLevels is { IsEven: false } || options.Frequencies is { IsEven: false };

    public static IntegrationResult Integrate(
        WannierModel model, IntegrationOptions options, IProgress<IntegrationProgress>? progress,
        CancellationToken cancellation)
    {
        OptionCheck.Require(model, options);
        if (options.Frequencies is { IsEven: false })
            throw new InputException("The photon energies must be evenly spaced, as in --omega 0:5:501.");
        if (options.Electrons is not null)
            throw new InputException("--electrons needs evenly spaced Fermi levels, or none.");
        return new UnevenLevels(options).Run(model, progress, cancellation);
    }

    /// <summary>The greatest common divisor of two distances in eV, to within rounding.</summary>
    private static double CommonStep(double a, double b) =>
        b < 1e-9 ? a : CommonStep(b, Math.Abs(Math.IEEERemainder(a, b)));

    /// <summary>Adds an even range that holds the level <paramref name="first"/> and as many more as fit.</summary>
    private void AddExactPass(int first, bool hasSpectrum)
    {
        var (range, last) = (EnergyRange.At(levels[first]), first);
        int Place(EnergyRange on, int level) => on.Count == 1 ? 0 : (int)Math.Round(on.PositionOf(levels[level]));
        for (int next = first + 1; next < levels.Count; last = next++)
        {
            double intervals = Math.Round(
                (levels[next] - range.Min) / CommonStep(levels[next] - levels[last], range.Spacing));
            if (intervals >= (hasSpectrum ? SpectrumExcess * (next - first + 1) : MostLevels))
                break;
            var wider = EnergyRange.Linear(range.Min, levels[next], (int)intervals + 1);
            if (Enumerable.Range(first, next - first)
                .Any(level => Math.Abs(wider[Place(wider, level)] - levels[level]) > EnergyRange.Rounding))
                break;
            range = wider;
        }
        for (int level = first; level <= last; level++)
            sources.Add((passes.Count, Place(range, level), [1]));
        passes.Add(range);
    }

    private void InterpolateInOnePass(double step)
    {
        var range = EnergyRange.Linear(
            levels.Min, levels.Max, Math.Max(Points, (int)Math.Ceiling((levels.Max - levels.Min) / step) + 1));
        passes.Clear();
        passes.Add(range);
        for (int level = 0; level < levels.Count; level++)
        {
            double position = range.PositionOf(levels[level]);
            int first = Math.Clamp((int)position + 1 - Points / 2, 0, range.Count - Points);
            double Weight(int i) => Enumerable.Range(0, Points).Where(j => j != i)
                .Aggregate(1.0, (product, j) => product * (position - first - j) / (i - j));
            sources[level] = (0, first, [.. Enumerable.Range(0, Points).Select(Weight)]);
        }
    }

    private IntegrationResult Run(
        WannierModel model, IProgress<IntegrationProgress>? progress, CancellationToken cancellation)
    {
        var warnings = new Foundation.WarningSink(options.OnWarning);
        if (passes.Count > 3)
            warnings.Add(
                Invariant($"These Fermi levels take {passes.Count} passes over the zone, since they lie on no even ")
                + "range. Round them to fewer digits to save time.");
        List<IntegrationResult> results = [];
        foreach (var range in passes)
        {
            var pass = options with
            {
                FermiLevels = range,
                MaxTime = options.MaxTime / passes.Count,
                Checkpoint = results.Count == 0 || options.Checkpoint is not { } checkpoint
                    ? options.Checkpoint
                    : checkpoint with { Path = Invariant($"{checkpoint.Path}.{results.Count + 1}") },
                OnWarning = warning => warnings.Add(warning),
            };
            results.Add(model.Integrate(pass, progress, cancellation));
        }
        IntegrationResult At(int temperature, IReadOnlyList<IntegrationResult>? all) =>
            Join([.. results.Select(result => result.ByTemperature[temperature])], warnings.All, all);
        int count = results[0].ByTemperature.Count;
        return At(0, count > 1 ? [.. Enumerable.Range(0, count).Select(t => At(t, all: null))] : null);
    }

    private IntegrationResult Join(
        IntegrationResult[] results, IReadOnlyList<string> warnings, IReadOnlyList<IntegrationResult>? all)
    {
        var first = results[0];
        IReadOnlyList<Curve> Curves(Func<IntegrationResult, IReadOnlyList<Curve>> of) =>
            [.. first.Curves.Select((_, i) => Join(Array.ConvertAll(results, result => of(result)[i])))];
        return new()
        {
            ByTemperature = all!,
            Options = first.Options with { FermiLevels = levels },
            Curves = Curves(result => result.Curves),
            Filling = first.Filling is null ? null : Join(Array.ConvertAll(results, result => result.Filling!)),
            Symmetry = first.Symmetry,
            Mesh = first.Mesh,
            FftBox = first.FftBox,
            KPointsEvaluated = results.Sum(result => result.KPointsEvaluated),
            RelativeError = results.Max(result => result.RelativeError),
            Rounding = results.Select(result => result.Rounding).Aggregate(RoundingCheck.Larger),
            Warnings = warnings,
            Notes = [.. results.SelectMany(result => result.Notes).Distinct()],
            Backend = first.Backend,
            Stages = [.. results.SelectMany(result => result.Stages)],
            RefinementHistory = [.. first.RefinementHistory.Select(
                (entry, i) => (entry.Step, Curves(result => result.RefinementHistory[i].Curves)))],
            Resumed = results.Any(result => result.Resumed),
        };
    }

    private Curve Join(Curve[] curves)
    {
        double[] Values(Func<Curve, Curve> part) =>
        [
            .. from source in sources
               let rows = source.Weights.Select((_, i) => part(curves[source.Pass])[source.First + i]).ToArray()
               from column in Enumerable.Range(0, rows[0].Count)
               select source.Weights.Select((weight, i) => weight * rows[i][column]).Sum(),
        ];
        double[]? Errors(Func<Curve, Curve?> part) => curves.All(curve => part(curve) is not null)
            ? Array.ConvertAll(Values(curve => part(curve)!), Math.Abs)
            : null;
        return new(
            curves[0].Quantity, levels, curves[0].Frequencies, Values(curve => curve), Errors(curve => curve.Error),
            Errors(curve => curve.RoughError));
    }
}
