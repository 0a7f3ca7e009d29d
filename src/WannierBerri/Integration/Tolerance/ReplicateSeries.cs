using MathNet.Numerics.Distributions;
using WannierBerri.Integration.Checkpoints;

namespace WannierBerri.Integration.Tolerance;

/// <summary>One Monte Carlo estimate of the curves, and the number of k-points that it took.</summary>
internal readonly record struct Replicate(double[] Values, long Points);

/// <summary>Curves with the half-widths of their 95% intervals.</summary>
internal sealed record Estimate(double[] Values, double[] Errors)
{
    /// <summary>The Fermi level and its error at each temperature, in eV, if the replicates corrected it.</summary>
    public IReadOnlyList<(double Level, double Error)>? FermiLevels { get; init; }

    /// <summary>A further error of each value, which more k-points do not reduce.</summary>
    public double[]? Remainders { get; init; }
}

/// <summary>
/// Independent replicates of growing size. Their weighted mean is the result, and their scatter gives its error.
/// </summary>
internal sealed class ReplicateSeries
{
    /// <summary>
    /// The ratio of sizes from one replicate to the next. One fine mesh is worth more than several coarse ones, so a
    /// larger ratio gives a smaller error. But it leaves fewer replicates to measure that error.
    /// </summary>
    public const double Growth = 1.4;

    /// <summary>The most replicates that are kept.</summary>
    public const int Kept = 14;

    /// <summary>
    /// The variance of a replicate falls about as points^(−Convergence). The power is 4/3 for a bare step at a Fermi
    /// surface, and higher once a temperature is resolved. Each replicate is weighted by the inverse of that variance.
    /// </summary>
    public const double Convergence = 1.6;

    /// <summary>
    /// Replicates that are smaller than the latest by more than this are dropped, once there are enough without them.
    /// They hold little weight, and dropping them lets a fast convergence show.
    /// </summary>
    private const double KeptRatio = 12;

    /// <summary>The fewest replicates that dropping leaves.</summary>
    private const int FewestKept = 8;

    /// <summary>
    /// A replicate's weight in the error goes as this power of its points. A lower power gives more degrees of freedom,
    /// and relies more on <see cref="Convergence"/>.
    /// </summary>
    private const double ErrorWeightPower = 0.6;

    /// <summary>
    /// The factor that widens the intervals, since a run tends to end when its scatter is small by luck. It was chosen
    /// with the coverage benchmark.
    /// </summary>
    private const double SafetyFactor = 1.1;

    private const double GrowthOfVersion1 = 1.2;

    private readonly List<Replicate> latest = [];
    private double size = 1;
    private int count;
    private long points;

    public int Count => count;

    /// <summary>The size that the next replicate should have, in units of the first.</summary>
    public double Size => size;

    /// <summary>The k-points of every replicate so far.</summary>
    public long Points => points;

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref count);
        serializer.Value(ref points);
        if (serializer.Version == 1)
            size = Math.Pow(GrowthOfVersion1, count);
        else
            serializer.Value(ref size);
        serializer.List(latest, replicate =>
        {
            var (values, ownPoints) = (replicate.Values ?? [], replicate.Points);
            serializer.Array(ref values);
            serializer.Value(ref ownPoints);
            return new(values, ownPoints);
        });
    }

    public void Add(Replicate replicate)
    {
        (count, points, size) = (count + 1, points + replicate.Points, size * Growth);
        latest.Add(replicate);
        while (latest.Count > Kept || latest.Count > FewestKept && KeptRatio * latest[0].Points < replicate.Points)
            latest.RemoveAt(0);
    }

    /// <summary>Gives the values of the replicates another layout.</summary>
    public void Convert(Func<double[], double[]> convert)
    {
        for (int i = 0; i < latest.Count; i++)
            latest[i] = latest[i] with { Values = convert(latest[i].Values) };
    }

    public Estimate Combine(Integrand integrand)
    {
        double[] mean = Mean();
        integrand.Derive(mean);
        return new(mean, HalfWidths(mean, values => integrand.Linearized(values, mean)));
    }

    public double[] Mean()
    {
        var mean = new double[latest[0].Values.Length];
        foreach (var (replicate, weight) in latest.Zip(Shares(Convergence)))
            for (int i = 0; i < mean.Length; i++)
                mean[i] += weight * replicate.Values[i];
        return mean;
    }

    /// <summary>The half-widths of the 95% intervals of a linear function of the replicates, around its mean.</summary>
    /// <remarks>
    /// If the weights w are the inverse variances, w (x − mean)² / (1 − w) of each replicate estimates the variance of
    /// the mean. These estimates are averaged with the shares s. Student's factor has their effective number, 1 / Σ s²,
    /// less one, as its degrees of freedom.
    /// </remarks>
    public double[] HalfWidths(double[] mean, Func<double[], double[]> function)
    {
        double[] shares = Shares(ErrorWeightPower), variance = new double[mean.Length];
        foreach (var (replicate, weight, share) in latest.Zip(Shares(Convergence), shares))
        {
            double[] values = function(replicate.Values);
            for (int i = 0; i < mean.Length; i++)
                variance[i] += share * weight / (1 - weight) * (values[i] - mean[i]) * (values[i] - mean[i]);
        }
        double t = SafetyFactor * StudentT.InvCDF(0, 1, 1 / shares.Sum(share => share * share) - 1, 0.975);
        return Array.ConvertAll(variance, v => t * Math.Sqrt(v));
    }

    /// <summary>Numbers that add up to 1, and go as a power of the replicates' points.</summary>
    private double[] Shares(double power)
    {
        double total = latest.Sum(replicate => Math.Pow(replicate.Points, power));
        return [.. latest.Select(replicate => Math.Pow(replicate.Points, power) / total)];
    }
}
