using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Integration.Mesh;

/// <summary>
/// Names the cause when the rough error of a mesh is large, if it has a remedy besides more k-points.
/// </summary>
/// <param name="problem">The run.</param>
/// <param name="integrand">Its quantities.</param>
/// <param name="values">Their curves.</param>
/// <param name="errors">The rough error of each value.</param>
internal sealed class MeshWarnings(IntegrationProblem problem, Integrand integrand, double[] values, double[] errors)
{
    /// <summary>An error is large from this fraction of the quantity's largest value on.</summary>
    private const double LargeError = 0.1;

    /// <summary>A k-point dominates a quantity if it adds this fraction of the largest value.</summary>
    private const double LargeShare = 0.05;

    /// <summary>It must also add so many times more than its weight in the zone would give it.</summary>
    private const double LeastExcess = 30;

    /// <summary>
    /// A point that adds so many times more than the error, or than the largest value, is cancelled by its images under
    /// a symmetry that was not declared.
    /// </summary>
    private const double Cancelled = 10;

    /// <summary>A value below this fraction of the largest is zero by symmetry.</summary>
    private const double Rounding = 1e-6;

    /// <summary>So is any value below this, in the units of the trace: Å and eV.</summary>
    private const double Vanishing = 1e-11;

    /// <param name="total">The sums of the mesh.</param>
    /// <param name="candidates">The points that add most to them. They are asked for only if an error is large.</param>
    public IEnumerable<string> Find(
        double[] total, Func<IEnumerable<(ReducedVector K, double Weight, double[] Sums)>> candidates)
    {
        if (problem.HasCoarseMesh || errors.Length == 0)
            yield break;
        var dos = problem.Quantities.FirstOrDefault(quantity => quantity.Whole == Quantity.Dos);
        bool isNoisy = dos is not null && integrand.Options is { Temperature: 0, Smearing: null, Tetrahedra: false }
            && Noise(dos) >= LargeError;
        if (isNoisy)
            yield return CloseLevels(dos!);

        Quantity[] doubtful =
            [.. problem.Quantities.Where(quantity => !(isNoisy && quantity == dos) && Doubtful(quantity).Any())];
        if (doubtful.Length == 0)
            yield break;
        foreach (var (k, weight, sums) in candidates())
        {
            double[] own = integrand.Workload.Tetrahedra?.Total(sums) ?? sums;
            double[] without = integrand.Linearized(
                integrand.Values([.. total.Zip(own, (all, one) => all - one)]), values);
            var (quantity, share) = doubtful.Select(q => (q, Share(q, without))).MaxBy(entry => entry.Item2);
            if (share < Math.Max(LargeShare, LeastExcess * weight))
                continue;
            yield return DominantPoint(k, weight, quantity, share);
            yield break;
        }
    }

    private double Largest(Quantity quantity) => Vectors.Largest(values.AsSpan(integrand.RangeOf(quantity)));

    /// <summary>The indices of a quantity's values that are not zero.</summary>
    private IEnumerable<int> NonZero(Quantity quantity)
    {
        var (start, length) = integrand.RangeOf(quantity).GetOffsetAndLength(values.Length);
        double least = Math.Max(
            Rounding * Largest(quantity), quantity.Derivation is null ? Vanishing * quantity.LargestFactor : 0);
        return Enumerable.Range(start, length).Where(i => Math.Abs(values[i]) > least);
    }

    /// <summary>Those of them whose error is large.</summary>
    private IEnumerable<int> Doubtful(Quantity quantity)
    {
        double large = LargeError * Largest(quantity);
        return NonZero(quantity).Where(i => errors[i] >= large);
    }

    /// <summary>The most that a point changes a doubtful value, as a fraction of the quantity's largest.</summary>
    private double Share(Quantity quantity, double[] without)
    {
        double largest = Largest(quantity);
        return Doubtful(quantity).Select(i => (Change: Math.Abs(values[i] - without[i]), Error: errors[i]))
            .Where(place => place.Change < Cancelled * Math.Min(place.Error, largest))
            .Select(place => place.Change / largest).DefaultIfEmpty().Max();
    }

    /// <summary>The root mean square of the errors at the lowest temperature, over that of the values.</summary>
    private double Noise(Quantity quantity) =>
        Vectors.Norm(integrand.CurveOf(quantity, errors).Values)
        / Vectors.Norm(integrand.CurveOf(quantity, values).Values);

    private string CloseLevels(Quantity dos) =>
        Invariant($"Fermi levels {integrand.Options.FermiLevels.Spacing:g3} eV apart are too close for the mesh ")
        + $"{problem.Mesh}: at zero temperature {dos} counts the states between neighbouring levels, and has "
        + Invariant($"about {100 * Noise(dos):0}% of noise. Use --tetrahedra, fewer levels or a --temperature.");

    private string DominantPoint(ReducedVector k, double weight, Quantity quantity, double share)
    {
        static string Centred(double x) => Invariant($"{Math.Round(x > 0.5 ? x - 1 : x, 4) + 0.0}");
        long images = (long)Math.Round(weight * problem.Mesh!.Value.Count) - 1;
        string withImages = images switch { 0 => "", 1 => " with its image", _ => $" with its {images} images" };
        string shifted = problem.Options.Grid!.IsShifted ? "" : " or with --shift-mesh";

        // The tetrahedra of a cell are not the images of those of its equivalent cells.
        string advice = integrand.Options.Tetrahedra && images > 1
            ? ". With tetrahedra, the images repeat the error of its cell. Use a denser mesh, or compare with a run "
                + "without --symmetry."
            : $", where bands may nearly touch. Compare with another mesh{shifted}, or use --tolerance.";
        return Invariant($"One k-point{withImages} makes {100 * share:0}% of the largest value of {quantity}, ")
            + "which has therefore not converged. "
            + $"It lies at ({Centred(k.X1)}, {Centred(k.X2)}, {Centred(k.X3)}) in reduced coordinates{advice}";
    }
}
