using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// Positions from a file: one for each function, for each orbital without its spin, or for each atom.
/// </summary>
/// <param name="Points">In Å.</param>
internal sealed record CentreList(IReadOnlyList<CartesianVector> Points)
{
    /// <summary>The lattice of the same file, if it has one.</summary>
    public Lattice? Lattice { get; init; }

    /// <summary>The number of species if the points are atoms, and otherwise 0.</summary>
    public int Species { get; init; }

    /// <summary>The order of the two spins of each orbital, if the file tells it.</summary>
    public bool? SpinsAreInterleaved { get; init; }

    /// <summary>True for bare numbers, which were taken as Å but may have been meant otherwise.</summary>
    public bool UnitIsAssumed { get; init; }
}

/// <summary>
/// A file that gives a lattice or centres. It is told by its content: a .win, a wt.in, a POSCAR, a _centres.xyz, or
/// a plain list with three numbers on each line.
/// </summary>
internal sealed class StructureFile(string path, ReadContext context)
{
    /// <summary>The ending of the centres that WannierBerri writes with an _hr.dat.</summary>
    public const string WannierBerriEnding = "_wannier_centre_WT_format.dat";

    private readonly List<TextLine> lines = TextLines.Read(path, context) is [_, ..] read
        ? read
        : throw new InputException($"{path} holds nothing but comments.");

    /// <summary>Whether it is a wt.in that says where each orbital is.</summary>
    public bool HasOrbitals => WtInFile.From(lines)?.HasOrbitals == true;

    private WinFile? Win => Path.GetFileName(path).Contains(".win", StringComparison.OrdinalIgnoreCase)
        || lines.Exists(line => line.Text.Contains("unit_cell_cart", StringComparison.OrdinalIgnoreCase))
            ? WinFile.Read(path, context)
            : null;

    public Lattice Lattice()
    {
        if ((Win?.Lattice() ?? WtInFile.From(lines)?.Lattice ?? PoscarFile.From(lines)?.Lattice) is { } lattice)
            return lattice;
        return lines.TrueForAll(line => line.CountNumbers() > 0)
            && Rows(lines, "a lattice vector") is [var a1, var a2, var a3]
            ? WannierBerri.Lattice.From(path, a1, a2, a3)
            : throw new InputException(
                $"{path} is not a lattice. Give a .win, a POSCAR, a wt.in, or three lines of three numbers in Å.");
    }

    /// <param name="lattice">The model's, for a list that is headed Direct, reduced or fractional.</param>
    public CentreList Centres(Lattice lattice)
    {
        if (Win is { } win)
        {
            var (cell, atoms) = (win.Lattice(), win.Atoms());
            return new([.. atoms.Select(atom => cell.Position(atom.Position))])
            {
                Lattice = cell,
                Species = atoms.DistinctBy(atom => atom.Label.ToUpperInvariant()).Count(),
            };
        }
        if ((WtInFile.From(lines)?.Centres() ?? PoscarFile.From(lines)?.Atoms()) is { } sites)
            return sites;
        if (lines[0].Words.Length == 1 && lines[0].CountNumbers() == 1)
            return Xyz();
        if (IsHeadedReduced)
            return new([.. Reduced().Select(lattice.Position)]);
        bool isCartesian = lines[0].Is("Cartesian");
        var points = Rows(isCartesian ? lines[1..] : lines, "a centre");
        if (!Path.GetFileName(path).Contains("centre_WT_format", StringComparison.OrdinalIgnoreCase))
            return new(points) { UnitIsAssumed = !isCartesian };

        // WannierBerri lists the functions 1, 3, 5, … and then 2, 4, 6, …
        int odd = (points.Length + 1) / 2;
        return new([.. points.Select((_, n) => points[n / 2 + n % 2 * odd])]);
    }

    /// <summary>A plain list, or the X lines of an .xyz, in fractions of the lattice vectors.</summary>
    public ReducedVector[] Reduced() =>
    [
        .. (lines[0].Words.Length == 1 && lines[0].CountNumbers() == 1
            ? Xyz().Points
            : Rows(IsHeadedReduced ? lines[1..] : lines, "a centre")).Select(x => x.AsReduced()),
    ];

    private bool IsHeadedReduced => lines[0].Is("Direct") || lines[0].Is("reduced") || lines[0].Is("fractional");

    private static CartesianVector[] Rows(List<TextLine> rows, string expected, int from = 0) =>
        rows.Count <= Limits.Functions
            ? [.. rows.Select(line => line.Vector(expected, from))]
            : throw rows[Limits.Functions].Error(
                Invariant($"the file is too long: a model can have at most {Limits.Functions} centres."));

    private CentreList Xyz()
    {
        // The second line is free text, which may start with an X too.
        var centres = lines.FindAll(
            line => line.Is("X") && (line.Number != lines[0].Number + 1 || line.CountNumbers(1) >= 3));
        bool isFromWannier90 = lines.Take(2).Any(
            line => line.Text.Contains("Wannier90", StringComparison.OrdinalIgnoreCase));
        return centres.Count > 0
            ? new(Rows(centres, "a centre", from: 1)) { UnitIsAssumed = !isFromWannier90 }
            : throw new InputException($"{path}: no line starts with X, so it holds no Wannier centres.");
    }
}
