using WannierBerri.Formulas;
using WannierBerri.Grids;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri.Integration;

/// <summary>
/// Guesses, from the bands at the centres of a cell and of its siblings, the variance of a random point in that cell. A poor
/// guess costs time, and never biases a result.
/// </summary>
/// <remarks>
/// While the Fermi level lies in a gap Δ, the filled bands have a Berry curvature Ω, so each gap near the levels adds about Ω²Δ to
/// the variance, summed over levels. Where Δ could close inside the cell, the centre does not show the peak Ω ≈ v²/Δ², which is
/// added for the least gap that the slopes allow. Each Fermi surface adds a step. The constants were fitted to the measured
/// variances of cells in bcc iron, and then moved towards caution: a missed hot spot costs far more than a wasted split.
/// </remarks>
internal sealed class Roughness
{
    /// <summary>A rank is the logarithm of a variance, in steps so coarse that every back end gives the same.</summary>
    public const int RanksPerOctave = 8;

    /// <summary>Bands that are closer than this, in eV, fill as one.</summary>
    private const double DegenerateGap = 1e-4;

    /// <summary>The gap of an avoided crossing, in eV, and its v⁴, in (eV Å)⁴, when the centres tell nothing better.</summary>
    private const double TypicalGap = 0.01, TypicalCoupling = 0.02;

    private readonly int bands;
    private readonly bool seesCurvature;
    private readonly double lowest, highest, thermal, step;

    public Roughness(WannierModel model, IReadOnlyList<Quantity> quantities, Scan scan, CancellationToken cancellation)
    {
        bands = model.FunctionCount;
        seesCurvature = quantities.Any(quantity => !quantity.IsSpectrum && quantity.Matrices.Contains(MatrixKind.A));
        double photon = quantities.Any(quantity => quantity.IsSpectrum) ? Math.Abs(scan.Frequencies!.Max) : 0;
        (lowest, highest) = (scan.FermiLevels.Min - photon, scan.FermiLevels.Max + photon);
        thermal = 4 * Constants.Boltzmann * scan.Temperature;
        // A Fermi surface counts as much as a Berry curvature of 0.7 times the cell's cross-section.
        step = 0.5 * Math.Pow(model.Lattice.Volume, 4.0 / 3);
        Pilot = new(model, seesCurvature ? [BandQuantity.Energy, BandQuantity.BerryCurvature] : [BandQuantity.Energy], 0, bands, cancellation);
    }

    /// <summary>What is evaluated at the centres.</summary>
    public TableWorkload Pilot { get; }

    /// <summary>Ranks the children of one cell by the variance that each adds to a replicate.</summary>
    /// <param name="rows">The values of <see cref="Pilot"/> at their centres.</param>
    /// <param name="weight">The weight of a child.</param>
    /// <param name="edge">Its edge, as a fraction of that of the zone.</param>
    /// <param name="ranks">Takes the rank of each.</param>
    public void Rank(ReadOnlySpan<double> rows, double weight, double edge, Span<short> ranks)
    {
        int cells = ranks.Length, stride = Pilot.ValuesPerPoint, energies = Pilot.Offset(BandQuantity.Energy);
        Span<double> variance = stackalloc double[cells], below = stackalloc double[cells], band = stackalloc double[cells];
        Span<CartesianVector> filled = stackalloc CartesianVector[cells];
        // Cells that are far from every level must be split too in the end.
        variance.Fill(0.01 * step * edge);
        for (int n = 0; n < bands; n++)
        {
            for (int i = 0; i < cells; i++)
                band[i] = rows[i * stride + energies + n];
            double spread = Spread(band);
            for (int i = 0; i < cells; i++)
                variance[i] += step * spread * spread / (spread + thermal) * Nearness(band[i], band[i], spread);
            if (!seesCurvature)
                continue;
            if (n > 0)
                AddGap(below, band, filled, variance);
            band.CopyTo(below);
            for (int i = 0, at = Pilot.Offset(BandQuantity.BerryCurvature) + 3 * n; i < cells; i++, at += stride)
                filled[i] += new CartesianVector(rows[at], rows[at + 1], rows[at + 2]);
        }
        for (int i = 0; i < cells; i++)
            ranks[i] = (short)Math.Round(RanksPerOctave * Math.Log2(weight * weight * variance[i]));
    }

    /// <summary>The range of some energies. It is never quite 0, so that it can divide.</summary>
    private static double Spread(ReadOnlySpan<double> energies)
    {
        (double low, double high) = (energies[0], energies[0]);
        foreach (double energy in energies)
            (low, high) = (Math.Min(low, energy), Math.Max(high, energy));
        return high - low + 1e-9;
    }

    private void AddGap(ReadOnlySpan<double> below, ReadOnlySpan<double> above, ReadOnlySpan<CartesianVector> filled, Span<double> variance)
    {
        Span<double> gaps = stackalloc double[variance.Length], seen = stackalloc double[variance.Length];
        double spread = Math.Max(Spread(below), Spread(above)), mean = 0;
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = above[i] - below[i];
            // Only what changes across a cell is variance, and temperature averages over a narrow gap.
            double width = gaps[i] * spread / (gaps[i] + spread);
            mean += (seen[i] = filled[i].Dot(filled[i]) * width * width / (width + thermal + 1e-9)) / gaps.Length;
        }
        if (Vectors.Largest(gaps) < DegenerateGap)
            return;
        double change = Spread(gaps);
        for (int i = 0; i < gaps.Length; i++)
        {
            double least = Math.Max(0, gaps[i] - 0.4 * change - 0.25 * spread) + 0.05 * gaps[i] + TypicalGap;
            double hidden = TypicalCoupling / (least * least * (least + thermal)) * spread / (spread + least);
            double unresolved = 1 + 10 * (change + 0.1 * spread) / (gaps[i] + TypicalGap);
            variance[i] += ((seen[i] + 0.3 * mean) * unresolved + hidden) * Nearness(below[i], above[i], spread);
        }
    }

    /// <summary>The chance, for each eV of its width, that a range of energies which moves across the cell holds a given level.</summary>
    private double Nearness(double from, double to, double spread)
    {
        double x = Math.Max(0, Math.Max(lowest - to, from - highest)) / (0.4 * spread + thermal);
        return 1 / (1 + x * x * x * x) / (highest - lowest + thermal + spread);
    }
}
