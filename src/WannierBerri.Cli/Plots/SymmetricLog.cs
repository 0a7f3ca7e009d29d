using ScottPlot;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// A scale that is linear up to a knee and logarithmic beyond, for values of both signs that diverge where bands cross.
/// </summary>
internal readonly record struct SymmetricLog(double Knee)
{
    /// <summary>The scale for values of a typical and a largest size. Null if a linear one shows them well.</summary>
    public static SymmetricLog? For(double typical, double largest) => largest > 30 * typical
        ? new(Math.Pow(10, Math.Round(Math.Log10(Math.Max(typical, 1e-4 * largest)))))
        : null;

    /// <summary>The factor 3 puts the knee about as far from 0 as one power of ten is from the next.</summary>
    public double Position(double value) => Math.Asinh(3 * value / Knee);

    /// <summary>Marks 0 and the powers of ten.</summary>
    public void SetTicks(IAxis axis)
    {
        double knee = Knee;
        double[] powers = [.. Enumerable.Range(0, 6).Select(n => knee * Math.Pow(10, n))];
        double[] ticks = [0, .. powers, .. powers.Select(power => -power)];
        axis.SetTicks(Array.ConvertAll(ticks, Position), Array.ConvertAll(ticks, Canvas.Tick));
    }
}
