using System.CommandLine;
using WannierBerri.Cli.Arguments;
using WannierBerri.Cli.Output;
using WannierBerri.Cli.Plots;
using WannierBerri.Integration;
using WannierBerri.Tabulation;

namespace WannierBerri.Cli.Commands;

/// <summary>wberri tabulate: quantities of each band on a grid, along a path or at listed points.</summary>
internal sealed class TabulateCommand : Subcommand
{
    private readonly ModelFlags system = new();
    private readonly KPointFlags places = new();
    private readonly MeshFlags mesh = new();
    private readonly FormulaFlags formulas = new();
    private readonly ComputeFlags compute = new();
    private readonly OutputFlags output = new();
    private readonly BandViewFlags bandView = new();

    private readonly Flag<IReadOnlyList<BandQuantity>> quantities = new("--quantities", "LIST",
        text => ValueSyntax.List(text, BandQuantity.Parse), "What to tabulate. See the list below.", "energy");

    private readonly Flag<Range?> bands = new("--bands", "FIRST-LAST", text => ValueSyntax.Bands(text),
        "The bands, counted from 0, with both ends included. By default all.");

    private readonly Flag<double?> level = new("--efermi", "eV", text => ValueSyntax.Number(text),
        "The zero of FermiSurfer's energies. A path, list or plane also gets the Berry curvature of the bands "
        + "below it.");

    public TabulateCommand()
        : base("tabulate", "Tabulate quantities of each band: on a grid, along a path, or at listed points.")
    {
        Add(system.Source);
        AddAll([quantities, .. places.All, bands, level, .. mesh.All, .. formulas.All, .. output.All,
            .. bandView.All, .. system.All, .. compute.All]);
    }

    public override string MoreHelp => $"""
        Quantities:
        {QuantityList.Tables}

        {ModelFlags.FilesNote}

        Examples:
          wberri tabulate Fe_tb.dat.gz --quantities berry --path auto --efermi 12.64 --plot-window -1:1
          wberri tabulate Fe_tb.dat.gz --quantities berry --plane 0,1,0 --efermi 12.64 --plot-format pdf
          wberri tabulate Fe_tb.dat.gz --quantities berry --grid 40 --bands 4-9 --efermi 12.64 \
              --symmetry auto --out surface
        """;

    public override void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = ReadOptions(parsed, terminal);
        if (terminal.Host is { WantsFiles: false } host)
        {
            using var bar = new ProgressDisplay(terminal, TimeProvider.System);
            var progress = new SynchronousProgress<double>(done => bar.Show("table", done));
            host.Take(host.Model.Tabulate(places.AddTo(options, host.Model, parsed), progress, cancellation));
            return;
        }
        var format = output.PlotFormat(parsed);
        var view = bandView.Read(parsed, options, isPath: places.HasPath(parsed));
        using var results = new ResultFolder(output.Folder(parsed), terminal);
        var folder = results.Folder;
        folder.Reserve([RunRecord.FileName, .. options.Quantities.Select(quantity => $"{quantity.FileName}.dat")]);
        var record = StartRecord(parsed);
        var model = record.Time("load", () => system.Load(parsed, options.Compute, terminal, cancellation));
        options = places.AddTo(options, model, parsed);
        using var display = new ProgressDisplay(terminal, TimeProvider.System);
        var table = record.Time("tabulate", () => ModelTabulation.Tabulate(
            model, options with { ScratchFolder = folder.Path },
            new SynchronousProgress<double>(done => display.Show("table", done)),
            cancellation));

        using var owned = terminal.Host is null ? table : null;
        terminal.Host?.Take(table);
        var files = new TableFiles(table);
        record.Note(results.MakeWayFor(files.Names, areTables: true));
        record.Time("write", () => files.Write(folder.Path, done => display.Show("writing", done), cancellation));
        record.DescribeWork(table.Mesh, table.Symmetry, table.KPointsEvaluated, table.Backend, table.Warnings);
        record.Describe(model, system.Path(parsed));
        record.Write(folder.Path);
        Summarise(table, places.DescribeSpecialPoints(table, model, parsed), record.Elapsed, terminal);
        terminal.Print($"The results are in {folder.Path}: {string.Join(", ", files.Names)}.");

        var pictures = new Pictures(folder, output.WithPlots(parsed), format, terminal);
        var drawings = options.Path is null
            ? FermiSurfacePlots.Of(table, view)
                ?? PlanePlots.Of(table, (IMapPlane?)places.Section(model, parsed) ?? MeshPlane.Of(table), view)
            : PathPlots.Of(table, view);
        record.Time("plots", () => pictures.Draw(drawings, cancellation));
        record.Note(results.NoteEarlierResults(files.Names));
        record.Write(folder.Path);
        if (options.Grid is not null && options.Symmetry == PointGroup.None)
            SymmetryHint.Give(model, table.KPointsEvaluated, options.Compute, terminal, cancellation);
    }

    private static void Summarise(BandTable table, string? specialPoints, TimeSpan time, Terminal terminal)
    {
        string where = table.Mesh is { } size ? $"on the mesh {size}"
            : table.Corners.Count > 0
                ? $"along {string.Join(' ', table.Corners.Select(corner => corner.Label))}".TrimEnd()
            : "of the list";
        terminal.Print($"table     bands {table.FirstBand} to {table.FirstBand + table.BandCount - 1} "
            + $"at {table.KPoints.Count:N0} k-points {where}");
        if (specialPoints is not null)
            terminal.Print($"points    {specialPoints}");
        if (table.Mesh is not null)
            terminal.Print($"symmetry  {TextFormat.Group(table.Symmetry)}");
        terminal.Print($"work      {TextFormat.Work(table.KPointsEvaluated, table.Backend, time)}");
    }

    private TabulationOptions ReadOptions(ParseResult parsed, Terminal terminal)
    {
        var symmetry = mesh.Symmetry(parsed);
        var grid = mesh.Grid(parsed);
        var (path, list) = places.Read(parsed, hasMesh: grid is not null);
        return new()
        {
            Quantities = quantities.Read(parsed)!,
            Formulas = formulas.Read(parsed),
            Grid = grid,
            Path = path,
            KPoints = list,
            Bands = bands.Read(parsed) ?? Range.All,
            FermiLevel = level.Read(parsed),
            Symmetry = symmetry.Group,
            ForceSymmetry = symmetry.Force,
            SymmetryTolerance = symmetry.Tolerance,
            Compute = compute.Read(parsed) with { Cluster = terminal.Cluster },
            OnWarning = terminal.Warn,
        };
    }
}
