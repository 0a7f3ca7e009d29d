using WannierBerri.Formats;
using WannierBerri.Models;
using WannierBerri.Symmetrization;
using WannierBerri.Symmetry;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>Gives a model the symmetry of its crystal.</summary>
public static class ModelSymmetrization
{
    /// <summary>
    /// Averages every matrix and the centres over the magnetic space group. The atoms and the orbitals come from the
    /// .win or .nnkp, and the magnetic order from the Hamiltonian.
    /// </summary>
    /// <param name="model">The model, which does not change.</param>
    /// <param name="options">The file, the group and the tolerance.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">
    /// The projections are not known, the functions are not those orbitals, or a given operation is false.
    /// </exception>
    public static SymmetrizationResult Symmetrize(
        this WannierModel model, SymmetrizationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new();
        if (!(options.Tolerance > 0))
            throw new InputException("The tolerance of the symmetrisation must be above 0 eV.");
        var declared = options.Group.IsAuto ? null : options.Group;
        declared?.On(model.Lattice, model.SheetAxis);
        if (FindFiles(model, options.ProjectionsFile) is not { } files)
            return model.Data.Group is { } saved && (declared?.Operations.All(PointGroup.Parse(saved).Contains) ?? true)
                ? new(model, PointGroup.Parse(saved))
                : throw new InputException(
                    "Symmetrising needs the atoms and the projections, and no .win or .nnkp with the model's seed name "
                    + "lies beside it. Copy it there, or name it with --projections (ProjectionsFile in the library).");

        // The new R vectors must hold every matrix. In a seed, all matrices fill the same blocks as H, so the others
        // can be read later. In any other model they may reach further, and are needed now.
        if (model.Data.Scheme is null || model.Data.Source is IPureSpinSource)
            model.RequireAll("Symmetrising", cancellation);
        var (data, notes) = (model.Data, new List<string>());
        var context = data.Options.NewContext(cancellation);
        context.Memory.Reserve(data.Matrices.Values.Sum(matrix => matrix.Bytes), "The model");
        var input = new CrystalInput(data, files, context);
        var search = BestReading(data, input, Crystal(data, input, context.Warnings), notes, context);
        var actions = search.Find(declared, options.Force, input.IterationAdvice, context.Warnings);
        var group = MagneticGroupSearch.PointGroupOf(actions.Select(action => action.Operation));

        var symmetric = Average(data, search.Sites, actions, context) with { Atoms = input.Atoms, Group = $"{group}" };
        var (anywhere, onMesh) = BandCheck.Run(
            model, new(symmetric), group, input, options.Tolerance, context.Warnings, cancellation);
        if (!model.HasCentres)
            notes.Add(model.IsTightBinding
                ? $"There is no position matrix, so each function is a point at its site in {input.Path}."
                : $"The positions are measured from the centres, for which the sites in {input.Path} stand in.");
        symmetric = symmetric with
        {
            Notes = [.. data.Notes.Where(note => !note.Contains(MissingCentres.Phrase, StringComparison.Ordinal)),
                .. notes],
            Warnings = [.. data.Warnings.Union(context.Warnings)],
            Files = [.. data.Files.Union(context.OpenedFiles)],
        };
        return new(new(symmetric), group)
        {
            BandShift = anywhere,
            MeshBandShift = onMesh,
            CentreShift = model.HasCentres ? data.Centres.Zip(symmetric.Centres, (a, b) => (a - b).Length).Max() : 0,
        };
    }

    private static SeedFiles? FindFiles(WannierModel model, string? named)
    {
        if (named is not null)
            return File.Exists(named) && SeedFiles.EndingOf(named) is ".win" or ".nnkp"
                ? SeedFiles.Of(named)
                : throw new InputException($"{named}: the projections must come from a .win or .nnkp that exists.");
        return model.Files.Prepend(model.WinPath).OfType<string>().Select(SeedFiles.Of)
            .FirstOrDefault(files => files.Find(".win", ".nnkp") is not null);
    }

    /// <summary>The operations of the atoms.</summary>
    private static List<SpaceOperation> Crystal(ModelData data, CrystalInput input, List<string> warnings)
    {
        if (input.Atoms.Count == 0)
            warnings.Add(
                $"{input.Path} lists no atoms, so the sites of the projections stand in for them. If other atoms lower "
                + "the symmetry, list all in the .win, or give the generators with --symmetry.");
        var atoms = input.Atoms.Count == 0 ? input.SitesAsAtoms() : input.Atoms;
        for (int a = 0; a < atoms.Count; a++)
            for (int b = 0; b < a; b++)
                if (data.Lattice.Separation(atoms[a].Position, atoms[b].Position).Distance < Site.Tolerance)
                    throw new InputException(
                        Invariant($"{input.Path}: the atoms {b + 1} and {a + 1} lie in one place."));
        List<SpaceOperation> Within(double tolerance) => SpaceGroup.Of(data.Lattice, atoms, tolerance)
            .FindAll(operation => operation.Point.On(data.Lattice, data.SheetAxis) is not null);
        var (crystal, nearly) = (Within(SpaceGroup.Tolerance), Within(SpaceGroup.LooseTolerance));
        if (nearly.Count > crystal.Count)
            warnings.Add(
                Invariant($"The atoms have {crystal.Count} operations to {SpaceGroup.Tolerance} Å, which are used, ")
                + Invariant($"and {nearly.Count} to {SpaceGroup.LooseTolerance} Å. If the crystal has them all, give ")
                + $"the cell and the atoms in {input.Path} with more digits.");
        return crystal;
    }

    /// <summary>The search with the reading of the projections that fits the Hamiltonian best.</summary>
    private static MagneticGroupSearch BestReading(
        ModelData data, CrystalInput input, List<SpaceOperation> crystal, List<string> notes, ReadContext context)
    {
        (MagneticGroupSearch Search, string? Note)? best = null;
        foreach (var (sites, note) in input.Readings())
        {
            // The usual readings come first, and a later one must fit clearly better.
            var search = new MagneticGroupSearch(data, sites, crystal, context);
            if (best is null || search.Misfit <= 0.7 * best.Value.Search.Misfit)
                best = (search, note);
            if (best.Value.Search.Misfit < 1e-4)
                break;
        }
        if (best!.Value.Note is { } chosen)
            notes.Add(chosen);
        return best.Value.Search;
    }

    private static ModelData Average(ModelData data, Site[] sites, List<OrbitalAction> group, ReadContext context)
    {
        var lattice = SymmetricGeometry.Lattice(data.Lattice, group);
        var centres = SymmetricGeometry.Centres(data, lattice, sites, group);
        var average = new GroupAverage(data, sites, group);
        // If the centre of a function was unknown, its positions are measured from that centre already, and not from
        // the origin at which it was put.
        var origins = data.PhaseCentres.Select(
            (tau, n) => MissingCentres.In(data) && data.Centres[n] == default ? centres[n] : tau);
        var source = new SymmetrizedSource(data, average, new(data with { PhaseCentres = [.. origins] }, centres));
        return data with
        {
            Lattice = lattice,
            Centres = centres,
            PhaseCentres = centres,
            RVectors = average.Vectors,
            Matrices = source.Prepare(data.Matrices.Keys.ToHashSet(), context),
            Source = source,
        };
    }
}
