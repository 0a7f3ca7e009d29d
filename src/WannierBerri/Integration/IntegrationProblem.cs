using WannierBerri.Grids;
using WannierBerri.Quantities;
using WannierBerri.SymmetryAnalysis;

namespace WannierBerri.Integration;

/// <summary>The options of a run, fitted to its model: the group, the zone and the mesh.</summary>
internal sealed class IntegrationProblem
{
    /// <exception cref="InputException">The symmetry or the mesh does not fit the model.</exception>
    public IntegrationProblem(WannierModel model, IntegrationOptions options, CancellationToken cancellation)
    {
        (Model, Options) = (model, options);
        Quantities = [.. options.Quantities.Distinct()];

        // The symmetry check would report this under the name of one of its probes.
        ScissorsCheck.Require(model, options.Formulas, Quantities.Select(quantity => quantity.Name));
        Symmetry = ResolveSymmetry(options.Symmetry, cancellation);
        Zone = new(model, Symmetry.Group);
        if (options.Grid?.Resolve(Zone) is var (mesh, box))
            (Mesh, GivenBox) = (mesh, box);
        if (options.HasAdaptiveWidth() && options.MeshSpacing is null)
        {
            // One point is exact along an axis that does not disperse, so its long step must not set the widths.
            var axes = Enumerable.Range(0, 3).Where(Zone.Disperses).DefaultIfEmpty();
            Options = options with { MeshSpacing = axes.Max(axis => Mesh!.Value.Step(model.Lattice, axis)) };
        }
    }

    public WannierModel Model { get; }

    public IntegrationOptions Options { get; }

    /// <summary>The quantities that the user wants, each once.</summary>
    public IReadOnlyList<Quantity> Quantities { get; }

    public ResolvedSymmetry Symmetry { get; }

    public BrillouinZone Zone { get; }

    /// <summary>
    /// The zone with the group that spares k-points. A model that breaks its group is sampled everywhere, and only its
    /// result is symmetrised: otherwise the result would depend on which point stands for an orbit.
    /// </summary>
    public BrillouinZone SampledZone => field ??= Symmetry.IsObeyed ? Zone : new(Model, PointGroup.None);

    /// <summary>
    /// Whether one K-cell stands for its orbit although the model breaks the group. Release 1.0.0 did so, and a run
    /// that it began must go on in the same way.
    /// </summary>
    public bool SkipsCellsOfBrokenGroup { get; set; }

    /// <summary>The error in eV of the Fermi level that the search found, once it has. Null on a given mesh.</summary>
    public double? FermiSearchError { get; set; }

    /// <summary>The mesh that the user gave, or null in work to a tolerance.</summary>
    public MeshSize? Mesh { get; }

    /// <summary>Whether the mesh is so small that nobody expects it to have converged, or needs a warning.</summary>
    public bool HasCoarseMesh => Mesh?.Count < 2000;

    /// <summary>The FFT box that the user gave, or null.</summary>
    public MeshSize? GivenBox { get; }

    public TaskSize TaskSize => TaskSize.For(Model.FunctionCount);

    /// <summary>The seed of the replicate with an index.</summary>
    public long SeedOf(int replicate) => ((long)Options.Seed << 32) + replicate;

    /// <summary>Takes a quick look at the bands, after any scissors shift.</summary>
    public BandSurvey Survey(CancellationToken cancellation) =>
        new(Model, Options.Formulas, Options.Compute, cancellation);

    /// <summary>Checks a declared group against the model, or finds the group for <see cref="PointGroup.Auto"/>.
    /// </summary>
    public ResolvedSymmetry ResolveSymmetry(PointGroup group, CancellationToken cancellation) => SymmetryCheck.Resolve(
        Model,
        new(group, Options.ForceSymmetry, Options.SymmetryTolerance)
        {
            Mesh = Options.Grid?.Size,
            Formulas = Options.Formulas,
            Compute = Options.Compute,
        },
        Quantities,
        cancellation);

    /// <summary>
    /// Cuts a mesh into K-cells, Tsirkin (2021), Eq. (13). A single cell is fastest, and is used unless the user or
    /// refinement needs more.
    /// </summary>
    public CellLayout Layout(MeshSize mesh, bool forRefinement = false)
    {
        if (!Symmetry.IsObeyed && SkipsCellsOfBrokenGroup)
            return new(Zone, mesh, GivenBox ?? CellLayout.ChooseBox(Zone, mesh, Model.RVectors), false, TaskSize);
        var box = GivenBox ?? (forRefinement ? CellLayout.ChooseBox(SampledZone, mesh, Model.RVectors) : mesh);
        return new(SampledZone, mesh, box, isObeyed: true, TaskSize, Options.Grid?.IsShifted ?? false);
    }
}
