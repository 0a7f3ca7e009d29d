using WannierBerri.Geometry;
using WannierBerri.Symmetry;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>Values of one quantity in its natural unit, at some k-points and at their images.</summary>
/// <param name="Name">The quantity, in words.</param>
/// <param name="Tensor">How a value follows an operation.</param>
/// <param name="Values">For each action on k, the values at the images, one after another.</param>
/// <param name="Sensitivity">For each value, about how far it moves for an error of 1 eV in the Hamiltonian.</param>
internal sealed record ProbeSample(
    string Name, TensorType Tensor, Dictionary<IntegerMatrix, double[]> Values, double[] Sensitivity)
{
    /// <summary>The sensitivity of a value that is far from any band crossing.</summary>
    public const double LeastSensitivity = 5;

    /// <summary>
    /// The largest error of the Hamiltonian that is allowed for, in eV. More would hide the effects of a weak
    /// spin-orbit coupling, and let a false operation pass.
    /// </summary>
    private const double MostError = 5e-4;

    /// <summary>
    /// The factor on the measured error. A few energies show only part of it, and the sensitivities are estimates.
    /// </summary>
    private const double Margin = 10;

    /// <param name="operation">The operation.</param>
    /// <param name="action">Its action on k.</param>
    /// <param name="error">The error of the model's Hamiltonian, in eV. What it can explain counts as zero.</param>
    public Mismatch Compare(SymmetryOperation operation, IntegerMatrix action, double error)
    {
        double[] mapped = [.. Values[IntegerMatrix.Identity]];
        operation.MapOf(Tensor).Apply(mapped);
        var (same, opposite) = Differences(mapped, Values[action], Math.Min(Margin * error, MostError));
        // Under inversion times time reversal, even values that are mere errors come out exactly reversed. So a sign
        // counts as reversed only in values far larger than errors can give.
        var plain = Differences(mapped, Values[action], SymmetryRequest.DefaultTolerance);
        return new(Name, same, opposite, IsReversed: plain.Same > 0.1 && opposite < same / 4);
    }

    /// <summary>
    /// The mean relative difference between two lists of values, and between one and minus the other. Each value counts
    /// alike, since a sum of squares would see only the one nearest to a band crossing.
    /// </summary>
    private (double Same, double Opposite) Differences(double[] mapped, double[] found, double error)
    {
        double same = 0, opposite = 0, present = 0;
        int components = Tensor.Components;
        for (int value = 0; value < Sensitivity.Length; value++)
        {
            double Norm(int a, int b)
            {
                double sum = 0;
                for (int i = value * components; i < (value + 1) * components; i++)
                    sum += Math.Pow(a * mapped[i] + b * found[i], 2);
                return Math.Sqrt(sum);
            }
            double size = Norm(1, 0) + Norm(0, 1), noise = error * Sensitivity[value];
            if (size <= noise)
                continue;
            present++;
            same += Math.Max(0, Norm(1, -1) - noise) / size;
            opposite += Math.Max(0, Norm(1, 1) - noise) / size;
        }
        // Where nearly all values vanish, a few that rise above the noise must not speak for the whole.
        double count = Math.Max(present, Sensitivity.Length / 4.0);
        return (same / count, opposite / count);
    }
}
