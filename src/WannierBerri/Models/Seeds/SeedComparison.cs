using WannierBerri.Formats;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>Compares the facts in a .chk with the same facts in the .win, the .nnkp and the .eig.</summary>
/// <remarks>It only warns: a .win is often edited after the run, and an .eig replaced by GW energies.</remarks>
internal sealed class SeedComparison(ChkFile chk, List<string> warnings)
{
    /// <summary>In Å, in reduced coordinates and in eV. Each admits numbers that were typed with few digits.</summary>
    private const double LatticeTolerance = 1e-3, PointTolerance = 1e-3, EnergyTolerance = 1e-3;

    /// <summary>A .win, or a .nnkp, which is made of blocks too. Null if there is none or it cannot be read.</summary>
    public static WinFile? TryRead(string? path, ReadContext context) =>
        path is null ? null : OptionalInput.Read(() => WinFile.Read(path, new(cancellation: context.Cancellation)));

    public static void Warn(
        ChkFile chk, WinFile? win, WinFile? nnkp, string eig, double[][] energies, ReadContext context)
    {
        var comparison = new SeedComparison(chk, context.Warnings);
        if (win is not null)
            comparison.CompareWin(win);
        if (nnkp is not null)
            comparison.CompareNnkp(nnkp);
        comparison.CompareWindow(eig, energies, win);
    }

    private static string? Differ(string fact, string? theirs, string ours) =>
        theirs is null || theirs == ours ? null : $"{fact} is {theirs} against {ours}";

    private static string? Text(IEnumerable<int>? numbers) => numbers is null ? null : string.Join(' ', numbers);

    private void CompareWin(WinFile win) => Report(
        win.Path, "The model follows the .chk, but atoms, projections and paths come from the .win.",
        () => Differ("num_wann", Text(win.Integers("num_wann", 1)), Text([chk.Centres.Length])!),
        // As a library, Wannier90 counts the excluded bands in num_bands.
        () => win.Integer("num_bands") is { } bands && bands != chk.Counts.Bands + chk.Excluded.Length
            ? Differ("num_bands", Text([bands]), Text([chk.Counts.Bands])!)
            : null,
        () => Differ("mp_grid", Text(win.MpGrid()), Text(chk.Mesh)!),
        () => ExcludedBands(win.Ranges("exclude_bands")),
        () => Lattice(win.Lattice().Vectors),
        () => Points(win.LastBlock("kpoints")));

    /// <summary>The count of its entries opens each list of a .nnkp.</summary>
    private void CompareNnkp(WinFile nnkp) => Report(
        nnkp.Path, "If the ab initio code read this .nnkp, the .win was changed before wannier90.x ran.",
        () => ExcludedBands(nnkp.LastBlock("exclude_bands")?.Skip(1).Select(line => line.Integer(line.Text))),
        () => Lattice([.. nnkp.LastBlock("real_lattice")?.Select(line => line.Reals(..)).Where(a => a.Length == 3)
            .Select(a => new CartesianVector(a[0], a[1], a[2])) ?? []]),
        () => Points(nnkp.LastBlock("kpoints")?.Skip(1).ToArray()));

    private void Report(string file, string consequence, params Func<string?>[] facts)
    {
        if (facts.Select(OptionalInput.Read).OfType<string>().ToArray() is [_, ..] differences)
            warnings.Add($"{file} disagrees with {chk.Counts.File}: {string.Join("; ", differences)}. {consequence}");
    }

    private string? ExcludedBands(IEnumerable<int>? excluded) =>
        excluded?.Order().SequenceEqual(chk.Excluded.Order()) == false ? "exclude_bands lists other bands" : null;

    private string? Lattice(IReadOnlyList<CartesianVector> vectors) =>
        vectors.Zip(chk.Lattice.Vectors, (a, b) => (a - b).Length).Append(0).Max() is var gap and > LatticeTolerance
            ? Invariant($"a lattice vector differs by {gap:G3} Å")
            : null;

    private string? Points(IReadOnlyList<TextLine>? lines)
    {
        if (lines is null or [])
            return null;
        if (lines.Count != chk.QPoints.Length)
            return Differ("the number of q-points", Text([lines.Count]), Text([chk.QPoints.Length])!);
        foreach (var (q, line) in lines.Index())
            if (line.Reals(..).Take(3).Index().Any(x => Math.Abs(x.Item - chk.QPoints[q][x.Index]) > PointTolerance))
                return Invariant($"q-point {q + 1} lies elsewhere");
        return null;
    }

    /// <summary>
    /// The bands that the .chk marks as inside the outer window must be those that one range of energies selects: that
    /// of the .win, as far as it gives one.
    /// </summary>
    private void CompareWindow(string eig, double[][] energies, WinFile? win)
    {
        // Windows by projectability have holes, and dis_spheres sets a window of J bands outside its spheres.
        if (chk.Windows is not { } windows || win?.IsSet("dis_froz_proj") == true
            || windows.Any(window => window.AsSpan().Trim(false).Contains(false)))
            return;
        bool maySpheres = win?.Keywords.Contains("dis_spheres_num") != false;
        double below = double.MinValue, lowest = double.MaxValue, highest = double.MinValue, above = double.MaxValue;
        foreach (var (window, row) in windows.Zip(energies))
        {
            int first = Array.IndexOf(window, true), last = Array.LastIndexOf(window, true);
            if (maySpheres && last - first + 1 == chk.Centres.Length)
                continue;
            (lowest, highest) = (Math.Min(lowest, row[first]), Math.Max(highest, row[last]));
            below = first > 0 ? Math.Max(below, row[first - 1]) : below;
            above = last < row.Length - 1 ? Math.Min(above, row[last + 1]) : above;
        }
        double Excess(double outside, string keyword, double inside, int sign) =>
            OptionalInput.Read(() => win?.Real(keyword)) is { } edge
                ? Math.Max(sign * (inside - edge), sign * (edge - outside))
                : sign * (inside - outside);
        double excess = Math.Max(Excess(below, "dis_win_min", lowest, -1), Excess(above, "dis_win_max", highest, 1));
        if (excess > EnergyTolerance)
            warnings.Add(
                Invariant($"{eig} misses the outer window that {chk.Counts.File} was made with, by {excess:G3} eV. ")
                + "The energies come from another run, or they or the window in the .win were changed afterwards.");
    }
}
