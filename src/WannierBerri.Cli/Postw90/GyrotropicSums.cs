using System.Numerics;
using System.Numerics.Tensors;
using WannierBerri.Quantities;

namespace WannierBerri.Cli.Postw90;

/// <summary>
/// What one k-point adds to each table of the module gyrotropic. Sums are laid out as [level][frequency][component],
/// and each method adds the columns that it needs to a request.
/// </summary>
internal sealed class GyrotropicSums
{
    private readonly Smearing smearing;
    private readonly int[] bands;
    private readonly double leastGap, cutOff, highestEnergy;

    /// <summary>(ħω + iη)² for each frequency.</summary>
    private readonly Complex[] squares = [];

    public GyrotropicSums(Settings settings, bool withSurface, bool withFrequencies)
    {
        (Levels, smearing) =
            (settings.FermiLevels("gyrotropic"), Smearing.Read(settings, "gyrotropic", mayAdapt: false));
        if (withSurface)
            smearing.RequireWidth(settings, "gyrotropic");
        bands = settings.Indices("gyrotropic_band_list") ?? [.. Enumerable.Range(0, settings.Bands)];
        leastGap = settings.NotNegative("gyrotropic_degen_thresh") ?? 0;
        cutOff = settings.Positive("gyrotropic_smr_max_arg") ?? settings.Positive("smr_max_arg") ?? 5;
        if (!withFrequencies)
            return;
        highestEnergy = settings.Win.Real("gyrotropic_eigval_max") ?? settings.DefaultTop;
        Frequencies = settings.Frequencies("gyrotropic");
        squares =
        [
            .. Enumerable.Range(0, Frequencies.Count)
                .Select(i => new Complex(Frequencies[i], smearing.Fixed.Width)).Select(z => z * z),
        ];
    }

    public EnergyRange Levels { get; }

    public EnergyRange Frequencies { get; } = EnergyRange.At(0);

    /// <summary>Σ_n δ(E_n − μ).</summary>
    public PointSum OfStates() => (row, sums) =>
    {
        foreach (int n in bands)
            AddToLevels(row, n, [1], sums);
    };

    /// <summary>Σ_n v_a X_b δ(E_n − μ), for a vector X of each band.</summary>
    public PointSum OfSurface(PointRequest request, BandQuantity vector)
    {
        int velocity = request.Vector(BandQuantity.Velocity), other = request.Vector(vector);
        return (row, sums) =>
        {
            Span<double> tensor = stackalloc double[9];
            foreach (int n in bands)
            {
                for (int i = 0; i < 9; i++)
                    tensor[i] = row.Scalar(velocity + i / 3, n) * row.Scalar(other + i % 3, n);
                AddToLevels(row, n, tensor, sums);
            }
        };
    }

    /// <summary>The same for the curvature at a frequency, −Σ_m Im(𝒜_nm × 𝒜_mn) Re Δ²/(Δ² − z²).</summary>
    public PointSum OfDipole(PointRequest request)
    {
        int velocity = request.Vector(BandQuantity.Velocity), curvature = Curvatures(request);
        return (row, sums) =>
        {
            double[]? tensors = null;
            foreach (int n in bands)
            {
                if (LevelsOf(row, n) is var (first, end) && first == end)
                    continue;
                tensors ??= new double[9 * squares.Length];
                for (int w = 0; w < squares.Length; w++)
                {
                    CartesianVector Ω = default;
                    foreach (int m in bands)
                        if (row.Energies[m] - row.Energies[n] is not 0 and var Δ)
                        {
                            var pair = row.Pair(Math.Min(n, m), Math.Max(n, m))[curvature..];
                            double weight = -2 * Math.Sign(Δ) * (Δ * Δ / (Δ * Δ - squares[w])).Real;
                            Ω += weight * new CartesianVector(pair[0], pair[1], pair[2]);
                        }

                    for (int i = 0; i < 9; i++)
                        tensors[9 * w + i] = row.Scalar(velocity + i / 3, n) * Ω[i % 3];
                }

                AddToLevels(row, n, tensors, sums);
            }
        };
    }

    /// <summary>
    /// The orbital or the spin part of natural optical activity, as the changes from one level to the next. With
    /// Z = 1/(Δ² − z²), a transition gives Re Z times its matrix element, and to the orbital part also
    /// −Re(Z + 2Δ²Z²) (v_n + v_l)_c Im 𝒜_nl,a 𝒜_ln,b.
    /// </summary>
    public PointSum OfActivity(PointRequest request, bool ofSpin)
    {
        int velocity = request.Vector(BandQuantity.Velocity), curvature = ofSpin ? -1 : Curvatures(request);
        var kind = ofSpin ? PointTrace.SpinActivity : PointTrace.OrbitalActivity;

        // The spin part has no element where γ follows c in the order xyz.
        int Column(int γ, int c) => ofSpin && γ == (c + 1) % 3 ? -1 : request.Pair(kind, γ, c);
        int[] columns = [.. Enumerable.Range(0, 9).Select(i => Column(i / 3, i % 3))];
        int length = 9 * squares.Length;
        return (row, sums) =>
        {
            Span<double> element = stackalloc double[9], drift = stackalloc double[9];
            for (int l = 1; l < row.Energies.Length && row.Energies[l] < highestEnergy; l++)
                for (int n = 0; n < l; n++)
                {
                    var (first, end) = Levels.IndicesBetween(row.Energies[n], row.Energies[l]);
                    if (first == end)
                        continue;
                    var pair = row.Pair(n, l);
                    var v = row.Vector(velocity, n) + row.Vector(velocity, l);
                    for (int i = 0; i < 9; i++)
                    {
                        element[i] = columns[i] < 0 ? 0 : row.Weight * pair[columns[i]];
                        drift[i] = ofSpin ? 0 : row.Weight * pair[curvature + i / 3] * v[i % 3];
                    }

                    double Δ = row.Energies[l] - row.Energies[n];
                    for (int w = 0; w < squares.Length; w++)
                    {
                        var z = Complex.Reciprocal(Δ * Δ - squares[w]);
                        double ofDrift = -(z + 2 * Δ * Δ * z * z).Real;
                        for (int i = 0; i < 9; i++)
                        {
                            double value = z.Real * element[i] + ofDrift * drift[i];
                            sums[first * length + 9 * w + i] += value;
                            sums[end * length + 9 * w + i] -= value;
                        }
                    }
                }
        };
    }

    /// <summary>Adds three columns, for the vector Im(𝒜_nl × 𝒜_ln)/2, and returns the first.</summary>
    private static int Curvatures(PointRequest request) =>
        Enumerable.Range(0, 3).Select(γ => request.Pair(PointTrace.Curvature, (γ + 1) % 3, (γ + 2) % 3)).ToArray()[0];

    /// <summary>The levels that a band counts for. One that is too close to a neighbour counts for none.</summary>
    private (int First, int End) LevelsOf(PointRow row, int n)
    {
        var energies = row.Energies;
        double gap = Math.Min(
            n > 0 ? energies[n] - energies[n - 1] : double.MaxValue,
            n + 1 < energies.Length ? energies[n + 1] - energies[n] : double.MaxValue);
        double reach = cutOff * smearing.Fixed.Width;
        return leastGap > 0 && gap <= leastGap
            ? (0, 0)
            : Levels.IndicesBetween(energies[n] - reach, energies[n] + reach);
    }

    private void AddToLevels(PointRow row, int n, ReadOnlySpan<double> values, Span<double> sums)
    {
        var (first, end) = LevelsOf(row, n);
        for (int level = first; level < end; level++)
        {
            var own = sums.Slice(level * values.Length, values.Length);
            double delta = smearing.Delta(row.Energies[n] - Levels[level], smearing.Fixed.Width);
            TensorPrimitives.MultiplyAdd(values, row.Weight * delta, own, own);
        }
    }
}
