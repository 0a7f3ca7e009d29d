using System.CommandLine;
using WannierBerri.Formats;
using WannierBerri.Models;

namespace WannierBerri.Cli.Arguments;

/// <summary>SYSTEM and the flags that say how to read it. Every command gets its model here.</summary>
internal sealed class ModelFlags
{
    public const string FilesNote =
        "  The files are those of a seed, besides its .chk and .eig. A _tb.dat stands in for the .mmn,\n"
        + "  but not for the .spn or .uHu. --uhu-from-mmn does without a .uHu.";

    private readonly Flag<Scheme> scheme = new("--scheme", "NAME", ValueSyntax.Choice<Scheme>,
        "The finite differences of a seed: centered (as WannierBerri), postw90, or lihm (translation invariant).",
        "centered");

    private readonly Option<bool> noMdrs = new("--no-mdrs")
    {
        Description = "Keep the Wigner–Seitz supercell, as with use_ws_distance = false.",
    };

    private readonly Option<bool> uhuFromMmn =
        new("--uhu-from-mmn") { Description = "Approximate the .uHu from the .mmn." };

    private readonly Flag<(Lattice? Vectors, string? File)> lattice = new("--lattice", "VECTORS", ReadLattice,
        "The lattice of an _hr.dat: nine numbers in Å, vector by vector, or a file: those numbers, a .win, a POSCAR "
        + "or a wt.in.");

    private readonly Flag<(IReadOnlyList<CartesianVector>? Points, string? File)> centres = new(
        "--centres", "FILE", ReadCentres,
        "The orbitals' positions, for an _hr.dat: a _centres.xyz, a POSCAR, a wt.in, or three numbers in Å on "
        + "each line.");

    private readonly Flag<IReadOnlyList<ReducedVector>> reducedCentres = new("--reduced-centres", "LIST", ReadReduced,
        "The same in fractions of the lattice vectors, as in 1/3,2/3,0,2/3,1/3,0, or a file of them.");

    private readonly Flag<SpinOrder?> spinOrder = new(
        "--spin-order", "ORDER", text => ValueSyntax.Choice<SpinOrder>(text),
        "For spin without a .spn: the functions are interleaved (up, down, up, down) or blocked (all up, then "
        + "all down).");

    private readonly Flag<string> spinDown = new("--spin-down", "SYSTEM", ValueSyntax.Path,
        "The spin-down model of a collinear magnet, whose spin-up model is SYSTEM. The two share one Fermi level.");

    private readonly Flag<int?> sheet = new("--sheet", "1|2|3", text => ReadAxis(text),
        "Declare a two-dimensional model, by the lattice vector that leads out of it. By default the hoppings tell.");

    private readonly Flag<int?> degeneracy = new("--spin-degeneracy", "1|2", text => ValueSyntax.Count(text, 1),
        "The electrons that a band holds: 2 for a model without spinors. By default 1.");

    private readonly SymmetrizeFlags symmetrize = new();

    public Argument<string> Source { get; } = new("SYSTEM")
    {
        Description =
            "A Wannier90 seed name, a _tb.dat, an _hr.dat, a WannierBerri folder, a +hamdata, an .HWR or a .wbm. "
            + "Files may be packed.",
    };

    public IEnumerable<Option> All =>
        [scheme, noMdrs, uhuFromMmn, lattice, centres, reducedCentres, sheet, degeneracy, spinOrder, spinDown,
            .. symmetrize.All];

    /// <summary>The files of a seed that some matrices are made from.</summary>
    public static string FilesFor(IEnumerable<MatrixKind> matrices) =>
        string.Join(' ', matrices.SelectMany(kind => kind.SeedFiles).Distinct());

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(Source);

    public WannierModel Load(
        ParseResult parsed, ComputeOptions compute, Terminal terminal, CancellationToken cancellation)
    {
        if (terminal.Host is { } host)
            return host.Model;
        var options = Read(parsed, compute);
        WannierModel ReadFile(string path)
        {
            var read = WannierModel.Load(path, options, cancellation);
            try
            {
                return symmetrize.Apply(read, parsed, terminal, cancellation);
            }
            catch (InputException)
            {
                // What is wrong with the files may be why they cannot be symmetrised.
                Report(read, terminal);
                throw;
            }
        }
        var model = ReadFile(Path(parsed));
        if (spinDown.Read(parsed) is { } down)
            model = CollinearMagnet.Join(model, ReadFile(down), cancellation);
        Report(model, terminal);
        return model;
    }

    public static void Report(WannierModel model, Terminal terminal)
    {
        foreach (string note in model.Notes)
            terminal.Note(note);
        foreach (string warning in model.Warnings)
            terminal.Warn(warning);
    }

    public LoadOptions Read(ParseResult parsed, ComputeOptions compute) => new()
    {
        Scheme = scheme.Read(parsed),
        Mdrs = !parsed.GetValue(noMdrs),
        UhuFromMmn = parsed.GetValue(uhuFromMmn),
        Lattice = lattice.Read(parsed).Vectors,
        LatticeFile = lattice.Read(parsed).File,
        Centres = centres.Read(parsed).Points,
        CentresFile = centres.Read(parsed).File,
        ReducedCentres = reducedCentres.Read(parsed),
        SpinOrder = spinOrder.Read(parsed),
        SheetAxis = sheet.Read(parsed),
        SpinDegeneracy = degeneracy.Read(parsed),
        Threads = compute.Threads,
        MemoryBytes = compute.MemoryBytes,
    };

    private static int ReadAxis(string text) => text.Trim().ToUpperInvariant() switch
    {
        "1" or "A1" or "A" => 0,
        "2" or "A2" or "B" => 1,
        "3" or "A3" or "C" => 2,
        _ => throw new FormatException("1, 2 or 3, for the lattice vector that leads out of the sheet"),
    };

    private static (Lattice?, string?) ReadLattice(string text) => File.Exists(text) ? (null, text)
        : ValueSyntax.Vectors(text) is [var a1, var a2, var a3] ? (new(a1, a2, a3), null)
        : throw new FormatException("nine numbers in Å, such as 3,0,0,0,3,0,0,0,10, or a file that exists");

    private static (IReadOnlyList<CartesianVector>?, string?) ReadCentres(string text) =>
        ValueSyntax.Vectors(text) is { } points ? (points, null)
        : System.IO.Path.Exists(text) ? (null, text)
        : throw new FormatException("a file that exists, or three numbers in Å for each function");

    private static ReducedVector[] ReadReduced(string text)
    {
        if (File.Exists(text))
            return new StructureFile(text, new ReadContext()).Reduced();
        var line = new TextLine("the list", 1, string.Join(' ', text.Split(" \n,;[]()".ToCharArray())));
        return line.CountNumbers() == line.Words.Length && line.Numbers() is [_, ..] numbers && numbers.Length % 3 == 0
            ? [.. numbers.Chunk(3).Select(x => new ReducedVector(x[0], x[1], x[2]))]
            : throw new FormatException("three fractions for each function, such as 1/3,2/3,0, or a file that exists");
    }
}
