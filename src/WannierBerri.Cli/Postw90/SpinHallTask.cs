using WannierBerri.Formulas;

namespace WannierBerri.Cli.Postw90;

/// <summary>berry_task = shc: the spin Hall conductivity in (ħ/e) S/cm, against Fermi level or frequency.</summary>
internal sealed class SpinHallTask : IModule
{
    private readonly MeshSize mesh;
    private readonly ZonePoints? listed;
    private readonly Refinement? refinement;
    private readonly SpinHallPairs pairs;
    private readonly EnergyRange levels;
    private readonly EnergyRange? frequencies;

    public SpinHallTask(Settings settings, MeshSize mesh, ZonePoints? listed, Refinement? refinement)
    {
        (this.mesh, this.listed, pairs) = (mesh, listed, new(settings, mesh));
        if (settings.IsOn("shc_freq_scan"))
        {
            pairs.Transitions.Smearing.RequireWidth(settings, "kubo");
            (levels, frequencies) =
                (EnergyRange.At(settings.FermiLevel("shc_freq_scan")), settings.Frequencies("kubo"));
        }
        else
            (levels, this.refinement) =
                (settings.FermiLevels("shc"), refinement is null ? null : refinement with { ForAllLevels = true });
    }

    public void Run(Calculation calculation, Report report)
    {
        double[] values = listed is null && refinement is null && pairs.Shifts is null
            ? Integrated(calculation)
            : ByPoints(calculation, report);
        string Number(double value) => Fortran.E(BerryModule.PerCentimetre * value, 17);
        if (frequencies is null)
            report.Write("-shc-fermiscan.dat", values
                .Select((value, i) => $"{i + 1,4} {Fortran.F(levels[i], 12, 6)} {Number(value)}")
                .Prepend("#No.   Fermi energy(eV)   SHC((hbar/e)*S/cm)"));
        else
            report.Write("-shc-freqscan.dat", values.Chunk(2)
                .Select((z, i) => $"{i + 1,4} {Fortran.F(frequencies[i], 12, 6)}  {Number(z[0])} {Number(z[1])}")
                .Prepend("#No.   Frequency(eV)   Re(sigma)((hbar/e)*S/cm)   Im(sigma)((hbar/e)*S/cm)"));
    }

    /// <summary>The lines are Lorentzians, whatever kubo_smr_type says.</summary>
    private double[] Integrated(Calculation calculation)
    {
        var smearing = pairs.Transitions.Smearing;
        var quantity = (frequencies is null ? Quantity.SpinHall : Quantity.SpinHallSpectrum).Only(pairs.Label);
        return calculation.Integrate(mesh, new()
        {
            Quantities = [quantity],
            FermiLevels = levels,
            Frequencies = frequencies,
            Broadening = (smearing with { Fixed = Broadening.Lorentzian(smearing.Fixed.Width) }).Broadening,
            Formulas = pairs.Formulas with { HighestBandEnergy = pairs.Transitions.HighestEnergy },
        })[quantity].Values.ToArray();
    }

    private double[] ByPoints(Calculation calculation, Report report)
    {
        var request = new PointRequest(pairs.Formulas);
        var columns = pairs.AddTo(request);
        var points = listed ?? calculation.Whole(mesh, refinement is null ? "shc_bandshift" : "berry_curv_adpt_kmesh");
        var scan = new LevelScan(
            levels, 1, (row, occupied, value) => value[0] = pairs.OfSea(row, columns, occupied), pairs.Shifts);
        double[] curvature = frequencies is null
            ? scan.Run(calculation, "shc", request, points, refinement)
            : calculation.Sum("shc", request, points, 2 * frequencies.Count, (row, sums) =>
            {
                int occupied = pairs.Occupied(row, levels.Min);
                for (int l = occupied; l < row.Energies.Length; l++)
                    for (int n = 0; n < occupied; n++)
                        if (pairs.Line(row, columns, n, l) is (not 0 and var strength, var Δ, var η))
                            AddLine(row.Weight * strength, Δ, η, sums);
            });
        if (refinement is not null)
            report.Log("", BerryModule.RefinedLine(scan.Refined[0], points.Count));
        return Array.ConvertAll(curvature, Ω => Constants.Conductivity / (2 * calculation.Volume) * Ω);
    }

    /// <summary>Adds −2 Δ/(Δ² − z²) times a strength, at each z = ħω + iη.</summary>
    private void AddLine(double strength, double Δ, double η, Span<double> sums)
    {
        for (int i = 0; i < frequencies!.Count; i++)
        {
            var z = new System.Numerics.Complex(frequencies[i], η);
            var value = -2 * strength * Δ / (Δ * Δ - z * z);
            sums[2 * i] += value.Real;
            sums[2 * i + 1] += value.Imaginary;
        }
    }
}
