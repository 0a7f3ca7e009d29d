using WannierBerri.Foundation;
using WannierBerri.Integration.Checkpoints;
using WannierBerri.Integration.FermiLevel;
using WannierBerri.Integration.Mesh;
using WannierBerri.Integration.Tolerance;
using static System.FormattableString;

namespace WannierBerri.Integration;

/// <summary>One call of <see cref="ZoneIntegration.Integrate"/>, from the checks to the result.</summary>
internal sealed class IntegrationRun : IDisposable
{
    private readonly IntegrationOptions options;
    private readonly CancellationToken cancellation;
    private readonly RunControl control;
    private readonly IntegrationProblem problem;
    private readonly Checkpointer checkpointer;
    private readonly Sweeper sweeper;
    private readonly FermiSearch search;
    private readonly IIntegrationMethod method;
    private readonly RunMemory memory;
    private readonly WarningSink warnings;

    public IntegrationRun(
        WannierModel model, IntegrationOptions options, IProgress<IntegrationProgress>? progress,
        CancellationToken cancellation)
    {
        OptionCheck.Require(model, options);
        (this.options, this.cancellation) = (options, cancellation);
        control = new(options, progress, cancellation);
        control.Begin("preparation");
        control.Report(0, 0);
        warnings = control.Warnings;
        warnings.Add(model.Warnings);
        problem = warnings.Watch(() => model.Warnings, () => new IntegrationProblem(model, options, cancellation));
        warnings.Add(problem.Symmetry.Warnings);
        checkpointer = new(options.Checkpoint, options.Clock, warnings);
        memory = new(options.Compute);
        sweeper = new(memory, control, checkpointer);
        search = new(problem, sweeper, control, cancellation);
        method = problem.Mesh is null
            ? new ToleranceIntegration(problem, sweeper, control, cancellation)
            : new MeshIntegration(problem, sweeper, control);
    }

    /// <summary>
    /// Whether the electrons are counted along with the quantities, to find their level in the range.
    /// </summary>
    private bool CountsElectrons => problem.Quantities.Contains(Quantity.CumulativeDos)
        || options is { Electrons: not null, FermiLevels: not null };

    public IntegrationResult Execute()
    {
        // This reports a missing file or back end before the search for a Fermi level, and before a checkpoint is
        // touched.
        var integrand = warnings.Watch(
            () => problem.Model.Warnings,
            () => IntegrandAt(options.FermiLevels ?? EnergyRange.At(0), options.FurtherLevels));
        memory.Reserve(problem.Model, integrand, method);
        warnings.Add(RequestWarnings.OfOptions(problem, integrand.Options));
        warnings.Add(Grids.ValenceGapCheck.Warnings(problem.Model, options.Formulas, options.Compute, cancellation));
        warnings.Add(SmearedGapCheck.Warnings(problem, cancellation));
        if (options.FermiLevels is not null)
            warnings.Add(RequestWarnings.OfLevels(problem, integrand.Options, cancellation));
        sweeper.Describe(integrand, method.Axes);
        bool resumed = checkpointer.Open(problem, [sweeper, search, method]);
        MethodResult outcome;
        try
        {
            if (options.FermiLevels is null)
            {
                double[] levels = search.Find(options.Electrons!.Value);
                integrand = IntegrandAt(EnergyRange.At(levels[0]), levels.Length > 1 ? levels[1..] : null);
                problem.FermiSearchError = search.Error;
                warnings.Add(search.Warnings());
                warnings.Add(RequestWarnings.OfLevels(problem, integrand.Options, cancellation));
            }
            outcome = method.Run(integrand);
        }
        catch (OperationCanceledException) when (sweeper.KPoints > 0)
        {
            checkpointer.SaveCancelled();
            throw;
        }
        checkpointer.SaveOrWarn(outcome.IsFinished);
        if (outcome.FermiLevels?.Select(at => at.Level).ToArray() is [var first, .. var further])
        {
            sweeper.CloseBackends();
            integrand = IntegrandAt(EnergyRange.At(first), further.Length > 0 ? further : null);
        }
        return Result(integrand, outcome, resumed);
    }

    public void Dispose() => sweeper.Dispose();

    private Integrand IntegrandAt(EnergyRange levels, double[]? furtherLevels) => new(
        problem.Model,
        CountsElectrons ? [.. problem.Quantities, Quantity.CumulativeDos] : problem.Quantities,
        problem.Options.ForWorkload(levels) with { FurtherLevels = furtherLevels },
        problem.Symmetry.Group,
        cancellation);

    private IntegrationResult Result(Integrand integrand, MethodResult outcome, bool resumed)
    {
        foreach (var quantity in integrand.Derive(outcome.Values))
            warnings.Add($"{quantity} is written as 0 where {quantity.Derivation!.WhyUndefined}.");
        var rounding = RoundingCheck.Of(integrand, problem.Quantities, outcome.Values);
        outcome = rounding?.IncludeIn(outcome) ?? outcome;
        warnings.Add(rounding?.Warnings(options.Tolerance, outcome) ?? []);
        foreach (var (_, values) in outcome.History)
            integrand.Derive(values);
        IReadOnlyList<Curve> Curves(int t, double[] values, double[]? errors = null, double[]? rough = null) =>
            [.. problem.Quantities.Select(quantity => integrand.CurveOf(quantity, values, errors, t, rough))];
        var scans = integrand.Options.ByTemperature();
        var fillings = scans.Select((_, t) =>
            CountsElectrons ? integrand.CurveOf(Quantity.CumulativeDos, outcome.Values, outcome.Errors, t) : null)
                .ToList();
        List<(double? Level, double? Error)> levels = [.. scans.Select((scan, t) => options switch
        {
            { FermiLevels: null } => (scan.FermiLevels.Min, outcome.FermiLevels?[t].Error ?? search.Error),
            { Electrons: { } electrons } => FermiLevelIn(fillings[t]!, electrons, scan.Temperature),
            _ => default((double?, double?)),
        })];
        var backend = sweeper.Describe(integrand, method.Axes);
        sweeper.TakeWarnings();

        // The search for the symmetry of a vanishing quantity may have read further files.
        warnings.Add(problem.Model.Warnings);
        var curves = scans.Select((_, t) => Curves(t, outcome.Values, outcome.Errors, outcome.RoughErrors)).ToList();

        // The lowest temperature converges last.
        string[] disagreements = [.. FormComparison.Disagreements(curves[0])];
        warnings.Add(problem.HasCoarseMesh ? [] : disagreements);
        var layout = outcome.Layout;
        bool hasCells = layout?.CellCount > 1 || problem.GivenBox is not null || options.RefinementSteps > 0;
        IntegrationResult At(int t, IReadOnlyList<IntegrationResult>? all) => new()
        {
            ByTemperature = all!,
            Options = options with { Temperature = scans[t].Temperature, Temperatures = null },
            Curves = curves[t],
            Filling = fillings[t],
            FoundFor = options.FermiLevels is null ? options.Electrons : null,
            FermiLevel = levels[t].Level,
            FermiLevelError = levels[t].Error,
            Symmetry = problem.Symmetry.Group,
            Mesh = problem.Mesh,
            FftBox = hasCells ? layout?.Box : null,
            KPointsEvaluated = sweeper.KPoints,
            RelativeError = outcome.RelativeError,
            Rounding = rounding,
            Warnings = warnings.All,
            Notes =
            [
                .. problem.Quantities.Select(quantity => quantity.Remark).OfType<string>().Distinct(),
                .. problem.HasCoarseMesh ? disagreements : [],
            ],
            Backend = backend,
            Stages = control.Stages,
            RefinementHistory = [.. outcome.History.Select(entry => (entry.Step, Curves(t, entry.Values)))],
            Resumed = resumed,
        };
        return At(0, scans.Count > 1 ? [.. scans.Select((_, t) => At(t, all: null))] : null);
    }

    private (double? Level, double? Error) FermiLevelIn(Curve filling, double electrons, double temperature)
    {
        if (ElectronCount.LevelFor(filling, electrons) is not { } level)
        {
            warnings.Add(ElectronCount.OutOfRange(filling, electrons));
            return (null, null);
        }

        // A curve is smooth on the scale of k_B T. At zero temperature it can change much within 0.02 eV.
        double spacing = filling.FermiLevels.Spacing;
        if (spacing > Math.Max(0.021, Formulas.Constants.Boltzmann * temperature))
            warnings.Add(Invariant(
                $"The Fermi level and the values there are interpolated between levels {spacing:g3} eV apart. ")
                + "Give more levels, or only the electrons, to compute at the level itself.");
        return (level, ElectronCount.ErrorOf(filling, electrons, level));
    }
}
