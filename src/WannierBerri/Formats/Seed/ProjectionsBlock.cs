using System.Text.RegularExpressions;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// Reads the projections of a .win. A line is site:orbitals, then any of :z=, :x=, :r= and :zona=, then the spins and
/// their axis, as in "Fe:sp3d2;l=2,mr=2,3:z=1,1,0:x=0,0,1(u,d)[1,0,0]". Case and blanks do not matter.
/// </summary>
internal static partial class ProjectionsBlock
{
    /// <summary>For each l from −5 to 3, the name of the shell and then those of its orbitals.</summary>
    private static readonly string[][] Shells =
    [
        Hybrid("sp3d2", 6), Hybrid("sp3d", 5), Hybrid("sp3", 4), Hybrid("sp2", 3), Hybrid("sp", 2),
        ["s", "s"],
        ["p", "pz", "px", "py"],
        ["d", "dz2", "dxz", "dyz", "dx2-y2", "dxy"],

        // Wannier90 3.1 reads fxyz as mr = 4, though the orbital with that number is z(x² − y²).
        ["f", "fz3", "fxz2", "fyz2", "fxyz", "fz(x2-y2)", "fx(x2-3y2)", "fy(3x2-y2)"],
    ];

    /// <summary>
    /// The projections in Wannier90's order: by line, atom, l, mr and spin, whatever the order within a line. The word
    /// "random" adds none, so the list can be shorter than num_wann.
    /// </summary>
    public static IReadOnlyList<Projection> Projections(this WinFile win)
    {
        var (projections, unit, spinors) = (new List<Projection>(), 1.0, win.Logical("spinors") ?? false);
        var atoms = win.Atoms();
        foreach (var line in win.Block("projections") ?? [])
        {
            string text = Blanks().Replace(line.Text, "").ToLowerInvariant();
            if (text.Contains(':', StringComparison.Ordinal))
                projections.AddRange(ReadLine(line, text, spinors, site => Sites(win, atoms, line, site, unit)));
            else if (text.StartsWith("bohr", StringComparison.Ordinal))
                unit = AtomicUnits.Wannier90Bohr;
            else if (text != "random" && !text.StartsWith("ang", StringComparison.Ordinal))
                throw line.Error("a projection must be a site, a colon and its orbitals, as in Fe:d.");
            if (projections.Count > Limits.Bands)
                throw line.Error(Invariant($"there can be at most {Limits.Bands} projections."));
        }
        return projections;
    }

    /// <summary>The projections that select_projections keeps, or all without that keyword.</summary>
    public static IReadOnlyList<Projection> Select(this WinFile win, IReadOnlyList<Projection> all)
    {
        if (all.Count == 0 || win.Ranges("select_projections") is not { } kept)
            return all;
        return kept.All(index => index <= all.Count)
            ? Array.ConvertAll(kept, index => all[index - 1])
            : throw win.Value("select_projections")!.Error(Invariant($"there are only {all.Count} projections."));
    }

    private static string[] Hybrid(string name, int count) =>
        [name, .. Enumerable.Range(1, count).Select(mr => Invariant($"{name}-{mr}"))];

    private static IEnumerable<Projection> ReadLine(
        TextLine line, string text, bool spinors, Func<string, ReducedVector[]> sites)
    {
        var (axisMark, spinMark) = (SpinAxisMark().Match(text), SpinMark().Match(text));
        if (!spinors && (axisMark.Success || spinMark.Success))
            throw line.Error("a projection can have a spin only with spinors = true.");
        var spinAxis = axisMark.Success ? Vector(line, axisMark.Groups[1].Value) : new(0, 0, 1);
        int[] spins = !spinors ? [0] : spinMark.Value switch { "(u)" => [1], "(d)" => [-1], _ => [1, -1] };

        string[] fields = SpinMark().Replace(SpinAxisMark().Replace(text, ""), "").Split(':');
        if (fields.Length < 2)
            throw line.Error("the orbitals of the projection are missing.");
        var (z, x, radial) = (new CartesianVector(0, 0, 1), new CartesianVector(1, 0, 0), 1);
        foreach (string field in fields.Skip(2).Where(field => field != ""))
            switch (field.Split('='))
            {
                case ["z", var value]:
                    z = Vector(line, value);
                    break;
                case ["x", var value]:
                    x = Vector(line, value);
                    break;
                case ["r", var value]:
                    radial = line.Integer(value);
                    break;
                case ["zona", _]:
                    break;
                default:
                    throw line.Error($"expected z=, x=, r= or zona=, and found '{TextScanner.Printable(field)}'.");
            }
        (int L, int Mr)[] orbitals =
            [.. fields[1].Split(';').SelectMany(item => Orbitals(line, item)).Distinct().Order()];
        if (orbitals.Length == 0)
            throw line.Error("the orbitals of the projection are missing.");
        return
            from site in sites(fields[0])
            from orbital in orbitals
            from spin in spins
            select new Projection(site, orbital.L, orbital.Mr) { Radial = radial, Spin = spin }
                .WithAxes(z, x, spinAxis, line.Error);
    }

    private static ReducedVector[] Sites(
        WinFile win, IReadOnlyList<Atom> atoms, TextLine line, string site, double unit)
    {
        if (site.StartsWith("c=", StringComparison.Ordinal))
            return [win.Lattice().ReducePosition(unit * Vector(line, site[2..]))];
        if (site.StartsWith("f=", StringComparison.Ordinal) && Vector(line, site[2..]) is var x)
            return [new(x.X, x.Y, x.Z)];
        var named = atoms.Where(atom => atom.Label.Equals(site, StringComparison.OrdinalIgnoreCase));
        return named.Select(atom => atom.Position).ToArray() is [_, ..] positions
            ? positions
            : throw line.Error($"no atom has the label '{TextScanner.Printable(site)}'.");
    }

    /// <summary>The orbitals of "l=2", of "l=2,mr=1,4", or of names such as "s,px".</summary>
    private static IEnumerable<(int L, int Mr)> Orbitals(TextLine line, string item)
    {
        static IEnumerable<(int, int)> Whole(int l) =>
            Enumerable.Range(1, Projection.ShellSize(l)).Select(mr => (l, mr));
        IEnumerable<(int, int)> Named(string name)
        {
            int shell = Array.FindIndex(Shells, names => names.Contains(name));
            if (shell < 0)
                throw line.Error($"'{TextScanner.Printable(name)}' is not an orbital that Wannier90 knows.");
            int mr = Array.IndexOf(Shells[shell], name);
            return mr == 0 ? Whole(shell + Projection.LeastL) : [(shell + Projection.LeastL, mr)];
        }
        string[] words = item.Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (!item.StartsWith("l=", StringComparison.Ordinal))
            return words.SelectMany(Named);
        int l = line.Integer(words[0][2..]);
        if (l is < Projection.LeastL or > Projection.MostL)
            throw line.Error("l must be from -5 to 3.");
        if (words.Length == 1)
            return Whole(l);
        if (!words[1].StartsWith("mr=", StringComparison.Ordinal))
            throw line.Error("only mr= can follow l=. Put a semicolon between shells.");
        return words.Skip(2).Prepend(words[1][3..]).Select(line.Integer).Select(mr =>
            mr >= 1 && mr <= Projection.ShellSize(l)
                ? (l, mr)
                : throw line.Error(Invariant($"mr must be from 1 to {Projection.ShellSize(l)} for l={l}.")));
    }

    private static CartesianVector Vector(TextLine line, string text) =>
        new TextLine(line.Path, line.Number, text).Reals(..) is [var x, var y, var z]
            ? new(x, y, z)
            : throw line.Error($"expected three numbers with commas, and found '{TextScanner.Printable(text)}'.");

    [GeneratedRegex(@"\s")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\((u|d|u,?d|d,?u)\)")]
    private static partial Regex SpinMark();

    [GeneratedRegex(@"\[([^\[\]]*)\]")]
    private static partial Regex SpinAxisMark();
}
