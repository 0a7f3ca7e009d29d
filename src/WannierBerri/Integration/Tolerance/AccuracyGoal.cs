using WannierBerri.Foundation;
using WannierBerri.Integration.Checkpoints;
using WannierBerri.Symmetry;

namespace WannierBerri.Integration.Tolerance;

/// <summary>Decides whether an estimate meets the tolerance, also for a quantity whose value is zero.</summary>
/// <remarks>
/// The tolerance does not apply to a quantity that the symmetry of the model forbids. Any other quantity that cannot be
/// told from zero is measured against its "scale of zero": its typical error bar on the first few thousand points,
/// which shows how large the terms are that cancel.
/// </remarks>
internal sealed class AccuracyGoal(IntegrationProblem problem, CancellationToken cancellation)
{
    /// <summary>
    /// Before a quantity is called zero, its error must be below this fraction of its scale of zero, however loose the
    /// tolerance.
    /// </summary>
    private const double ZeroTolerance = 0.02;

    /// <summary>What rounding leaves of terms that cancel exactly, as a fraction of the scale of zero.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The same for terms that cancel by a symmetry which holds only to the digits of a file.</summary>
    private const double FileRounding = 1e-4;

    private readonly Quantity[] quantities = Integrand.ByName(problem.Quantities);
    private readonly Lazy<PointGroup> obeyed = new(() => problem.ResolveSymmetry(PointGroup.Auto, cancellation).Group);
    private double[] scalesOfZero = [];

    private enum Size
    {
        /// <summary>The quantity is larger than its error bars.</summary>
        Resolved,

        /// <summary>It cannot be told from zero.</summary>
        Unresolved,

        /// <summary>It vanishes by symmetry.</summary>
        Forbidden,
    }

    public double Tolerance => problem.Options.Tolerance ?? OptionCheck.LeastTolerance;

    public void Serialize(StateSerializer serializer) => serializer.Array(ref scalesOfZero);

    /// <summary>
    /// Takes the scale of zero from the first estimate; later calls change nothing. It is the median error bar, because
    /// the widest may be a spike far above any true value.
    /// </summary>
    public void SetScaleOfZero(Integrand integrand, Estimate first)
    {
        if (scalesOfZero.Length == 0)
            scalesOfZero = [.. quantities.Select(quantity => Median(first.Errors[integrand.RangeOf(quantity)]))];
    }

    /// <summary>The widest interval of any quantity, as a fraction of that quantity's size.</summary>
    public double Error(Integrand integrand, Estimate estimate) => Assess(integrand, estimate).Max(part => part.Error);

    /// <summary>The same at each Fermi level.</summary>
    public double[] ErrorByLevel(Integrand integrand, Estimate estimate)
    {
        var byLevel = new double[integrand.Options.FermiLevels.Count];
        foreach (var (quantity, error, _) in Assess(integrand, estimate).Where(part => part.Error > 0))
        {
            ReadOnlySpan<double> errors = estimate.Errors.AsSpan(integrand.RangeOf(quantity));
            double scale = error / Vectors.Largest(errors);
            for (int i = 0, width = errors.Length / byLevel.Length; i < byLevel.Length; i++)
                byLevel[i] = Math.Max(byLevel[i], scale * Vectors.Largest(errors.Slice(i * width, width)));
        }
        return byLevel;
    }

    /// <summary>The quantity with the largest relative error.</summary>
    public Quantity Worst(Integrand integrand, Estimate estimate) =>
        Assess(integrand, estimate).MaxBy(part => part.Error).Quantity;

    /// <summary>Whether some quantity cannot be told from zero, and no symmetry explains that.</summary>
    public bool HasUnresolved(Integrand integrand, Estimate estimate) =>
        Assess(integrand, estimate).Any(part => part.Size == Size.Unresolved);

    public bool IsMet(Integrand integrand, Estimate estimate) =>
        Assess(integrand, estimate).All(part => IsMet(part.Error, part.Size));

    /// <summary>
    /// The error to tell the user. A quantity that is neither resolved nor shown to be zero is measured by its value.
    /// </summary>
    public double Reached(Integrand integrand, Estimate estimate) => Assess(integrand, estimate).Max(part =>
    {
        var range = integrand.RangeOf(part.Quantity);
        return part.Size == Size.Unresolved && !IsMet(part.Error, part.Size)
            ? Vectors.Largest(estimate.Errors.AsSpan(range))
                / Math.Max(Vectors.Largest(estimate.Values.AsSpan(range)), 1e-300)
            : part.Error;
    });

    public IEnumerable<string> Notes(Integrand integrand, Estimate estimate) =>
        Assess(integrand, estimate).Where(part => part.Size != Size.Resolved).Select(part => part.Size == Size.Forbidden
            ? $"{part.Quantity.Name} vanishes by the symmetry of the model, so the tolerance does not apply to it."
            : $"{part.Quantity.Name} is zero within its error bars, which therefore cannot be a small fraction of "
                + "its value.");

    /// <summary>
    /// The median of the errors that are more than rounding. Levels in a gap and forbidden components have none.
    /// </summary>
    private static double Median(double[] errors)
    {
        double least = Rounding * Vectors.Largest(errors);
        double[] sorted = [.. errors.Where(error => error >= least).Order()];
        return sorted[sorted.Length / 2];
    }

    private bool IsMet(double error, Size size) =>
        error <= (size == Size.Unresolved ? Math.Min(Tolerance, ZeroTolerance) : Tolerance);

    private IEnumerable<(Quantity Quantity, double Error, Size Size)> Assess(Integrand integrand, Estimate estimate) =>
        quantities.Zip(scalesOfZero, (quantity, scale) =>
        {
            var range = integrand.RangeOf(quantity);
            ReadOnlySpan<double> values = estimate.Values.AsSpan(range), errors = estimate.Errors.AsSpan(range);
            double size = Vectors.Largest(values), error = Vectors.Largest(errors);
            bool isZero = Vectors.Norm(values) <= Vectors.Norm(errors) || size <= Rounding * scale;
            bool isSmall = isZero || size <= FileRounding * scale;
            if (isSmall && (problem.Symmetry.Group.Forbids(quantity) || obeyed.Value.Forbids(quantity)))
                return (quantity, 0, Size.Forbidden);
            return isZero
                ? (quantity, error == 0 ? 0 : error / Math.Max(scale, error), Size.Unresolved)
                : (quantity, error / size, Size.Resolved);
        });
}
