namespace WannierBerri.SymmetryAnalysis;

/// <summary>How far a model is from obeying one operation g.</summary>
/// <param name="Energy">The largest |Eₙ(gk) − Eₙ(k)|, in eV.</param>
/// <param name="Others">The same test on the quantities that energies say nothing about.</param>
internal sealed record Violation(double Energy, IReadOnlyList<Mismatch> Others)
{
    public bool IsWithin(double tolerance) => Energy <= tolerance && Others.All(other => other.IsObeyed);
}

/// <summary>How a = gX(k) compares with b = X(gk).</summary>
/// <remarks>Each value counts alike, since a sum of squares would see nothing but the one nearest to a band crossing.</remarks>
/// <param name="Name">What X is, in words.</param>
/// <param name="Same">The mean of |a − b| / (|a| + |b|): 0 if the model obeys g, and 1 if the sign is reversed.</param>
/// <param name="Opposite">The mean of |a + b| / (|a| + |b|).</param>
/// <param name="Size">The median of |X| where it does not vanish, in its natural unit.</param>
internal sealed record Mismatch(string Name, double Same, double Opposite, double Size)
{
    /// <summary>Position matrices come from finite differences, and are less symmetric than the Hamiltonian.</summary>
    private const double Allowed = 0.02;

    /// <summary>Below this size, a sign can belong to the errors of the Wannier functions and not to the crystal.</summary>
    private const double PlainSize = 1e-3;

    public bool IsObeyed => Same <= Allowed;

    public bool IsReversed => !IsObeyed && Opposite < Same / 4 && Size > PlainSize;

    /// <param name="name">What X is.</param>
    /// <param name="mapped">The values a, one after another, in their natural unit.</param>
    /// <param name="found">The values b.</param>
    /// <param name="components">The numbers in one value.</param>
    /// <param name="noise">The size below which a value or a difference counts as zero.</param>
    public static Mismatch Between(string name, double[] mapped, double[] found, int components, double noise)
    {
        double same = 0, opposite = 0;
        var sizes = new List<double>();
        for (int start = 0; start < mapped.Length; start += components)
        {
            double Norm(int a, int b)
            {
                double sum = 0;
                for (int i = start; i < start + components; i++)
                    sum += Math.Pow(a * mapped[i] + b * found[i], 2);
                return Math.Sqrt(sum);
            }
            double size = Norm(1, 0) + Norm(0, 1);
            if (size <= noise)
                continue;
            sizes.Add(size / 2);
            same += Math.Max(0, Norm(1, -1) - noise) / size;
            opposite += Math.Max(0, Norm(1, 1) - noise) / size;
        }
        sizes.Sort();
        // Where nearly all values vanish, a few that rise above the noise must not speak for the whole.
        double count = Math.Max(sizes.Count, mapped.Length / components / 4.0);
        return new(name, same / count, opposite / count, sizes.Count == 0 ? 0 : sizes[sizes.Count / 2]);
    }
}
