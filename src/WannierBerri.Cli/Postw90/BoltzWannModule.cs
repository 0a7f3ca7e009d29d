using MathNet.Numerics.LinearAlgebra;
using WannierBerri.Formulas;
using WannierBerri.Geometry;

namespace WannierBerri.Cli.Postw90;

/// <summary>
/// The module boltzwann, after Pizzi, Volja, Kozinsky, Fornari and Marzari, Comput. Phys. Commun. 185, 422 (2014). It
/// bins the transport distribution Σ_ab(E) = τ ⟨Σ_n v_a v_b δ(E − E_n)⟩ / V, and integrates those bins with −∂f/∂E.
/// </summary>
internal sealed class BoltzWannModule : IModule
{
    private const string Origin = "# Written by wberri postw90, module boltzwann.";

    /// <summary>Beyond so many k_B T from the chemical potential, −∂f/∂E counts as zero.</summary>
    private const double CutOff = 36;

    private static readonly (int A, int B)[] Components = [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)];

    private readonly MeshSize mesh;
    private readonly EnergyBins bins;
    private readonly EnergyRange potentials, temperatures;
    private readonly CartesianVector? spinAxis;
    private readonly BoltzWannDos? dos;
    private readonly double[]? shifts;
    private readonly double relaxationTime;
    private readonly int electronsPerState;

    /// <summary>The axis along which the crystal does not conduct, or −1.</summary>
    private readonly int closedAxis;

    public BoltzWannModule(Settings settings)
    {
        EnergyRange Scan(string name) =>
            settings.Stepped(name, settings.Required($"{name}_min"), settings.Required($"{name}_max"), null, 1);
        settings.Positive("boltz_temp_min");
        (mesh, potentials, temperatures) = (settings.Mesh("boltz"), Scan("boltz_mu"), Scan("boltz_temp"));
        if ((long)potentials.Count * temperatures.Count > 10_000_000)
            throw settings.Fault("boltz_mu_step", "and boltz_temp_step give more than 10⁷ rows");

        var smearing = Smearing.Read(settings, "boltz_tdf", mayAdapt: false);
        double margin = Math.Max(3 * smearing.Fixed.Width, 0.2);
        double least = settings.Win.Real("dis_win_min") ?? settings.LowestEnergy;
        double most = settings.Win.Real("dis_win_max") ?? settings.HighestEnergy;
        var steps = settings.Stepped("boltz_tdf_energy", 0, most - least + 2 * margin, 0.001, leastCount: 2);
        bins = new(EnergyRange.Linear(least - margin, least - margin + steps.Max, steps.Count), smearing);

        (spinAxis, shifts) = (settings.DecompositionAxis, settings.BandShifts("boltz"));
        (relaxationTime, electronsPerState) = (settings.Positive("boltz_relax_time") ?? 10, settings.ElectronsPerState);
        closedAxis = "xyz".IndexOf(settings.Choice("boltz_2d_dir", "no", "x", "y", "z"), StringComparison.Ordinal);
        dos = settings.IsOn("boltz_calc_also_dos") ? new(settings, mesh, shifts, Origin) : null;
    }

    private int Parts => spinAxis is null ? 1 : 3;

    public void Run(Calculation calculation, Report report)
    {
        report.Begin("boltzwann", mesh);
        report.Log(
            $"     Number of electrons per state: {electronsPerState}",
            $"     Relaxation time (fs): {Fortran.G(relaxationTime)}");
        double[] distribution = Distribution(calculation);
        string[] header =
        [
            Origin, "# The transport distribution, in eV fs / (hbar^2 Angstrom), against the energy in eV.", "#",
            $"# Energy {Names("TDF")}", "# With spin_decomp, the same six components follow for spin up,",
            "# and then for spin down.",
        ];
        report.Write("_tdf.dat", header.Concat(
            distribution.Chunk(6 * Parts).Select((values, i) => Fortran.RowG([bins.Energies[i], .. values]))));
        dos?.Run(calculation, report);
        WriteCoefficients(calculation, report, distribution);
    }

    private static string Names(string symbol) =>
        string.Join(' ', Components.Select(pair => $"{symbol}_{"xyz"[pair.A]}{"xyz"[pair.B]}"));

    private static Matrix<double> Tensor(double[] values, int first) => Matrix<double>.Build.Dense(
        3, 3, (a, b) => values[first + Array.IndexOf(Components, (Math.Min(a, b), Math.Max(a, b)))]);

    /// <summary>Σ(E), as [energy][total, up, down][component].</summary>
    private double[] Distribution(Calculation calculation)
    {
        var request = new PointRequest(Calculation.BandFormulas);
        int velocity = request.Vector(BandQuantity.Velocity);
        int spin = spinAxis is null ? -1 : request.Vector(BandQuantity.Spin);
        var points = spinAxis is null
            ? calculation.Irreducible(mesh, Quantity.OhmicConductivitySurface)
            : calculation.Whole(mesh, "spin_decomp");
        double factor = relaxationTime / calculation.Volume;
        double[] sums = calculation.Sum("boltzwann", request, points, 6L * Parts * bins.Energies.Count, (row, sums) =>
        {
            Span<double> parts = stackalloc double[Parts], values = stackalloc double[6 * Parts];
            for (int n = 0; n < row.Energies.Length; n++)
            {
                var v = row.Vector(velocity, n);
                EnergyBins.SplitBySpin(
                    factor * row.Weight, spinAxis?.Dot(row.Vector(spin, n)) ?? 0, electronsPerState, parts);
                for (int part = 0; part < parts.Length; part++)
                    for (int c = 0; c < 6; c++)
                        values[6 * part + c] = parts[part] * v[Components[c].A] * v[Components[c].B];
                bins.Add(row.Energies[n] + (shifts?[n] ?? 0), 0, values, sums);
            }
        });
        if (points.Group.Order == 1)
            return sums;
        double[] tensors = [.. sums.Chunk(6).SelectMany(values => Tensor(values, 0).ToRowMajorArray())];
        points.Symmetrize(tensors, TensorType.Even(2));
        return [.. tensors.Chunk(9).SelectMany(tensor => Components.Select(pair => tensor[3 * pair.A + pair.B]))];
    }

    private void WriteCoefficients(Calculation calculation, Report report, double[] distribution)
    {
        var rows = new double[potentials.Count * temperatures.Count][];
        (double Mu, double T) Place(int row) =>
            (potentials[row / temperatures.Count], temperatures[row % temperatures.Count]);
        new Foundation.ParallelLoop(calculation.Hardware.Threads, calculation.Cancellation).For(
            rows.Length, 1e5, i => rows[i] = Coefficients(distribution, Place(i).Mu, Place(i).T));

        void Write(string name, Range columns, string names, params string[] remarks) => report.Write(
            $"_{name}.dat",
            remarks.Select(remark => $"# {remark}").Prepend(Origin).Append($"# Mu(eV) Temp(K) {names}")
                .Concat(rows.Select((row, i) => Fortran.RowG([Place(i).Mu, Place(i).T, .. row[columns]]))));
        Write("elcond", ..6, Names("ElCond"), "The electrical conductivity, in S/m.");
        Write("sigmas", 6..12, Names("(Sigma*S)"), "The conductivity times minus the Seebeck tensor, in A/(m K).");
        Write(
            "seebeck", 18.., string.Join(' ', TensorType.Even(2).Labels.Select(label => $"Seebeck_{label}")),
            "The Seebeck tensor, in V/K.");
        Write(
            "kappa", 12..18, Names("Kappa"), "The tensor K, in W/(m K): the thermal conductivity at zero field.",
            "That at zero current is K - T S sigma S,", "with the tensors of the other files.");

        if (rows.Count(row => row[18..].All(value => value == 0)) is > 0 and int count)
        {
            string warning = $"The conductivity cannot be inverted at {count} pairs of mu and T, where the Seebeck "
                + "tensor is written as zero. A sheet needs boltz_2d_dir.";
            calculation.Terminal.Warn(warning);
            report.Log("", $" WARNING! {warning}");
        }
    }

    /// <summary>The moments 0, 1 and 2 of (E − μ) in SI units, the last two over T, and the Seebeck tensor.</summary>
    private double[] Coefficients(double[] distribution, double μ, double temperature)
    {
        const double Unit = Constants.Conductivity * Constants.Drift;
        double kT = Constants.Boltzmann * temperature;
        var moments = new double[18];
        var (first, end) = bins.Energies.IndicesBetween(μ - CutOff * kT, μ + CutOff * kT);
        for (int i = first; i < end; i++)
        {
            double above = bins.Energies[i] - μ;
            double weight = Unit * bins.Energies.Spacing / (kT * (2 + 2 * Math.Cosh(above / kT)));
            for (int c = 0; c < 6; c++)
            {
                double value = weight * distribution[6 * Parts * i + c];
                moments[c] += value;
                moments[6 + c] += value * above / temperature;
                moments[12 + c] += value * above * above / temperature;
            }
        }

        int[] open = [.. Enumerable.Range(0, 3).Where(axis => axis != closedAxis)];
        var projector = Matrix<double>.Build.Dense(3, open.Length, (axis, i) => open[i] == axis ? 1 : 0);
        var σ = projector.Transpose() * Tensor(moments, 0) * projector;
        double[] seebeck = (-projector * σ.Inverse() * projector.Transpose() * Tensor(moments, 6)).ToRowMajorArray();
        return [.. moments, .. seebeck.All(double.IsFinite) ? seebeck : new double[9]];
    }
}
