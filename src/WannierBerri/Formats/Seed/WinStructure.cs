using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>One straight piece of a band-structure path, in reduced coordinates.</summary>
internal sealed record PathSegment(string StartLabel, ReducedVector Start, string EndLabel, ReducedVector End);

/// <summary>Reads the crystal structure, the ab initio mesh and the band path from a .win.</summary>
internal static class WinStructure
{
    /// <summary>The lattice of unit_cell_cart.</summary>
    public static Lattice Lattice(this WinFile win)
    {
        var (unit, lines) = SplitUnit(Required(win, "unit_cell_cart"), "unit_cell_cart");
        if (lines.Length != 3)
            throw new InputException(
                Invariant($"{win.Path}: unit_cell_cart must hold three vectors, and has {lines.Length} lines."));
        var a = Array.ConvertAll(lines, line => line.Reals(..) is [var x, var y, var z]
            ? unit * new CartesianVector(x, y, z)
            : throw line.Error("a lattice vector must have three components."));
        return WannierBerri.Lattice.From($"{win.Path}, unit_cell_cart", a[0], a[1], a[2]);
    }

    /// <summary>The atoms of atoms_frac or atoms_cart, in the order of the file. Empty if it has neither.</summary>
    public static IReadOnlyList<Atom> Atoms(this WinFile win)
    {
        var (fractional, cartesian) = (win.Block("atoms_frac"), win.Block("atoms_cart"));
        if (cartesian is null or [])
            return [.. (fractional ?? []).Select(ReadAtom)];
        if (fractional is [_, ..])
            throw cartesian[0].Error("the atoms are given in both atoms_frac and atoms_cart. Keep one of the two.");
        var (unit, lines) = SplitUnit(cartesian, "atoms_cart");
        var lattice = win.Lattice();
        ReducedVector Reduce(ReducedVector x) => lattice.ReducePosition(unit * new CartesianVector(x.X1, x.X2, x.X3));
        return [.. lines.Select(ReadAtom).Select(atom => atom with { Position = Reduce(atom.Position) })];
    }

    /// <summary>The three divisions of the ab initio mesh, or null without mp_grid.</summary>
    public static int[]? MpGrid(this WinFile win) => win.Integers("mp_grid", 3, 1, Limits.QPoints);

    /// <summary>The segments of kpoint_path.</summary>
    public static IReadOnlyList<PathSegment> KPointPath(this WinFile win) =>
        [.. Required(win, "kpoint_path").Select(ReadSegment)];

    /// <summary>
    /// The points of Wannier90 4's explicit_kpath, each with its label from explicit_kpath_labels or with none.
    /// </summary>
    public static (string Label, ReducedVector K)[] ExplicitPath(this WinFile win)
    {
        (string Label, ReducedVector K)[] points = [.. Required(win, "explicit_kpath")
            .Select(line => ("", Triple(line, .., "a line of explicit_kpath must hold three numbers.")))];
        var labels = (win.LastBlock("explicit_kpath_labels") ?? []).Select(line => (Line: line,
            K: Triple(line, 1.., "a line of explicit_kpath_labels must hold a label and three numbers."))).ToArray();
        static bool AreEqual(ReducedVector a, ReducedVector b) =>
            Math.Abs(a.X1 - b.X1) + Math.Abs(a.X2 - b.X2) + Math.Abs(a.X3 - b.X3) < 1e-4;
        foreach (var (line, k) in labels)
            for (int i = 0; i < points.Length; i++)
                if (points[i].Label == "" && AreEqual(points[i].K, k))
                    points[i].Label = line.Words[0];
        return points;
    }

    private static IReadOnlyList<TextLine> Required(WinFile win, string name) =>
        win.LastBlock(name) is [_, ..] lines
            ? lines
            : throw new InputException($"{win.Path} has no block {name}, or it is empty.");

    /// <summary>The length in Å of the unit that a block may name in its first line, and the other lines.</summary>
    private static (double Unit, TextLine[] Lines) SplitUnit(IReadOnlyList<TextLine> lines, string block)
    {
        if (lines[0].Words is not [var name])
            return (1, [.. lines]);
        double unit = name.StartsWith("bohr", StringComparison.OrdinalIgnoreCase) ? AtomicUnits.Wannier90Bohr
            : name.StartsWith("ang", StringComparison.OrdinalIgnoreCase) ? 1
            : throw lines[0].Error($"the unit of {block} must be ang or bohr.");
        return (unit, [.. lines.Skip(1)]);
    }

    private static Atom ReadAtom(TextLine line) =>
        new(line.Words[0], Triple(line, 1.., "an atom must have a label and three coordinates."));

    private static PathSegment ReadSegment(TextLine line)
    {
        const string Problem = "a line of kpoint_path must hold a label and three numbers, twice.";
        return line.Words.Length == 8
            ? new(line.Words[0], Triple(line, 1..4, Problem), line.Words[4], Triple(line, 5..8, Problem))
            : throw line.Error(Problem);
    }

    private static ReducedVector Triple(TextLine line, Range words, string problem) =>
        line.Reals(words) is [var x, var y, var z] ? new(x, y, z) : throw line.Error(problem);
}
