using System.Numerics;
using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>
/// Makes a model from a file of real-space matrices and the files beside it, with a note for each file that is missing
/// and a warning for each fact on which they disagree.
/// </summary>
internal sealed class HoppingLoader(
    string path, SeedFiles files, WinFile? win, LoadOptions options, ReadContext context)
{
    private const string Approximation =
        "There is no position matrix, so the tight-binding approximation is made: each function is a point";

    private readonly List<string> notes = [];

    /// <summary>Where the lattice comes from, if not from the model's own file.</summary>
    private string? latticeSource;

    /// <summary>Whether the files are Wannier90's, so that advice on running it makes sense.</summary>
    private bool isWannier90 = true;

    /// <summary>The model of FPLO or OpenMX, or the up and the down model of a collinear magnet.</summary>
    public static ModelData[] Load(OtherProgram program, string path, LoadOptions options, ReadContext context)
    {
        var (hoppings, level) = program == OtherProgram.Fplo ? (HamdataFile.Read(path, context), 0)
            : HwrFile.Read(path, context);
        ModelData Channel(Hoppings channel)
        {
            var loader = new HoppingLoader(path, new(path), null, options, context) { isWannier90 = false };
            if (program == OtherProgram.OpenMx)
                loader.notes.Add(Invariant($"{path} gives the Fermi level as {level:0.####} eV."));
            return loader.Finish(channel, program == OtherProgram.Fplo ? "a +hamdata of FPLO" : "an .HWR of OpenMX");
        }
        return hoppings.Down is { } down ? [Channel(hoppings), Channel(down)] : [Channel(hoppings)];
    }

    public ModelData LoadTb()
    {
        var hoppings = HoppingFiles.ReadTb(path, context);

        // This is a note and not an error, since users also delete the positions on purpose and keep the title.
        if (hoppings.Position is null && hoppings.IsAbInitio)
            notes.Add(
                $"{path} may be cut off: it has the title of Wannier90, which always writes positions after the "
                + "Hamiltonian.");
        return Finish(hoppings, "a _tb.dat");
    }

    public ModelData LoadHr()
    {
        (var lattice, latticeSource) = options switch
        {
            { Lattice: { } given } => (given, "--lattice"),
            { LatticeFile: { } file } => (new StructureFile(file, context).Lattice(), file),
            _ when files.Find(".win") is { } file => ((win ?? WinFile.Read(file, context)).Lattice(), file),
            _ => throw new InputException(
                $"{path} holds no lattice, and no {Path.GetFileName(files.Seed)}.win lies beside it. Give one with "
                + "--lattice: nine numbers, a POSCAR or a wt.in."),
        };
        var hoppings = SparseHrFile.TryRead(path, context) ?? HoppingFiles.ReadHr(path, context);
        if (files.Find("_r.dat") is { } position)
            hoppings = HoppingFiles.AddPosition(hoppings, path, position, context);
        return Finish(hoppings with { Lattice = lattice }, "an _hr.dat");
    }

    private static CartesianVector[] Diagonal(HoppingTable position)
    {
        var home = position[default];
        var centres = new CartesianVector[position.NumWann];
        for (int n = 0, i = 0; n < centres.Length; n++, i += centres.Length + 1)
            centres[n] = new(home[0][i].Real, home[1][i].Real, home[2][i].Real);
        return centres;
    }

    private static void SetDiagonal(HoppingTable position, CartesianVector[] centres)
    {
        for (int n = 0; n < centres.Length; n++)
            for (int c = 0; c < 3; c++)
                position[default][c][n * (centres.Length + 1)] = centres[n][c];
    }

    /// <summary>A position matrix that holds nothing but the centres is that of pure tight binding.</summary>
    private static bool IsDiagonal(HoppingTable position)
    {
        foreach (var r in position.Vectors)
            foreach (var block in position[r])
                for (int i = 0; i < block.Length; i++)
                    if (block[i] != Complex.Zero && (r != default || i % (position.NumWann + 1) != 0))
                        return false;
        return true;
    }

    private ModelData Finish(Hoppings hoppings, string origin)
    {
        var supercell = FindSupercell(hoppings);
        hoppings = hoppings with { IsAbInitio = hoppings.IsAbInitio || supercell is not null };
        if (win is not null)
            WinAgreement.Check(win, hoppings, latticeSource ?? path, supercell, context);
        var written = hoppings.Position is null ? null : Diagonal(hoppings.Position);
        bool isTightBinding = hoppings.Position is null || IsDiagonal(hoppings.Position);
        if (isTightBinding)
            hoppings = hoppings with { Position = null };
        else if (supercell is not null && PositionBranch.CorrectDiagonal(hoppings, supercell.Mesh) is > 0 and var count)
            notes.Add(
                Invariant($"{count} of the centres lie in the middle of the cell, where the positions of {path} jump ")
                + "between two branches of Wannier90's logarithm. They are put on one.");

        var replicas = new ReplicaChoice(path, files, win, options, notes, context);
        hoppings = replicas.FoldWithFile(hoppings);
        var centres = hoppings.Centres ?? FindCentres(hoppings, written, supercell);
        if (!isTightBinding && centres is not null)
        {
            SetDiagonal(hoppings.Position!, centres);
            if (supercell is not null && win?.IsSet("transl_inv_full") != true)
                CheckFarPositions(hoppings, supercell.Mesh, centres);
        }
        if (hoppings.Centres is not null)
            notes.Add($"{Approximation} at its centre.");
        bool areWannier90s = !isTightBinding || (!options.GivesCentres && options.LatticeFile is null);
        return Freeze(replicas.Complete(hoppings, supercell, centres, areWannier90s), centres, origin);
    }

    /// <summary>
    /// Corrects or reports the positions between functions far from the origin. The correction holds only for plain
    /// finite differences, which only the .win can confirm.
    /// </summary>
    private void CheckFarPositions(Hoppings hoppings, LatticeVector mesh, CartesianVector[] centres)
    {
        bool arePlain = WinAgreement.Mesh(win) == mesh && !win!.Keywords.Contains("higher_order_n");
        int[] corrected = arePlain ? PositionBranch.CorrectOffDiagonal(hoppings, mesh, centres) : [];
        notes.AddRange(corrected.Select(axis =>
            Invariant($"The functions of {path} lie half a cell from the origin along lattice vector {axis + 1}, ")
            + "where Wannier90 writes the positions between them with the opposite sign. That is undone."));
        context.Warnings.AddRange(PositionBranch.Doubts(hoppings, mesh, centres, corrected, path));
    }

    /// <summary>
    /// The supercell of the ab initio mesh, or null. A hand-made model may fill a box of R vectors too, so the title or
    /// the .win must confirm that there was a mesh.
    /// </summary>
    private Supercell? FindSupercell(Hoppings hoppings)
    {
        var mesh = WinAgreement.Mesh(win);
        if (hoppings.IsFolded || (!hoppings.IsAbInitio && mesh is null) || Supercell.Of(hoppings) is not { } supercell
            || (!hoppings.IsAbInitio && mesh != supercell.Mesh))
            return null;
        if (!supercell.FitsLattice && hoppings.Degeneracies.Values.Any(weight => weight > 1))
            context.Warnings.Add(
                $"The R vectors of {path} are not a Wigner–Seitz supercell of the lattice of {latticeSource ?? path}. "
                + "Check that it is the lattice of that run, with its vectors in rows and in the same order.");
        return supercell.FitsLattice ? supercell : null;
    }

    /// <summary>The centres in Å, or null if they are unknown.</summary>
    /// <param name="hoppings">The model, without a position matrix that holds only the centres.</param>
    /// <param name="written">The diagonal of the position matrix, as the file has it.</param>
    /// <param name="supercell">The supercell, if it is known.</param>
    private CartesianVector[]? FindCentres(Hoppings hoppings, CartesianVector[]? written, Supercell? supercell)
    {
        string remedy = isWannier90 ? " For the full Berry curvature, run wannier90.x with write_tb = true." : "";
        var choice = new CentreChoice(hoppings, path, notes, context);
        var given = GivenCentres.FromOptions(hoppings, path, options, context);
        if (written is null || (hoppings.Position is null && given is not null))
        {
            given ??= GivenCentres.Beside(hoppings, path, files, options, context);
            notes.Add(given is null
                ? $"{Approximation} at the origin of its cell, since {MissingCentres.Phrase}. Give them with "
                    + $"--centres.{remedy}"
                : $"{Approximation} at its centre.{remedy}");
            return given is null ? null
                : choice.WithoutPosition(given, !given.AreFromUser && win?.IsSet("translate_home_cell") == true);
        }

        // A file that repeats the diagonal tells nothing new, and would bring back the faults that were corrected.
        given ??= TryCentresBeside(hoppings);
        if (given is { AreFromUser: false }
            && given.Points.Zip(written).All(tau => (tau.First - tau.Second).Length < 1e-3))
            given = null;
        var centres = choice.WithPosition(
            hoppings.Position is null ? written : Diagonal(hoppings.Position), given, supercell?.Mesh);
        if (centres is null)
            notes.Add(
                $"The positions of {path} put every function at the origin, and its hoppings do not. They seem to be "
                + $"measured from the centres, and {MissingCentres.Phrase}. Give them with --centres.");
        return centres;
    }

    /// <summary>The model has centres of its own, so a fault in this file must not stop the run.</summary>
    private GivenCentres? TryCentresBeside(Hoppings hoppings)
    {
        try
        {
            return GivenCentres.Beside(hoppings, path, files, options, context);
        }
        catch (InputException error)
        {
            context.Warnings.Add($"{error.Message} The centres of the position matrix are used.");
            return null;
        }
    }

    private ModelData Freeze(Hoppings hoppings, CartesianVector[]? centres, string origin)
    {
        var tables = new Dictionary<MatrixKind, HoppingTable> { [MatrixKind.H] = hoppings.Hamiltonian };
        if (hoppings.Position is not null)
            tables[MatrixKind.A] = hoppings.Position;
        if (hoppings.Spin is not null)
            tables[MatrixKind.S] = hoppings.Spin;
        var origins = new CartesianVector[hoppings.Hamiltonian.NumWann];
        var data = ModelData.FromTables(
            hoppings.Lattice!, hoppings.Position is null ? centres ?? origins : origins, tables);
        Hermiticity.ImposeOnHamiltonian(data, path, notes);
        foreach (var kind in tables.Keys.Where(kind => kind != MatrixKind.H))
            Hermiticity.Impose(data.Matrices[kind], data.RVectors);
        return data with
        {
            Origin = origin,
            Centres = centres ?? origins,
            Notes = notes,
            Source = new NoFurtherMatrices($"{path} does not hold it." + (isWannier90
                ? " Give the seed name in its place, with the .chk, .eig, .mmn and that file beside it."
                : ""), DeclaredSpin.Advice),
        };
    }
}
