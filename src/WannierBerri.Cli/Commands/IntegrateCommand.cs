using System.CommandLine;
using WannierBerri.Cli.Arguments;
using WannierBerri.Cli.Output;
using WannierBerri.Cli.Plots;
using WannierBerri.Integration;

namespace WannierBerri.Cli.Commands;

/// <summary>wberri integrate: integrals over the Brillouin zone.</summary>
internal sealed class IntegrateCommand : Subcommand
{
    private const string CheckpointFile = "checkpoint.wbc";

    private readonly ModelFlags system = new();
    private readonly MeshFlags mesh = new();
    private readonly FormulaFlags formulas = new();
    private readonly ComputeFlags compute = new();
    private readonly OutputFlags output = new();

    private readonly Flag<IReadOnlyList<Quantity>> quantities = new("--quantities", "LIST",
        text => ValueSyntax.List(text, Quantity.Parse),
        "What to compute, with commas between the names. See the list below.")
    { Required = true };

    private readonly Flag<EnergyRange> levels = new("--efermi", "MIN:MAX:COUNT", ValueSyntax.Energies,
        "The Fermi levels in eV, with both ends included, or one level.");

    private readonly Flag<double?> electrons = new("--electrons", "N", text => ValueSyntax.NotNegative(text),
        "Report the Fermi level at which the model's bands hold N electrons in a cell, and every quantity there.");

    private readonly Flag<IReadOnlyList<double>> temperatures = new("--temperature", "K", ReadTemperatures,
        "The temperature, or several that share one pass, as in 100,200,300 or MIN:MAX:COUNT.", "0");

    private readonly Flag<Broadening> smearing = new("--smearing", "SHAPE:eV", Broadening.Parse,
        "In place of a temperature: gaussian, mp1 to mp10, cold or fermi-dirac, as in cold:0.1. With :adaptive after "
        + "it, each band gets a width of its own, up to this one.");

    private readonly Flag<double> relaxationTime = new("--relaxation-time", "fs", ValueSyntax.Positive,
        "The relaxation time of every quantity that has one.", "1");

    private readonly Flag<EnergyRange> frequencies = new("--omega", "MIN:MAX:COUNT", ValueSyntax.Energies,
        "The photon energies of spectra, in eV.");

    private readonly Flag<Broadening> broadening = new("--broadening", "SHAPE:eV", Broadening.Parse,
        "For spectra: lorentzian:WIDTH, or any shape of --smearing, also with :adaptive. shc takes only the width, 0 "
        + "by default.");

    private readonly Flag<int> refine = new("--refine", "N", text => ValueSyntax.Count(text, 0),
        "Steps of adaptive refinement of the mesh.", "0");

    private readonly Flag<double?> tolerance = new("--tolerance", "X", text => ValueSyntax.Positive(text),
        "In place of a mesh: work until the 95% error bars are below X times each quantity's largest value.");

    private readonly Flag<TimeSpan?> maxTime = new("--max-time", "TIME", text => ValueSyntax.Duration(text),
        "In place of a mesh: stop after this long, with the error bars reached. Seconds, or as in 90m, 2h, 11:30:00.");

    private readonly Flag<TimeSpan> interval = new("--checkpoint-every", "TIME", ValueSyntax.Duration,
        "The time between checkpoints. Ctrl-C and the signals of batch systems also save one.", "300");

    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Go on from the checkpoint in --out, or start afresh if there is none.",
    };

    public IntegrateCommand()
        : base("integrate", "Integrate quantities over the Brillouin zone, against the Fermi level.")
    {
        Add(system.Source);
        AddAll(
        [
            quantities, levels, electrons, temperatures, smearing, relaxationTime, frequencies, broadening, tolerance,
            maxTime, refine, .. mesh.OfIntegrals, .. mesh.All, .. formulas.All, .. output.All, resume, interval,
            .. system.All, .. compute.All, compute.Precision,
        ]);
    }

    public override string MoreHelp => $"""
        Quantities:
        {QuantityList.Integrals}

        {ModelFlags.FilesNote}

        Examples:
          wberri integrate Fe_tb.dat.gz --quantities ahc,cumdos --efermi 12:13:1001 --length 100 \
              --symmetry auto --out iron
          wberri integrate Fe_tb.dat.gz --quantities ahc --electrons 8 --temperature 300 \
              --tolerance 0.05 --symmetry auto
        """;

    public override void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var options = ReadOptions(parsed, terminal);
        if (terminal.Host is { WantsFiles: false } host)
        {
            var inMemory = Integrate(host.Model, options with { Checkpoint = null }, terminal, cancellation);
            foreach (var one in inMemory.ByTemperature)
                host.Take(one);
            return;
        }
        var format = output.PlotFormat(parsed);
        using var results = new ResultFolder(output.Folder(parsed), terminal);
        var folder = results.Folder;
        string[] tables = [.. options.Quantities.Select(CurveFiles.TableName)];
        folder.Reserve([RunRecord.FileName, .. tables]);
        var record = StartRecord(parsed);
        var model = record.Time("load", () => system.Load(parsed, options.Compute, terminal, cancellation));
        var result = Integrate(model, options, terminal, cancellation);

        foreach (var one in result.ByTemperature)
            terminal.Host?.Take(one);
        record.Describe(result);
        record.Note(results.MakeWayFor(tables, areTables: false));
        // The work is done, so a signal does not stop the tables from being written.
        record.Time("write", () => result.Save(folder.Path, CancellationToken.None));
        record.Describe(model, system.Path(parsed));
        record.Write(folder.Path);
        foreach (string note in result.Notes)
            terminal.Note(note);
        new IntegralSummary(model, options, result).Print(terminal, record.Elapsed);
        terminal.Print($"The results are in {folder.Path}.");

        var pictures = new Pictures(folder, output.WithPlots(parsed), format, terminal);
        record.Time("plots", () => pictures.Draw(CurvePlots.Of(result, model), cancellation));
        record.Write(folder.Path);
        new SpinChannelRuns(terminal, folder.Path, (spin, alone) => Integrate(spin, alone, terminal, cancellation))
            .Follow(model, options, result);
        record.Note(results.NoteEarlierResults(tables));
        record.Write(folder.Path);
        if (options.Symmetry == PointGroup.None)
            SymmetryHint.Give(model, result.KPointsEvaluated, options.Compute, terminal, cancellation);
    }

    private static IntegrationResult Integrate(
        WannierModel model, IntegrationOptions options, Terminal terminal, CancellationToken cancellation)
    {
        using var display = new ProgressDisplay(terminal, TimeProvider.System);
        var progress = new SynchronousProgress<IntegrationProgress>(state =>
            display.Show(state.Stage, state.Fraction, state.RelativeError is { } error ? $", error {error:G2}" : ""));
        try
        {
            return model.Integrate(options, progress, cancellation);
        }
        catch (OperationCanceledException stop) when (File.Exists(options.Checkpoint?.Path))
        {
            throw new InterruptedException(
                $"Stopped by a signal. To go on from {options.Checkpoint.Path}, run the same command with --resume.",
                stop);
        }
    }

    private static IReadOnlyList<double> ReadTemperatures(string text)
    {
        try
        {
            if (!text.Contains(':'))
                return ValueSyntax.List(text, ValueSyntax.NotNegative);
            var range = ValueSyntax.Energies(text);
            return [.. Enumerable.Range(0, range.Count).Select(i => Math.Round(range[i], 9))];
        }
        catch (Exception error) when (error is FormatException or InputException)
        {
            throw new FormatException(
                "a number that is 0 or more, a list such as 100,200,300, or MIN:MAX:COUNT", error);
        }
    }

    private IntegrationOptions ReadOptions(ParseResult parsed, Terminal terminal)
    {
        var symmetry = mesh.Symmetry(parsed);
        var options = new IntegrationOptions
        {
            Quantities = quantities.Read(parsed)!,
            FermiLevels = levels.Read(parsed),
            Electrons = electrons.Read(parsed),
            Temperatures = temperatures.Read(parsed),
            Smearing = smearing.Read(parsed),
            Frequencies = frequencies.Read(parsed),
            Broadening = broadening.Read(parsed),
            Formulas = formulas.Read(parsed) with { RelaxationTime = relaxationTime.Read(parsed) },
            Grid = mesh.IntegralGrid(parsed),
            Tetrahedra = mesh.Tetrahedra(parsed),
            RefinementSteps = refine.Read(parsed),
            Tolerance = tolerance.Read(parsed),
            MaxTime = maxTime.Read(parsed),
            Symmetry = symmetry.Group,
            ForceSymmetry = symmetry.Force,
            SymmetryTolerance = symmetry.Tolerance,
            Checkpoint = new(Path.Combine(output.Folder(parsed), CheckpointFile))
            {
                Interval = interval.Read(parsed),
                Resume = parsed.GetValue(resume),
            },
            Compute = compute.Read(parsed) with { Cluster = terminal.Cluster },
            Precision = compute.Precision.Read(parsed),
            OnWarning = terminal.Warn,
            KeepsEveryStep = terminal.Host?.WantsEveryStep == true,
        };
        return MissingFlag(options) is { } fault ? throw new InputException(fault) : options;
    }

    /// <summary>
    /// Says which flag is missing, if any. The library refuses such options too, but only after the model is loaded.
    /// </summary>
    private static string? MissingFlag(IntegrationOptions options) => options switch
    {
        { FermiLevels: null, Electrons: null } =>
            "Give the Fermi levels with --efermi, as in 12:13:1001, or give --electrons.",
        { Grid: null, Tolerance: null, MaxTime: null } =>
            "Give a mesh with --grid or --length, or an accuracy with --tolerance, as in --tolerance 0.05.",
        { Frequencies: null } or { Broadening: null }
            when options.Quantities.FirstOrDefault(q => q.IsSpectrum) is { } spectrum =>
            $"{spectrum.Name} needs --omega and --broadening, as in --omega 0:5:501 --broadening gaussian:0.1.",
        _ => null,
    };
}
