using System.Text.Json.Nodes;
using WannierBerri.Foundation;
using WannierBerri.Quantities;
using static System.FormattableString;

namespace WannierBerri.Integration;

/// <summary>
/// The rounding error of a run in single precision, from the k-points that it evaluated in both precisions.
/// </summary>
/// <remarks>
/// The error of a quantity is the sum of three terms, each the largest over its curve: that of the strongest hot spots,
/// four times the random error of all points, and the error that they have in common. The last counts only as far as it
/// exceeds the scatter of the sample that measures it.
/// </remarks>
internal sealed class RoundingCheck
{
    /// <summary>An error above this fraction of a quantity's largest value gets a warning.</summary>
    private const double Tolerable = 1e-3;

    /// <summary>A quantity whose error exceeds this fraction of its largest value cannot be told from zero.</summary>
    private const double Unresolved = 0.25;

    /// <summary>With this share of the points redone, single precision is no faster than double.</summary>
    private const double UselessShare = 0.3;

    /// <summary>
    /// The factor on the random error. It also covers a bias that hides in the scatter of the sample.
    /// </summary>
    private const double NoiseFactor = 4;

    /// <summary>
    /// The random error is at most this many times its root mean square over the curve. At zero temperature, one
    /// sampled band that crosses a level stands for many at other levels, and not for many at that one.
    /// </summary>
    private const double MostPeak = 15;

    /// <summary>An error below this fraction of the error of the k-points needs no warning.</summary>
    private const double Negligible = 0.1;

    private readonly Entry[] entries;
    private readonly double shareInDouble;

    private RoundingCheck(Entry[] entries, double shareInDouble) =>
        (this.entries, this.shareInDouble) = (entries, shareInDouble);

    private RoundingCheck(Integrand integrand, RoundingSums layout, IEnumerable<Quantity> quantities, double[] values)
    {
        double[] Change(RoundingPart part)
        {
            double[] corrected = [.. values[layout[RoundingPart.Result]].Zip(values[layout[part]], (x, d) => x - d)];
            integrand.Derive(corrected);
            return [.. values.Zip(corrected, (x, y) => x - y)];
        }

        double[] strongest = Change(RoundingPart.Strongest), bias = Change(RoundingPart.Bias);
        double[] noise = Change(RoundingPart.Noise);
        entries = [.. quantities.Select(quantity =>
        {
            var range = integrand.RangeOf(quantity);
            double Largest(double[] curves) => Vectors.Largest(curves.AsSpan(range));
            double scatter = Math.Sqrt(RoundingSums.PointsPerSample) * Largest(noise);
            var ofNoise = noise.AsSpan(range);
            double random = Math.Min(
                NoiseFactor * Largest(noise), MostPeak * Vectors.Norm(ofNoise) / Math.Sqrt(ofNoise.Length));
            double error = Largest(strongest) + random + Math.Max(0, Largest(bias) - scatter);
            return new Entry(quantity, range, error, error == 0 ? 0 : error / Math.Max(Largest(values), error));
        })];
        shareInDouble = Math.Clamp(values[RoundingSums.WeightInDouble], 0, 1);
    }

    /// <summary>The largest error of any quantity, as a fraction of its largest value. It is at most 1.</summary>
    public double RelativeError => entries.Max(entry => entry.Relative);

    /// <summary>One line for the summary of a run.</summary>
    public string Summary => Invariant($"about {RelativeError:0.#e0} of the largest value, in single precision; ")
        + Invariant($"{100 * shareInDouble:0.##}% of the zone was redone in double");

    /// <summary>The check of finished curves, whose derived quantities are there. Null in double precision.</summary>
    public static RoundingCheck? Of(Integrand integrand, IEnumerable<Quantity> quantities, double[] values) =>
        integrand.Rounding is { } layout ? new(integrand, layout, quantities, values) : null;

    /// <summary>The larger errors of two passes over the same quantities. Null in double precision.</summary>
    public static RoundingCheck? Larger(RoundingCheck? one, RoundingCheck? other) => one is null || other is null
        ? null
        : new(
            [.. one.entries.Zip(other.entries, (a, b) =>
                a with { Error = Math.Max(a.Error, b.Error), Relative = Math.Max(a.Relative, b.Relative) })],
            Math.Max(one.shareInDouble, other.shareInDouble));

    /// <summary>The rounding error of a quantity, in its unit.</summary>
    public double ErrorOf(Quantity quantity) => Array.Find(entries, entry => entry.Quantity == quantity).Error;

    /// <summary>Widens the error bars, if there are any. Rounding is independent of sampling, so squares add.</summary>
    public MethodResult IncludeIn(MethodResult outcome)
    {
        double[]? Widened(double[]? bars)
        {
            if (bars is null)
                return null;
            double[] errors = [.. bars];
            foreach (var entry in entries)
                for (int i = entry.Range.Start.Value; i < entry.Range.End.Value; i++)
                    if (errors[i] > 0 || outcome.Values[i] != 0)
                        errors[i] = double.Hypot(errors[i], entry.Error);
            return errors;
        }

        double widest = entries.Max(entry => entry.Relative < Unresolved ? entry.Relative : 0);
        return outcome with
        {
            Errors = Widened(outcome.Errors),
            RoughErrors = Widened(outcome.RoughErrors),
            RelativeError = outcome.RelativeError is { } sampling ? double.Hypot(sampling, widest) : null,
        };
    }

    /// <param name="tolerance">The tolerance of the run, if any.</param>
    /// <param name="outcome">The result, with the rounding in its error bars.</param>
    public IEnumerable<string> Warnings(double? tolerance, MethodResult outcome)
    {
        double[]? bars = outcome.Errors ?? outcome.RoughErrors;
        bool Matters(Entry entry) => entry.Relative >= Unresolved || entry.Relative > Tolerable
            && (bars is null || entry.Error > Negligible * Vectors.Largest(bars.AsSpan(entry.Range)));
        foreach (var (quantity, _, error, relative) in entries.Where(Matters))
        {
            string size = Invariant($"about {error:0.#e0} {(quantity.Unit == "1" ? "" : quantity.Unit)}").TrimEnd();
            yield return relative >= Unresolved
                ? $"{quantity} cannot be told from its rounding error in single precision, which is {size}. "
                    + "Unless it should vanish, use --precision double."
                : Invariant($"Single precision rounds {quantity} by {size}, or {relative:0.#e0} of its largest ")
                    + "value. If that matters, use --precision double.";
        }
        if (outcome.IsFinished && outcome.RelativeError > tolerance)
            yield return Invariant($"With the rounding of single precision, the errors are {outcome.RelativeError:g3} ")
                + Invariant($"of the largest value, against a tolerance of {tolerance}. Use --precision double.");
        if (shareInDouble > UselessShare)
            yield return Invariant($"{100 * shareInDouble:0}% of the zone was redone in double precision, for bands ")
                + "that lie too close or a spectrum that is too wide. --precision double would be faster.";
    }

    /// <summary>Adds the errors to run.json.</summary>
    public void Describe(JsonObject record)
    {
        record["roundingError"] = RelativeError;
        record["roundingErrors"] = new JsonObject(entries.Select(
            entry => KeyValuePair.Create<string, JsonNode?>(entry.Quantity.Name, entry.Error)));
        record["shareInDouble"] = shareInDouble;
    }

    /// <summary>A quantity's error in its unit, and as a fraction of its largest value.</summary>
    private readonly record struct Entry(Quantity Quantity, Range Range, double Error, double Relative);
}
