using static System.FormattableString;

namespace WannierBerri.Tests.Inputs;

/// <summary>Two files of a seed that hold the same fact are compared, and sound files give no warning.</summary>
public class SeedAgreementTests : InputTest
{
    private static readonly SampleSeed Sound = new() { Bands = 6, NumWann = 4, Mesh = new(2, 2, 2), IsPhysical = true };

    private static string Cell => string.Concat(Sound.Lattice.Vectors.Select(a => Invariant($"{a.X} {a.Y} {a.Z}\n")));

    private static string Points =>
        string.Concat(Sound.Points.Select(Sound.Q).Select(q => Invariant($"{q.X1} {q.X2} {q.X3}\n")));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASoundSeedGivesNoWarning(bool text) =>
        Assert.Empty(LoadAll(Write(Sound with { Form = new(text) })).Warnings);

    [Fact]
    public void AMmnOfASecondRunIsRefused()
    {
        string seed = Write(Sound);
        (Sound with { Run = 1 }).WriteMmn(seed);
        AssertRefused(() => LoadAll(seed), "s.mmn is not the one that", "s.chk");
    }

    [Fact]
    public void AMmnThatDiffersALittleIsDoubted()
    {
        string seed = Write(Sound);
        (Sound with { MatrixScale = 0.99 }).WriteMmn(seed);
        AssertWarns(seed, "s.mmn differs by 1.0%", "s.chk");
    }

    [Theory]
    [InlineData(".spn")]
    [InlineData(".uHu")]
    [InlineData(".uIu")]
    public void AnotherFileOfASecondRunIsDoubted(string ending)
    {
        File.Copy((Sound with { Run = 1 }).Write(Folder["other"]) + ending, Write(Sound) + ending, overwrite: true);
        AssertWarns(Folder["s"], $"s{ending} may come from another ab initio run", "s.chk");
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    public void ASpinInOtherUnitsIsDoubted(double scale)
    {
        (Sound with { MatrixScale = scale }).WriteSpn(Write(Sound));
        AssertWarns(Folder["s"], Invariant($"s.spn holds matrices of size {scale}"));
    }

    [Fact]
    public void OverlapsThatNoStatesHaveAreDoubted()
    {
        var warnings = LoadAll((Sound with { MatrixScale = 1.5 }).Write(Folder["a"])).Warnings;
        Assert.Contains(warnings, text => text.Contains("a.mmn has overlaps of size 1.5", StringComparison.Ordinal));
        warnings = LoadAll((Sound with { IsPhysical = false }).Write(Folder["b"])).Warnings;
        Assert.Contains(warnings, text => text.Contains("from q + b to q", StringComparison.Ordinal));
    }

    [Fact]
    public void InfoShowsTheWarningsOfTheOverlaps()
    {
        using var run = new Cli.CommandRun();
        (Sound with { MatrixScale = 1.5 }).Write(run["a"]);
        run.Succeed("info ~/a");
        Assert.Contains("a.mmn has overlaps of size 1.5", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void CentresThatTheOverlapsContradictAreDoubted() =>
        AssertWarns(Write(Sound with { CentreError = new(0, 0, 2) }), "contradicts 4 of the", "guiding_centres");

    [Theory]
    [InlineData(".win", "num_wann = 4", "num_wann = 6", "num_wann is 6 against 4")]
    [InlineData(".win", "num_bands = 6", "num_bands = 8", "num_bands is 8 against 6")]
    [InlineData(".win", "mp_grid = 2 2 2", "mp_grid = 2 2 4", "mp_grid is 2 2 4 against 2 2 2")]
    [InlineData(".win", "spinors", "exclude_bands = 1-2\nspinors", "exclude_bands")]
    [InlineData(".win", "3.1 0.2", "3.2 0.2", "a lattice vector differs by 0.1 Å")]
    [InlineData(".win", "-0.5 0 0.5", "-0.5 0.5 0.5", "q-point 2 lies elsewhere")]
    [InlineData(".win", "dis_win_max = 13.5", "dis_win_max = 9", "misses the outer window")]
    [InlineData(".nnkp", "3.1 0.2", "3.2 0.2", "a lattice vector differs")]
    [InlineData(".nnkp", "-0.5 0 0.5", "-0.5 0.5 0.5", "q-point 2 lies elsewhere")]
    [InlineData(".nnkp", "bands\n0", "bands\n1\n7", "exclude_bands")]
    public void AnInputThatDisagreesWithTheChkIsDoubted(string ending, string before, string after, string cause)
    {
        Sound.WriteChk(WriteInputs());
        Sound.WriteEig(Folder["s"]);
        Edit(Folder["s"] + ending, text => text.Replace(before, after, StringComparison.Ordinal));
        AssertWarns(Folder["s"], ending, "s.chk", cause);
    }

    [Fact]
    public void EnergiesThatNoWindowSelectsAreDoubtedWithoutAWin()
    {
        SetLine(Sound.Write(Folder["s"]) + ".eig", 5, "5 1 40.0");
        AssertWarns(Folder["s"], "s.eig misses the outer window", "s.chk");
    }

    [Theory]
    [InlineData(false, 0, "twice")]
    [InlineData(false, 1, null)]
    [InlineData(true, 1, "not at all")]
    public void TheCentresOfASavedFolderCountOnce(bool measuredFromCentres, int flagFiles, string? cause)
    {
        LoadOptions options = new() { Scheme = measuredFromCentres ? Scheme.Centered : Scheme.Postw90 };
        var model = LoadAll((Sound with { Spread = 0.3 }).Write(Folder["s"]), options);
        string folder = SampleFolder.Write(model, Folder["saved"]);
        if (flagFiles > 0)
            SampleFolder.Array(folder, "use_wcc_phase", "|b1", [], _ => false);
        if (cause is null)
            Assert.Empty(LoadAll(folder).Warnings);
        else
            AssertWarns(folder, "_XX_R_AA", cause);
    }

    private static void AssertWarns(string seed, params string[] words)
    {
        string warning = Assert.Single(LoadAll(seed).Warnings);
        Assert.All(words, word => Assert.Contains(word, warning, StringComparison.Ordinal));
    }

    private string Write(SampleSeed sample) => sample.Write(WriteInputs());

    private string WriteInputs()
    {
        File.WriteAllText(
            Folder["s.win"],
            "num_wann = 4\nnum_bands = 6\nspinors = T\nmp_grid = 2 2 2\ndis_win_max = 13.5\n"
            + $"begin unit_cell_cart\n{Cell}end unit_cell_cart\nbegin kpoints\n{Points}end kpoints\n");
        File.WriteAllText(
            Folder["s.nnkp"],
            $"File written today\nbegin real_lattice\n{Cell}end real_lattice\nbegin kpoints\n8\n{Points}end kpoints\n"
            + "begin exclude_bands\n0\nend exclude_bands\n");
        return Folder["s"];
    }
}
