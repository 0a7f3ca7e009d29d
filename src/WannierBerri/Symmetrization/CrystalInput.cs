using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;
using WannierBerri.SymmetryAnalysis;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>The atoms, the projections and the q-mesh of a model, from its .win and its .nnkp.</summary>
internal sealed class CrystalInput
{
    private readonly ModelData model;
    private readonly List<(IReadOnlyList<Projection> Projections, string Path)> lists = [];

    public CrystalInput(ModelData model, SeedFiles files, ReadContext context)
    {
        this.model = model;
        WinFile? Open(string ending, Func<WinFile, Lattice> lattice)
        {
            if (files.Find(ending) is not { } path)
                return null;
            var file = WinFile.Read(path, context);
            return model.HasLattice(lattice(file)) ? file : throw new InputException(
                $"{path} has another lattice than the model, so its atoms and projections cannot be used.");
        }
        var win = Open(".win", WinStructure.Lattice);
        Add(win, win?.Projections(), win);
        WinFile? nnkp = null;
        try
        {
            nnkp = Open(".nnkp", NnkpFile.NnkpLattice);
            Add(nnkp, nnkp?.NnkpProjections(), win);
        }
        catch (InputException) when (lists.Count > 0)
        {
            // The .win is enough, and a .nnkp may be left from another run.
        }
        Path = (win ?? nnkp)!.Path;
        if (lists.Count == 0)
            throw new InputException(
                Invariant($"Symmetrising needs the orbital of each of the {model.Centres.Count} functions, and {Path} ")
                + Invariant($"declares {(win?.Projections() ?? nnkp!.NnkpProjections()).Count}. List them all between ")
                + "'begin projections' and 'end projections'. Random and automatic projections cannot be used.");
        Mesh = (win is null ? null : AbInitioMesh.Of(win)) ?? (nnkp is null ? null : AbInitioMesh.Of(nnkp));
        IterationAdvice = AdviceOnIterations(win);
        Atoms = win?.Atoms() is [_, ..] atoms ? atoms : model.Atoms;
        if (Atoms.Count > Limits.Functions)
            throw new InputException(Invariant($"{Path}: at most {Limits.Functions} atoms can be used."));
    }

    /// <summary>The .win, or without one the .nnkp.</summary>
    public string Path { get; }

    /// <summary>Empty if they are not known.</summary>
    public IReadOnlyList<Atom> Atoms { get; }

    public AbInitioMesh? Mesh { get; }

    /// <summary>
    /// A sentence, after a space, on the iterations of Wannier90 that may have mixed the orbitals. Empty if the .win
    /// has switched them off already.
    /// </summary>
    public string IterationAdvice { get; }

    /// <summary>
    /// The ways to assign the projections to the model's functions, since the files tell neither the order of the spins
    /// nor the cell in which a function lies. The usual one comes first, and others may come with a note for the user.
    /// </summary>
    public IEnumerable<(Site[] Sites, string? Note)> Readings()
    {
        foreach (var (index, (list, path)) in lists.Index())
        {
            string? origin = index == 0 ? null
                : $"The projections of {path} fit the model, and those of {Path} do not. ";
            List<(IReadOnlyList<Projection>, string?)> orders = [(list, origin)];
            Projection[] blocks = [.. list.OrderBy(projection => -projection.Spin)];
            if (!blocks.SequenceEqual(list))
                orders.Add((blocks, origin + "The functions list all of spin up first, and then all of spin down."));
            foreach (var (projections, note) in orders)
            {
                var sites = Site.Of(model.Lattice, projections);
                var moved = MissingCentres.In(model) ? sites : Array.ConvertAll(sites, InCellOfCentres);
                yield return (moved, note?.Trim());
                if (!moved.Select(site => site.Position).SequenceEqual(sites.Select(site => site.Position)))
                    yield return (sites, note?.Trim());
            }
        }
    }

    /// <summary>Stands in for unknown atoms: each site, labelled by the shells that it holds.</summary>
    public IReadOnlyList<Atom> SitesAsAtoms()
    {
        var (projections, kinds) = (lists[0].Projections, new List<string>());
        return [.. Site.Of(model.Lattice, projections).Select(site =>
        {
            string shells = string.Join(' ', site.Functions.Select(n => projections[n].L).Order());
            if (!kinds.Contains(shells))
                kinds.Add(shells);
            int kind = kinds.IndexOf(shells);
            return new Atom($"{(char)('A' + kind / 26 % 26)}{(char)('a' + kind % 26)}", site.Position);
        })];
    }

    private static string AdviceOnIterations(WinFile? win)
    {
        int? Value(string keyword) => OptionalInput.Read(() => win?.Integer(keyword));
        bool isDisentangled = win is null || Value("num_bands") > Value("num_wann");
        string[] keywords = isDisentangled ? ["num_iter", "dis_num_iter"] : ["num_iter"];
        string[] settings = [.. keywords.Where(keyword => Value(keyword) != 0).Select(keyword => $"{keyword} = 0")];
        return settings.Length == 0 ? ""
            : $" Wannier90's iterations mix the orbitals: set {string.Join(" and ", settings)} in the .win, and run "
                + "wannier90.x again.";
    }

    private void Add(WinFile? file, IReadOnlyList<Projection>? projections, WinFile? win)
    {
        if (file is null || projections is null)
            return;
        if (win is not null && (file == win || projections.Count != model.Centres.Count))
            projections = win.Select(projections);

        // Some codes write spinors without saying so in the .win.
        if (2 * projections.Count == model.Centres.Count && projections.All(projection => projection.Spin == 0))
            projections = [.. projections.SelectMany(one => new[] { one with { Spin = 1 }, one with { Spin = -1 } })];
        bool Same(Projection a, Projection b) => (a.L, a.Mr, a.Spin) == (b.L, b.Mr, b.Spin)
            && (model.Lattice.Position(a.Site) - model.Lattice.Position(b.Site)).Length < Site.Tolerance
            && (a.Z - b.Z).Length + (a.X - b.X).Length + (a.SpinAxis - b.SpinAxis).Length < 1e-3;
        if (projections.Count == model.Centres.Count
            && !lists.Exists(list => list.Projections.Zip(projections, Same).All(same => same)))
            lists.Add((projections, file.Path));
    }

    private Site InCellOfCentres(Site site)
    {
        var sum = site.Functions.Select(n => model.Centres[n]).Aggregate((a, b) => a + b);
        var centre = model.Lattice.ReducePosition(1.0 / site.Functions.Length * sum);
        var (cell, x) = (model.Lattice.Separation(centre, site.Position).Cell, site.Position);
        return site with { Position = new(x.X1 + cell.N1, x.X2 + cell.N2, x.X3 + cell.N3) };
    }
}
