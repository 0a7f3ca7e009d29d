namespace WannierBerri.Cli.Postw90;

/// <summary>
/// The module kslice: Fermi lines, and a sum over the occupied bands, on a parallelogram of k-points.
/// </summary>
internal sealed class KSliceModule : IModule
{
    private readonly PointRequest request;
    private readonly PlottedSea? sea;
    private readonly SlicePlane plane;
    private readonly bool withLines;
    private readonly CartesianVector? spinAxis;
    private readonly double level;

    public KSliceModule(Settings settings)
    {
        string[] tasks = settings.Tasks("kslice_task", "fermi_lines", ["fermi_lines", .. PlottedSea.Tasks]);
        (withLines, level, plane) = (tasks.Contains("fermi_lines"), settings.FermiLevel("kslice"), new(settings));
        request = new(tasks.Contains("shc") ? new SpinHallPairs(settings, mesh: null).Formulas : Calculation.Formulas);
        sea = tasks.Intersect(PlottedSea.Tasks).ToArray() switch
        {
            [] => null,
            [var task] => new(task, settings, request),
            _ => throw settings.Fault("kslice_task", "can name only one of curv, morb and shc"),
        };
        if (settings.Choice("kslice_fermi_lines_colour", "none", "spin") == "spin" && withLines)
            spinAxis = sea is null
                ? settings.SpinAxis
                : throw settings.Fault("kslice_fermi_lines_colour", $"must be none with the task {sea.Task}");
    }

    /// <summary>postw90.x keeps a spin that colours a line just inside ±1.</summary>
    public static double PlottedSpin(double spin) => Math.Clamp(spin, -1 + 1e-8, 1 - 1e-8);

    public void Run(Calculation calculation, Report report)
    {
        report.Begin("kslice");
        if (spinAxis is { } axis)
        {
            WriteSpins(calculation, report, axis);
            return;
        }

        int bands = calculation.Bands;
        double[][] table = calculation.Tabulate("kslice", request, plane.Points, bands + 3, (row, own) =>
        {
            row.Energies.CopyTo(own);
            sea?.Fill(row, own[bands..]);
        });
        double[] Column(int column) => Array.ConvertAll(table, own => own[column]);

        report.Write("-kslice-coord.dat", table.Select((_, i) => Place(i)).Append(" "));
        if (withLines)
            report.Write(
                "-kslice-bands.dat", table.SelectMany(own => own[..bands]).Select(x => Fortran.E(x)).Append(" "));
        var pictures = new SlicePictures(plane, withLines ? [.. Enumerable.Range(0, bands).Select(Column)] : [], level);
        if (sea is null)
        {
            for (int n = 0; n < bands; n++)
                report.Write($"-bnd_{n + 1:000}.dat", Column(n).Select((energy, i) => Place(i) + Fortran.E(energy))
                    .Chunk(plane.Steps1 + 1).SelectMany(line => line.Append(" ")).Append(" "));
            report.Draw("-kslice-fermi_lines", pictures.Lines);
            return;
        }

        report.Write(
            $"-kslice-{sea.Task}.dat", table.Select(own => Fortran.RowE(own[bands..][..sea.Components])).Append("  "));
        foreach (int c in Enumerable.Range(0, sea.Components))
        {
            string component = sea.Components > 1 ? $"{"xyz"[c]}" : "";
            report.Draw(
                $"-kslice-{sea.Task}_{component}".TrimEnd('_'), () => pictures.Map(sea, component, Column(bands + c)));
        }
    }

    private string Place(int point) => Fortran.RowE(plane.Place(point).X, plane.Place(point).Y);

    /// <summary>Lists the spin wherever a band is within one step of the mesh from the Fermi level.</summary>
    private void WriteSpins(Calculation calculation, Report report, CartesianVector axis)
    {
        int spin = request.Vector(BandQuantity.Spin), velocity = request.Vector(BandQuantity.Velocity);
        double[][] table = calculation.Tabulate("kslice", request, plane.Points, calculation.Bands, (row, own) =>
        {
            for (int n = 0; n < own.Length; n++)
            {
                double change = plane.Step * plane.Normal.Cross(row.Vector(velocity, n)).Length;
                bool isOnLine = Math.Abs(row.Energies[n] - level) < change;
                own[n] = isOnLine ? PlottedSpin(axis.Dot(row.Vector(spin, n))) : double.NaN;
            }
        });
        (int Point, double Spin)[] found =
            [.. table.SelectMany((own, i) => own.Where(double.IsFinite).Select(value => (i, value)))];
        report.Write("-kslice-fermi-spn.dat", found.Select(one => Place(one.Point) + Fortran.E(one.Spin)).Append(" "));
        report.Draw("-kslice-fermi_lines", () => new SlicePictures(plane, [], level).Spins(found));
    }
}
