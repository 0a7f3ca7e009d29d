namespace WannierBerri.Tests.Postw90;

/// <summary>The sums that the front end makes point by point, against the engine's integrals.</summary>
public sealed class Postw90SumTests : IDisposable
{
    private const string Scan = "berry = true; fermi_energy_min = 2; fermi_energy_max = 7; fermi_energy_step = 1; ";
    private const string Spectrum = "berry = true; kmesh = 3; fermi_energy = 4.5; kubo_freq_step = 0.1; ";

    private readonly Postw90Run run = new();

    public void Dispose() => run.Dispose();

    [Theory]
    [InlineData("ahc", "-ahc-fermiscan.dat", 3)]
    [InlineData("shc; adpt_smr = false", "-shc-fermiscan.dat", 2)]
    public void RefiningEveryPointGivesTheFinerMesh(string task, string table, int column)
    {
        run.Succeed($"{Scan} berry_task = {task}; kmesh = 6");
        double[] expected = run.Column(table, column);
        run.Succeed(
            $"{Scan} berry_task = {task}; kmesh = 2; berry_curv_adpt_kmesh = 3; berry_curv_adpt_kmesh_thresh = -1");
        AssertClose(expected, run.Column(table, column), 1e-6);
    }

    /// <summary>postw90.x takes the longest step of the mesh, even if that leads across a sheet.</summary>
    [Fact]
    public void AdaptiveWidthsOfASheetAreTheSameByEitherSum()
    {
        const string Keywords = "berry = true; berry_task = kubo; dos = true; kmesh = 6 6 1; fermi_energy = 4.5; "
            + "kubo_freq_step = 0.1; adpt_smr_fac = 0.2";
        using var sheet = new Postw90Run(isSheet: true);
        string[] tables = ["-kubo_S_xx.dat", "-jdos.dat", "-dos.dat"];
        Assert.Equal(2, sheet.Model.SheetAxis);

        sheet.Succeed(Keywords + "; spin_decomp = true");
        double[][] byPoints = Array.ConvertAll(tables, table => sheet.Column(table, 1));
        sheet.Succeed(Keywords);
        foreach (var (table, expected) in tables.Zip(byPoints))
            AssertClose(expected, sheet.Column(table, 1), 1e-3);
    }

    [Fact]
    public void SplittingBySpinKeepsTheTotals()
    {
        const string Keywords = Spectrum + "berry_task = kubo; dos = true; dos_project = 1, 4; smr_type = cold";
        (string Table, int Column)[] totals =
            [("-kubo_S_xz.dat", 1), ("-kubo_S_yy.dat", 2), ("-kubo_A_zx.dat", 1), ("-kubo_A_xy.dat", 2),
                ("-jdos.dat", 1), ("-dos.dat", 1)];
        run.Succeed(Keywords);
        double[][] expected = Array.ConvertAll(totals, total => run.Column(total.Table, total.Column));
        run.Succeed(Keywords + "; spin_decomp = true");
        foreach (var (i, (table, column)) in totals.Index())
            AssertClose(expected[i], run.Column(table, column), 1e-4);
        AssertClose(expected[^1], [.. run.Table("-dos.dat").Select(row => row[2] + row[3])], 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheCorrectedShiftCurrentIsMinusOursInEitherConvention(int convention)
    {
        run.Succeed(Spectrum + "berry_task = sc; sc_use_eta_corr = true; sc_eta = 0.5; kubo_freq_max = 9; "
            + $"kubo_eigval_max = 99; adpt_smr = false; smr_fixed_en_width = 0.4; sc_phase_conv = {convention}");
        var quantity = Quantity.ShiftCurrent.Only("xyz");
        var ours = run.Model.Integrate(
            new()
            {
                Quantities = [quantity],
                FermiLevels = EnergyRange.At(4.5),
                Frequencies = EnergyRange.Linear(0, 9, 91),
                Broadening = Broadening.Gaussian(0.4),
                Formulas = new() { ShiftEta = 0.5 },
                Grid = KGrid.Exact(3),
            },
            cancellation: TestContext.Current.CancellationToken);
        AssertClose([.. ours[quantity][0].Select(value => -value)], run.Column("-sc_xyz.dat", 1), 1e-4);
    }

    [Fact]
    public void ScissorsRaiseTheConductionBandsOnTheAbInitioMesh()
    {
        File.WriteAllText(run["_geninterp.kpt"], "\ncrystal\n1\n5 0.5 0 0.5\n");
        run.Succeed("geninterp = true");
        double[] before = run.Column("_geninterp.dat", 4);
        run.Succeed("geninterp = true; scissors_shift = 0.7; num_valence_bands = 3");
        AssertClose([before[0], before[1], before[2], before[3] + 0.7], run.Column("_geninterp.dat", 4), 1e-8);
    }

    [Fact]
    public void FermiLinesListTheSpinOfTheBandsWithinAStepOfTheLevel()
    {
        var model = run.Model;
        double level = model.Evaluate(BandQuantity.Energy, default)[1][0];
        run.Succeed($"kslice = true; kslice_2dkmesh = 40; kslice_fermi_lines_colour = spin; fermi_energy = {level}");
        double[] atΓ = Assert.Single(run.Table("-kslice-fermi-spn.dat"), row => row[0] == 0 && row[1] == 0);
        Assert.Equal(model.Evaluate(BandQuantity.Spin, default)[1][2], atΓ[2], 1e-7);
    }

    [Fact]
    public void TheNumberOfThreadsChangesNoDigit()
    {
        const string Keywords = "gyrotropic = true; kmesh = 5; fermi_energy = 4.5; smr_fixed_en_width = 1; "
            + "gyrotropic_freq_step = 3";
        run.Succeed(Keywords, "--threads 1");
        string expected = File.ReadAllText(run["-gyrotropic-NOA_orb.dat"]);
        run.Succeed(Keywords, "--threads 3");
        Assert.Equal(expected, File.ReadAllText(run["-gyrotropic-NOA_orb.dat"]));
        Assert.Contains(run.Column("-gyrotropic-NOA_orb.dat", 2), value => value != 0);
    }

    private static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        double largest = expected.Max(Math.Abs);
        Assert.True(largest > 0);
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance * largest);
    }
}
