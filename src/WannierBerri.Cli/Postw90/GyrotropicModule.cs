using WannierBerri.Formulas;

namespace WannierBerri.Cli.Postw90;

/// <summary>
/// The module gyrotropic: the tensors of Tsirkin, Aguado Puente and Souza, Phys. Rev. B 97, 035158 (2018), summed over
/// a box of the zone.
/// </summary>
internal sealed class GyrotropicModule : IModule
{
    private static readonly string[] AllTasks = ["-k", "-c", "-d0", "-dw", "-noa", "-dos"];

    private readonly MeshSize mesh;
    private readonly ReducedVector corner;
    private readonly ReducedVector[] edges;
    private readonly string[] tasks;
    private readonly bool withSpin;
    private readonly GyrotropicSums sums;

    public GyrotropicModule(Settings settings)
    {
        tasks = settings.Tasks("gyrotropic_task", "all", [.. AllTasks, "-spin", "all"]);
        if (tasks.Contains("all"))
            tasks = [.. tasks.Union(settings.IsOn("spinors") ? [.. AllTasks, "-spin"] : AllTasks)];
        if (!tasks.Intersect(AllTasks).Any())
            throw settings.Fault("gyrotropic_task", "has -spin alone, which only adds to -K and -NOA");
        withSpin = tasks.Contains("-spin") && (tasks.Contains("-k") || tasks.Contains("-noa"));
        if (withSpin && !settings.IsOn("spinors"))
            throw settings.Fault("gyrotropic_task", "has -spin, which needs spinors");
        if (tasks.Contains("-noa") && settings.Indices("gyrotropic_band_list")?.Length < settings.Bands)
            throw settings.Fault("gyrotropic_band_list", "is not supported with the task -NOA");

        mesh = settings.Mesh("gyrotropic");
        ReducedVector[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        edges = [.. axes.Select((axis, i) => settings.Vector($"gyrotropic_box_b{i + 1}") ?? axis)];
        corner = settings.Vector("gyrotropic_box_center") is { } centre
            ? ZonePoints.Combine(centre, new(-0.5, -0.5, -0.5), edges)
            : default;
        if (!(BoxVolume > 0))
            throw settings.Fault("gyrotropic_box_b3", "must span a right-handed box with _b1 and _b2");
        sums = new(
            settings, withSurface: tasks.Any(task => task is not ("-noa" or "-spin")),
            withFrequencies: tasks.Contains("-dw") || tasks.Contains("-noa"));
    }

    /// <summary>As a fraction of the zone.</summary>
    private double BoxVolume =>
        Array.ConvertAll(edges, edge => new CartesianVector(edge.X1, edge.X2, edge.X3)) is [var a, var b, var c]
            ? a.Dot(b.Cross(c))
            : 0;

    public void Run(Calculation calculation, Report report)
    {
        const double Moment = Constants.BohrMagneton / (Constants.Angstrom * Constants.Angstrom);

        // e/ε₀ in V Å, and ħ²/mₑ in eV Å².
        const double Field = Constants.Charge / Constants.Permittivity / Constants.Angstrom;
        const double Mass = 1 / Constants.OrbitalMoment;

        report.Begin("gyrotropic", mesh);
        var request = new PointRequest(Calculation.Formulas);
        List<GyrotropicTable> tables = [];
        void Add(string task, bool wanted, Func<GyrotropicTable> table)
        {
            if (wanted && tasks.Contains(task))
                tables.Add(table());
        }

        GyrotropicTable Surface(string name, string unit, double factor, BandQuantity vector) =>
            new(name, unit, factor, GyrotropicKind.Tensor, sums.OfSurface(request, vector));
        Add("-k", withSpin, () => Surface("K_spin", "Ampere", -Moment, BandQuantity.Spin));
        Add("-k", true, () => Surface("K_orb", "Ampere", Moment, BandQuantity.OrbitalMoment));
        Add("-d0", true, () => Surface("D", "dimensionless", 1, BandQuantity.BerryCurvature));
        Add("-dw", true, () => new("tildeD", "dimensionless", 1, GyrotropicKind.Spectrum, sums.OfDipole(request)));
        Add("-c", true, () => Surface(
            "C", "Ampere/cm", BerryModule.PerCentimetre * Constants.Conductivity / Math.Tau, BandQuantity.Velocity));
        Add("-noa", true, () => new("NOA_orb", "Ang", Field, GyrotropicKind.Activity, sums.OfActivity(request, false)));
        Add("-noa", withSpin, () => new(
            "NOA_spin", "Ang", Field * Mass, GyrotropicKind.Activity, sums.OfActivity(request, true)));
        Add("-dos", true, () => new("DOS", "eV^{-1}.Ang^{-3}", 1, GyrotropicKind.Scalar, sums.OfStates()));

        var (whole, volume) = (calculation.Whole(mesh, "gyrotropic"), BoxVolume);
        var box = whole with
        {
            At = index => (ZonePoints.Combine(corner, whole.At(index).K, edges), volume / mesh.Count),
        };
        long[] lengths = [.. tables.Select(table => table.Length(sums))];
        double[] totals = calculation.Sum("gyrotropic", request, box, lengths.Sum(), (row, own) =>
        {
            for (int i = 0; i < tables.Count; own = own[(int)lengths[i++]..])
                tables[i].Add(row, own);
        });
        foreach (var (i, table) in tables.Index())
            table.Write(report, sums, totals.AsSpan((int)lengths[..i].Sum(), (int)lengths[i]), calculation.Volume);
    }
}
