using WannierBerri.Backends;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Models;
using WannierBerri.SymmetryAnalysis;
using WannierBerri.Tabulation;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>Evaluates the quantities of each band: on a grid, along a path, at listed points or at one.</summary>
public static class ModelTabulation
{
    /// <summary>
    /// The share of the progress that goes to the evaluation. The rest is for putting the rows in order.
    /// </summary>
    private const double EvaluationShare = 0.9;
    private const long MostBytesInMemory = 256 << 20;

    /// <summary>Tabulates quantities of each band.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">What to tabulate, and where.</param>
    /// <param name="progress">Takes the fraction that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">
    /// An option cannot be used, or a file that a quantity needs is missing.
    /// </exception>
    public static BandTable Tabulate(
        this WannierModel model, TabulationOptions options, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var (firstBand, bandCount) = Check(model, options);
        var warnings = new WarningSink(options.OnWarning);
        warnings.Add(model.Warnings);
        var symmetry = warnings.Watch(() => model.Warnings, () => SymmetryOf(model, options, cancellation));
        warnings.Add(symmetry.Warnings);
        var zone = new BrillouinZone(model, symmetry.Group);
        var mesh = options.Grid is null ? (MeshSize?)null : MeshOf(options.Grid, zone, model);
        var path = options.Path?.Sample(model.Lattice);
        TablePoints points = mesh is { } size
            ? new MeshPoints(size, zone, symmetry.IsObeyed)
            : new ListedPoints(path?.Points ?? options.KPoints!);

        bool withOccupied = options.FermiLevel is not null
            && (mesh is not { } sides
                || sides[sides.Axes.First] == 1 && options.Quantities.Contains(BandQuantity.BerryCurvature));
        if (withOccupied && !options.Quantities.Contains(BandQuantity.BerryCurvature) && !model.HasBerryCurvature)
        {
            withOccupied = false;
            warnings.Add("The Berry curvature of the filled bands is left out, since it needs the seed's .mmn.");
        }
        var layout = new TableLayout(options.Quantities, firstBand, bandCount, withOccupied, symmetry.Group);
        long spare = SpareMemory(options.Compute, points.Count, layout);
        var workload = warnings.Watch(
            () => model.Warnings, () => TableBuilder.Workload(model, layout, options.Formulas, cancellation));
        warnings.Add(TableRequestWarnings.Of(model, options, withOccupied, cancellation));
        long inMemory = Math.Min(spare / 4, MostBytesInMemory);
        long bytes = (long)sizeof(double) * layout.Columns * points.Count;
        var compute = options.Compute.MemoryBytes is null
            ? options.Compute
            : options.Compute with { MemoryBytes = spare - (bytes <= inMemory ? bytes : 0) };
        using var backend = BackendSelector.Open(workload, compute, points.Axes);
        warnings.Add(backend.Report.Warnings);
        int[] rows = points.RowsToEvaluate(cancellation);
        var columns = ColumnStore.Create(layout.Columns, points.Count, inMemory, options.ScratchFolder);
        try
        {
            var builder = new TableBuilder(columns, layout, points, rows);
            builder.Evaluate(backend, workload, model.FunctionCount, options.FermiLevel, done =>
            {
                warnings.Add(backend.Report.Warnings);
                progress?.Report(EvaluationShare * done);
            }, cancellation);
            warnings.Add(backend.Report.Warnings);
            builder.Arrange(
                symmetry.Group.Order > 1, done => progress?.Report(EvaluationShare + (1 - EvaluationShare) * done),
                cancellation);
            progress?.Report(1);
        }
        catch
        {
            columns.Dispose();
            throw;
        }
        return new(columns, layout, points, model.Lattice, options)
        {
            Mesh = mesh,
            Distances = path?.Distances ?? [],
            Corners = path?.Corners ?? [],
            Symmetry = symmetry.Group,
            KPointsEvaluated = rows.Length,
            Backend = backend.Report,
            Warnings = warnings.All,
        };
    }

    /// <summary>
    /// A quantity at one k-point, as [band][component] in the quantity's unit. For many points, tabulate a list.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="quantity">The quantity.</param>
    /// <param name="k">The k-point, in reduced coordinates.</param>
    /// <exception cref="InputException">
    /// The k-point is not finite, or a file that the quantity needs is missing.
    /// </exception>
    public static double[][] Evaluate(this WannierModel model, BandQuantity quantity, ReducedVector k)
    {
        using var table = model.Tabulate(
            new() { Quantities = [quantity], KPoints = [k], Compute = new() { Backend = Backend.Cpu, Threads = 1 } });
        return [.. Enumerable.Range(0, table.BandCount).Select(band => table.At(quantity, 0, band))];
    }

    /// <summary>
    /// The mesh of a table. On a sheet, three equal sizes give one point across it. Unequal sizes are kept as given,
    /// unless hoppings cross the sheet.
    /// </summary>
    private static MeshSize MeshOf(KGrid grid, BrillouinZone zone, WannierModel model)
    {
        if (grid.IsShifted)
            throw new InputException("A table needs a mesh that holds Γ. Only an integral takes a shifted one.");
        var mesh = grid.Resolve(zone).Mesh;
        return grid.Size is { } exact && exact != new MeshSize(exact.N1, exact.N1, exact.N1)
            && model.SheetAxis is int across && SheetRecognition.IsDecoupled(model.Data, across) ? exact : mesh;
    }

    private static ResolvedSymmetry SymmetryOf(
        WannierModel model, TabulationOptions options, CancellationToken cancellation)
    {
        if (options.Grid is null)
            return new(PointGroup.None, IsObeyed: true, []);
        var request = new SymmetryRequest(options.Symmetry, options.ForceSymmetry, options.SymmetryTolerance)
        {
            Mesh = options.Grid.Size,
            Formulas = options.Formulas,
            Compute = options.Compute,
        };
        return SymmetryCheck.Resolve(model, request, options.Quantities, cancellation);
    }

    private static (int FirstBand, int BandCount) Check(WannierModel model, TabulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Quantities?.Contains(null) != false || options.Symmetry is null || options.Compute is null)
            throw new InputException("The quantities, the symmetry and the compute options of a table cannot be null.");
        if (options.Places != 1)
            throw new InputException("A table needs exactly one of a grid, a path and a list of k-points.");
        if (options.FermiLevel is { } level && !double.IsFinite(level))
            throw new InputException(Invariant($"The Fermi level {level} cannot be used: give a number of eV."));
        int bands = model.FunctionCount, first = options.Bands.Start.GetOffset(bands),
            end = options.Bands.End.GetOffset(bands);
        return first >= 0 && first < end && end <= bands
            ? (first, end - first)
            : throw new InputException(
                Invariant($"The bands {first} to {end - 1} cannot be used: ")
                + Invariant($"this model has the bands 0 to {bands - 1}."));
    }

    private static long SpareMemory(ComputeOptions compute, int points, TableLayout layout)
    {
        long allowed = Math.Min(compute.MemoryBytes ?? long.MaxValue, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        long needed = (long)points * TableBuilder.BytesPerPoint(layout);
        return needed <= allowed
            ? allowed - needed
            : throw new InputException(
                $"A table of {points} points needs {(needed >> 20) + 1} MB of memory, and {allowed >> 20} MB are "
                + "allowed. Use a smaller grid, or allow more memory.");
    }
}
