using System.Collections.Concurrent;

namespace WannierBerri.Cli.Postw90;

/// <summary>
/// The density of states of boltz_calc_also_dos. With adaptive widths, a k-point where any band is flat is replaced by
/// eight, to which postw90.x does not apply boltz_bandshift. We do, since it would put states into the gap.
/// </summary>
internal sealed class BoltzWannDos(Settings settings, MeshSize mesh, double[]? shifts, string origin)
{
    /// <summary>A band is flat if it changes by less than this many eV from one k-point to the next.</summary>
    private const double FlatSpacing = 1e-3;

    private readonly CartesianVector? spinAxis = settings.DecompositionAxis;
    private readonly int electronsPerState = settings.ElectronsPerState;
    private readonly double spacing = Smearing.SpacingOf(mesh, settings.Lattice);

    private readonly EnergyBins bins = new(
        settings.Stepped(
            "boltz_dos_energy",
            settings.Win.Real("boltz_dos_energy_min") ?? settings.LowestEnergy - Settings.Margin,
            settings.Win.Real("boltz_dos_energy_max") ?? settings.HighestEnergy + Settings.Margin,
            0.001,
            leastCount: 2),
        Smearing.Read(settings, "boltz_dos"));

    public void Run(Calculation calculation, Report report)
    {
        var request = new PointRequest(Calculation.BandFormulas);
        bool adapts = bins.Smearing.IsAdaptive;
        int velocity = adapts ? request.Vector(BandQuantity.Velocity) : -1;
        int spin = spinAxis is null ? -1 : request.Vector(BandQuantity.Spin);
        int parts = spinAxis is null ? 1 : 3, length = parts * bins.Energies.Count;
        double LevelSpacing(PointRow row, int n) => adapts ? spacing * row.Vector(velocity, n).Length : 0;
        void Add(PointRow row, Span<double> sums)
        {
            Span<double> values = stackalloc double[parts];
            for (int n = 0; n < row.Energies.Length; n++)
            {
                EnergyBins.SplitBySpin(row.Weight, spinAxis?.Dot(row.Vector(spin, n)) ?? 0, electronsPerState, values);
                bins.Add(row.Energies[n] + (shifts?[n] ?? 0), LevelSpacing(row, n), values, sums);
            }
        }

        var points = adapts || spinAxis is not null
            ? calculation.Whole(mesh, adapts ? "boltz_dos_adpt_smr" : "spin_decomp")
            : calculation.Irreducible(mesh, Quantity.Dos);
        var flat = new ConcurrentBag<long>();
        double[] density = calculation.Sum("boltzwann, dos", request, points, length, (row, sums) =>
        {
            for (int n = 0; n < row.Energies.Length && adapts; n++)
                if (LevelSpacing(row, n) < FlatSpacing)
                {
                    flat.Add(row.Index);
                    return;
                }

            Add(row, sums);
        });
        if (!flat.IsEmpty)
        {
            var fine = points.Refined([.. flat.Order()], mesh, 2);
            density = [.. density.Zip(calculation.Sum("boltzwann, dos", request, fine, length, Add), (a, b) => a + b)];
        }

        double width = bins.Smearing.Fixed.Width;
        string[] remarks = !adapts ? [$"The width is {width} eV. Below two steps, it is not used."] :
        [
            "The widths are adaptive,", "after Yates et al., Phys. Rev. B 75, 195121 (2007).",
            .. parts == 1 ? (string[])[] : ["The third column is the part of spin up,", "and the fourth of spin down."],
            $"Smearing coefficient: {bins.Smearing.Factor}",
            $"Number of points refined: {flat.Count} out of {mesh.Count}",
            $"At those, a band changes by less than {FlatSpacing} eV in one step of the mesh.",
        ];
        string[] header =
        [
            origin, "# The density of states of a cell, in 1/eV.", .. remarks.Select(remark => $"# {remark}"),
            $"# Cell volume (ang^3): {calculation.Volume:G6}", "# Energy(eV) DOS [DOS DOS ...]",
        ];
        report.Write("_boltzdos.dat", header.Concat(
            density.Chunk(parts).Select((values, i) => " " + Fortran.RowG([bins.Energies[i], .. values]))));
    }
}
