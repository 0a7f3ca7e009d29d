using WannierBerri.Formulas;
using WannierBerri.Integration.FermiLevel;
using WannierBerri.Quantities;

namespace WannierBerri.Integration.Tolerance;

/// <summary>
/// Gives the quantities at a fixed number of electrons, with error bars that include the error of the Fermi level.
/// </summary>
/// <remarks>
/// The replicates take the quantities and the count of electrons at three levels: the one that the search found, and
/// one step to either side. The count corrects the level, and the quantities are interpolated to it by a parabola. The
/// search and the count are weighted by their inverse variances, so the level goes on converging with the run.
/// Positions here are counted in steps from the level that was found.
/// </remarks>
internal sealed class FixedFilling
{
    public const int Levels = 3;

    /// <summary>The least step at zero temperature in eV, so that some k-points have a band within it.</summary>
    private const double LeastColdStep = 0.002;

    /// <summary>The least step at a finite temperature, in units of k_B T.</summary>
    private const double LeastWarmStep = 0.05;

    private readonly Integrand wanted;
    private readonly double electrons, searchError;
    private readonly (double Level, double Step)[] found;

    /// <summary>Where each row starts in the wanted curves, and where its lowest level starts in a replicate.</summary>
    private readonly (int Temperature, int Start, int Source, int Width)[] rows;

    private FixedFilling(IntegrationProblem problem, Integrand wanted, CancellationToken cancellation)
    {
        (this.wanted, searchError, electrons) =
            (wanted, problem.FermiSearchError!.Value, problem.Options.Electrons!.Value);
        var scans = wanted.Options.ByTemperature();
        found = [.. scans.Select(scan => (scan.FermiLevels.Min, Math.Max(
            searchError,
            scan.Temperature > 0 ? LeastWarmStep * Constants.Boltzmann * scan.Temperature : LeastColdStep)))];
        double[] levels = [.. found.SelectMany(at => new[] { at.Level - at.Step, at.Level, at.Level + at.Step })];

        // Each temperature has a level of its own, so three equal temperatures give the three levels.
        var options = wanted.Options with
        {
            FermiLevels = EnergyRange.At(levels[0]),
            FurtherLevels = levels[1..],
            FurtherTemperatures = [.. scans.SelectMany(scan => Enumerable.Repeat(scan.Temperature, Levels)).Skip(1)],
        };
        Sampled = new(
            problem.Model, [.. problem.Quantities, Quantity.CumulativeDos], options, problem.Symmetry.Group,
            cancellation);
        rows =
        [
            .. from quantity in Integrand.AndTheirSources(problem.Quantities)
               let range = wanted.RangeOf(quantity)
               let width = (range.End.Value - range.Start.Value) / scans.Count
               let source = Sampled.RangeOf(quantity).Start.Value
               from t in Enumerable.Range(0, scans.Count)
               select (t, range.Start.Value + t * width, source + Levels * t * width, width),
        ];
    }

    /// <summary>What the replicates evaluate.</summary>
    public Integrand Sampled { get; }

    /// <summary>
    /// Null if the levels were given, or lie in a gap at zero temperature, where their error changes nothing. That
    /// spares the spectra of insulators, which pay for each level.
    /// </summary>
    /// <param name="problem">The run.</param>
    /// <param name="wanted">The quantities, at the level that was found for each temperature.</param>
    /// <param name="cancellation">Stops the preparation.</param>
    public static FixedFilling? For(IntegrationProblem problem, Integrand wanted, CancellationToken cancellation)
    {
        if (problem.FermiSearchError is not { } error)
            return null;
        using var survey = problem.Survey(cancellation);
        bool IsNearBand(WorkloadOptions scan) =>
            scan.Temperature > 0 || scan.Smearing is not null
            || survey.LevelsNearBands(scan.FermiLevels, error + LeastColdStep).Count > 0;
        return wanted.Options.ByTemperature().Any(IsNearBand) ? new(problem, wanted, cancellation) : null;
    }

    /// <summary>Turns a replicate of release 1.0.0, which has one level, into one that is the same at three.</summary>
    public double[] Widen(double[] values)
    {
        if (values.Length == Sampled.Length)
            return values;
        var wide = new double[Sampled.Length];
        wide.AsSpan(Sampled.RangeOf(Quantity.CumulativeDos)).Fill(electrons);
        foreach (var (_, start, source, width) in rows)
            for (int level = 0; level < Levels; level++)
                Array.Copy(values, start, wide, source + level * width, width);
        return wide;
    }

    public Estimate Combine(ReplicateSeries series)
    {
        double[] mean = series.Mean(), scatter = series.HalfWidths(mean, values => values);
        Correction[] corrections = [.. found.Select((_, t) => Correct(mean, scatter, t))];
        double[] Derived(Func<int, double> position)
        {
            double[] curves = Map(mean, (t, parabola) => parabola.At(position(t)));
            wanted.Derive(curves);
            return curves;
        }

        double[] values = Derived(t => corrections[t].Position);
        double[] slopes = Map(mean, (t, parabola) => parabola.SlopeAt(corrections[t].Position));
        double[] errors = series.HalfWidths(values, replicate =>
        {
            double[] curves = Map(replicate, (t, parabola) => parabola.At(corrections[t].Position));
            foreach (var (t, start, _, width) in rows)
            {
                // A replicate that counts too many electrons would put the level lower.
                var (position, gain, _, _) = corrections[t];
                double shift = gain * (Count(mean, t).At(position) - Count(replicate, t).At(position));
                for (int i = start; i < start + width; i++)
                    curves[i] += shift * slopes[i];
            }
            return wanted.Linearized(curves, values);
        });
        double[] lower = Derived(t => corrections[t].Position - corrections[t].FromSearch);
        double[] upper = Derived(t => corrections[t].Position + corrections[t].FromSearch);
        for (int i = 0; i < errors.Length; i++)
            errors[i] = double.Hypot(
                errors[i], Math.Max(Math.Abs(lower[i] - values[i]), Math.Abs(upper[i] - values[i])));

        // The error of the parabola is taken as its distance from straight lines through the same points.
        double[] straight = Map(mean, (t, parabola) => parabola.StraightAt(corrections[t].Position));
        wanted.Derive(straight);
        return new(values, errors)
        {
            Remainders = [.. values.Zip(straight, (curved, other) => Math.Abs(curved - other))],
            FermiLevels = [.. found.Zip(corrections, (at, correction) => (
                at.Level + at.Step * correction.Position,
                at.Step * double.Hypot(correction.FromCount, correction.FromSearch)))],
        };
    }

    private Correction Correct(double[] mean, double[] scatter, int temperature)
    {
        var count = Count(mean, temperature);
        double ofSearch = searchError / found[temperature].Step;

        // In a gap the count says nothing about the level.
        if (count.Slope <= ElectronCount.Slack)
            return new(0, 0, 0, ofSearch);
        double offset = (electrons - count.Middle) / count.Slope;
        if (Math.Abs(count.Curvature * offset) < count.Slope / 2)
            offset += (electrons - count.At(offset)) / count.SlopeAt(offset);
        double ofCount = Count(scatter, temperature).Middle / count.Slope;

        // The search was less exact than it seemed if the count contradicts it.
        ofSearch = Math.Max(ofSearch, Math.Abs(offset) - ofCount);
        double share = ofCount == 0 ? 1 : ofSearch * ofSearch / (ofSearch * ofSearch + ofCount * ofCount);
        return new(share * offset, share / count.Slope, share * ofCount, (1 - share) * ofSearch);
    }

    private Parabola Count(double[] sampled, int temperature) =>
        Parabola.Through(sampled, Sampled.RangeOf(Quantity.CumulativeDos).Start.Value + Levels * temperature, 1);

    /// <summary>The wanted curves, each value a function of its temperature's index and its three levels.</summary>
    private double[] Map(double[] sampled, Func<int, Parabola, double> function)
    {
        var curves = new double[wanted.Length];
        foreach (var (t, start, source, width) in rows)
            for (int i = 0; i < width; i++)
                curves[start + i] = function(t, Parabola.Through(sampled, source + i, width));
        if (wanted.Rounding is not { } layout)
            return curves;

        // The rounding errors of single precision are those at the middle level.
        foreach (var part in Enum.GetValues<RoundingPart>().Where(part => part != RoundingPart.Result))
            foreach (var (_, start, source, width) in rows)
                Array.Copy(
                    sampled, Sampled.Rounding!.Start(part) + source + width, curves, layout.Start(part) + start, width);
        curves[RoundingSums.WeightInDouble] = sampled[RoundingSums.WeightInDouble];
        return curves;
    }

    /// <summary>The corrected level at one temperature.</summary>
    /// <param name="Position">Where it lies.</param>
    /// <param name="Gain">How far it would move if the count were less by one electron.</param>
    /// <param name="FromCount">The part of its error that comes from the count.</param>
    /// <param name="FromSearch">The part that comes from the search.</param>
    private readonly record struct Correction(double Position, double Gain, double FromCount, double FromSearch);

    private readonly record struct Parabola(double Middle, double Slope, double Curvature)
    {
        /// <summary>The parabola through three values, at the positions −1, 0 and 1.</summary>
        public static Parabola Through(double[] values, int first, int stride)
        {
            var (low, middle, high) = (values[first], values[first + stride], values[first + 2 * stride]);
            return new(middle, (high - low) / 2, high + low - 2 * middle);
        }

        public double At(double x) => Middle + x * (Slope + x * Curvature / 2);

        public double SlopeAt(double x) => Slope + x * Curvature;

        public double StraightAt(double x) => Middle + x * Slope + Math.Abs(x) * Curvature / 2;
    }
}
