using System.Text.RegularExpressions;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// WannierTools' input, wt.in. Its cards LATTICE, ATOM_POSITIONS, PROJECTORS and WANNIER_CENTRES are read. Cartesian
/// positions are in the unit of the lattice.
/// </summary>
internal sealed partial class WtInFile
{
    private readonly List<TextLine> lines;
    private readonly double unit;

    private WtInFile(List<TextLine> lines)
    {
        this.lines = lines;
        var card = Card("LATTICE")!;
        if (card.Count < 4)
            throw lines[^1].Error("the card LATTICE ends before its unit and its three vectors.");
        unit = card[0].Text.StartsWith("ang", StringComparison.OrdinalIgnoreCase) ? 1
            : card[0].Is("bohr") ? AtomicUnits.Bohr
            : throw card[0].Error("the unit of LATTICE must be Angstrom or Bohr.");
        var a = card[1..4].ConvertAll(line => unit * line.Vector("a lattice vector"));
        Lattice = Lattice.From($"{card[0].Path}, LATTICE", a[0], a[1], a[2]);
    }

    public Lattice Lattice { get; }

    /// <summary>Whether it says where each orbital is, and not only where the atoms are.</summary>
    public bool HasOrbitals => (CentresCard ?? Card("PROJECTORS")) is not null;

    private List<TextLine>? CentresCard => Card("WANNIER_CENTRES") ?? Card("WANNIER_CENTERS");

    /// <summary>Null if the lines are not those of a wt.in.</summary>
    public static WtInFile? From(List<TextLine> lines) =>
        lines.Zip(lines.Skip(1)).Any(pair => pair.First.Is("LATTICE") && pair.First.Words.Length == 1
            && pair.Second.CountNumbers() == 0) ? new(lines) : null;

    /// <summary>The Wannier centres, or else the atom of each projector, or else the atoms.</summary>
    public CentreList Centres()
    {
        // WannierTools takes the functions of these programs as up, down, up, down, and all others as in blocks.
        var list = new CentreList([])
        {
            Lattice = Lattice,
            SpinsAreInterleaved = lines.Exists(line => InterleavingPackage().IsMatch(line.Text)),
        };
        if (CentresCard is [var mode, .. var rest])
            return list with
            {
                Points = [.. rest.TakeWhile(line => line.CountNumbers() > 0)
                    .Select(line => Position(mode, line.Vector("a centre")))],
            };
        var (atoms, species) = Atoms();
        if (Card("PROJECTORS") is not [var counts, ..])
            return list with { Points = atoms, Species = species, SpinsAreInterleaved = null };
        int[] orbitals = [.. counts.Words[..counts.CountNumbers()].SelectMany(
            word => word.Split('*') is [var times, var count]
            ? Enumerable.Repeat(counts.Integer(count), Math.Clamp(counts.Integer(times), 0, atoms.Length + 1))
            : [counts.Integer(word)]).Take(atoms.Length + 1)];
        if (orbitals.Length != atoms.Length || orbitals.Any(n => n < 0)
            || orbitals.Sum(n => (long)n) > Limits.Functions)
            throw counts.Error(
                Invariant($"expected the number of projectors on each of {atoms.Length} atoms, at most ")
                + Invariant($"{Limits.Functions} in all."));
        return list with { Points = [.. atoms.Zip(orbitals, Enumerable.Repeat).SelectMany(same => same)] };
    }

    [GeneratedRegex(@"\bpackage\s*=\s*['""]?\s*(qe|quantum-?espresso|pwscf|vasp6)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InterleavingPackage();

    /// <summary>Every line after the name of a card.</summary>
    private List<TextLine>? Card(string name) =>
        lines.FindIndex(line => line.Is(name) && !line.Text.Contains('=')) is >= 0 and var at
            ? lines[(at + 1)..] : null;

    private (CartesianVector[] Positions, int Species) Atoms()
    {
        if (Card("ATOM_POSITIONS") is not [var first, var mode, .. var rest])
            throw new InputException($"{lines[0].Path} has neither WANNIER_CENTRES nor ATOM_POSITIONS.");
        int count = first.Integer(first.Words[0]);
        if (count < 1 || count > Math.Min(rest.Count, Limits.Functions))
            throw first.Error(Invariant($"expected the number of atoms that follow, at most {Limits.Functions}."));

        // A magnetic moment may follow the position.
        var positions = rest[..count].Select(line => line.Numbers(1) is [var x, var y, var z, _, _, _]
            ? new(x, y, z)
            : line.Vector("an atom", from: 1));
        return ([.. positions.Select(x => Position(mode, x))], rest[..count].DistinctBy(line => line.Words[0]).Count());
    }

    private CartesianVector Position(TextLine mode, CartesianVector x) => mode.Text[0] switch
    {
        'D' or 'd' => Lattice.Position(x.AsReduced()),
        'C' or 'c' => unit * x,
        _ => throw mode.Error("expected Direct or Cartesian."),
    };
}
