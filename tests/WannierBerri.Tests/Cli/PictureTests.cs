using System.Xml.Linq;
using ScottPlot;
using WannierBerri.Cli.Output;
using WannierBerri.Cli.Plots;

namespace WannierBerri.Tests.Cli;

public sealed class PictureTests : IDisposable
{
    private readonly CommandRun run = new();

    public void Dispose() => run.Dispose();

    [Fact]
    public void TheHallPlateauOfASheetIsDrawnInItsOwnUnit()
    {
        run.Succeed("integrate MODEL --quantities ahc --efermi -0.1:0.1:3 --grid 12 --plot-format svg OUT");
        Assert.Contains("σ xy (e²/h per sheet)", Text("ahc.svg"), StringComparison.Ordinal);
        Assert.DoesNotContain("ahc.png", run.Written);
    }

    [Fact]
    public void APdfIsWhole()
    {
        run.Succeed("integrate MODEL --quantities dos --efermi -2:2:9 --grid 12 --plot-format pdf OUT");
        string pdf = File.ReadAllText(run["out/dos.pdf"]);
        Assert.StartsWith("%PDF-", pdf, StringComparison.Ordinal);
        Assert.EndsWith("%%EOF", pdf.TrimEnd(), StringComparison.Ordinal);
    }

    [Fact]
    public void AWindowAndAComponentAreShownAndLabelsStayText()
    {
        File.WriteAllText(run["path.win"], "begin kpoint_path\n<a>&$_ 0 0 0 M 0.5 0 0\nend kpoint_path\n");
        run.Succeed("tabulate MODEL --quantities velocity --path ~/path.win --efermi 0.5 --plot-window -1:1 "
            + "--plot-component Y --plot-format svg OUT");
        string text = Text("velocity.svg");
        Assert.Contains("<a>&$_", text, StringComparison.Ordinal);
        Assert.Contains("E − E F (eV)", text, StringComparison.Ordinal);
        Assert.Contains("ħv y (eV Å)", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--plane 0,0,0", "not all zero")]
    [InlineData("--plane 0,0,1", "exactly one")]
    [InlineData("--plot-format gif", "--plot-format")]
    [InlineData("--plot-window 1:-1", "a lower and a higher")]
    [InlineData("--efermi 0 --plot-window -1:1", "needs --path")]
    [InlineData("--plot-component xy", "berry has x, y, z")]
    public void ABadChoiceIsRefusedBeforeTheWork(string flags, string cause)
    {
        Assert.Equal(2, run.Status($"tabulate MODEL --quantities berry --grid 4 {flags} OUT"));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(run["out/berry.dat"]));
    }

    [Fact]
    public void AClippedScaleKnowsTheWholeRange()
    {
        Assert.Equal((-57, 1), ColourScale.Signed([-57, .. Enumerable.Repeat(1.0, 500)], Colors.White).Clipped);
        Assert.Null(ColourScale.Signed([-1, 0.5, 1], Colors.White).Clipped);
    }

    [Fact]
    public void TheFermiLineOfAParabolicBandIsACircle()
    {
        const int Side = 41;
        static (double X, double Y) Place(int point) => (point % Side / 20.0 - 1, point / Side / 20.0 - 1);
        double[] band = [.. Enumerable.Range(0, Side * Side).Select(Place).Select(k => k.X * k.X + k.Y * k.Y)];
        Assert.Equal(Math.Tau * Math.Sqrt(0.3), new FermiLines(Side, Place, 0.3).Of(band).Sum(l => l.Length), 0.01);
    }

    /// <summary>The zone of a bcc crystal with a = 2π is a dodecahedron: |k_x| + |k_y| ≤ 1, and so on.</summary>
    [Theory]
    [InlineData(0, 1, 0, 2, "$k_{x}$", "$k_{z}$")]
    [InlineData(0, 0, -3, 2, "$k_{x}$", "$k_{y}$")]
    [InlineData(1, 1, 0, 2.1213203435596, "$k_{z}$", "$k$ along [0.707, −0.707, 0]")]
    public void ASectionOfTheZoneHasItsAreaAndLiesInItsPlane(int x, int y, int z, double area, string right, string up)
    {
        const double Half = Math.PI;
        var lattice = new Lattice(new(Half, Half, Half), new(-Half, Half, Half), new(-Half, -Half, Half));
        var section = new ZoneSection(lattice, new(x, y, z), 5);
        var edge = section.ZoneEdge;
        Assert.Equal(area, edge.Zip(edge.Skip(1).Concat(edge), (a, b) => (a.X * b.Y - a.Y * b.X) / 2).Sum(), 1e-9);
        Assert.Equal((right, up), section.AxisLabels);
        Assert.All(section.KPoints(), k => Assert.Equal(0, lattice.WaveVector(k).Dot(new(x, y, z)), 1e-12));
        Assert.All(
            Enumerable.Range(0, 25), i => Assert.Equal(i, section.Nearest(section.Place(i).X, section.Place(i).Y)));
    }

    [Fact]
    public void APlaneGivesTablesAndMaps()
    {
        run.Succeed("tabulate MODEL --quantities berry --plane 0,0,1 --points 9 --efermi 0 --plot-format svg OUT");
        Assert.Equal(81, run.Table("berry_filled.dat").Length);
        Assert.Contains("k y (Å⁻¹)", Text("berry_filled.svg"), StringComparison.Ordinal);
        Assert.Contains("Γ K M", Text("berry_filled.svg"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ahc", 2, "$σ_{xy}$")]
    [InlineData("ahc:y", 0, "$σ_{zx}$")]
    [InlineData("shc", 5, "$σ_{xy}^{z}$")]
    [InlineData("classical_hall", 1, "$∂σ_{yz}/∂B_{y}$")]
    [InlineData("optical_conductivity:zx", 1, "Im $σ_{zx}$")]
    [InlineData("morb", 2, "$M_{z}^{'orb'}$")]
    [InlineData("spin@0-1:y", 0, "$s_{y}$")]
    public void AComponentHasTheSymbolOfAPaper(string quantity, int component, string symbol) =>
        Assert.Equal(symbol, Symbols.OfComponents(Quantity.Parse(quantity))[component]);

    [Fact]
    public void TheFontsHaveEverySymbolAndUnit()
    {
        string[] labels =
        [
            .. Quantity.All.SelectMany(q => Symbols.OfComponents(q).Append(ShownComponents.QuotedUnit(q).Unit)),
            .. BandQuantity.All.SelectMany(q => q.Components.Select((_, c) => BandView.Label(q, c))),
        ];
        Assert.All(labels, label => Assert.True(EmbeddedFont.Load().Upright.ContainsGlyphs(label), label));
        Assert.True(EmbeddedFont.Load().Slanted.ContainsGlyphs("AZazαωħ"));
    }

    [Fact]
    public void ASubscriptAndASuperscriptStandAboveEachOther() =>
        Assert.Equal(new MathText("$σ_{xy}$", 20).Width, new MathText("$σ_{xy}^{z}$", 20).Width);

    [Fact]
    public void TheFermiSurfaceOfAParabolicBandIsASphere()
    {
        const int Side = 40;
        var lattice = new Lattice(new(Math.Tau, 0, 0), new(0, Math.Tau, 0), new(0, 0, Math.Tau));
        static double Square(int i) => Math.Pow(Math.IEEERemainder(i % Side, Side) / Side, 2);
        double[] band =
            [.. Enumerable.Range(0, Side * Side * Side).Select(
                i => Square(i) + Square(i / Side) + Square(i / Side / Side))];
        var sheet = new FermiSheet(lattice, new(lattice), new(Side, Side, Side), band, level: 0.09);

        var hit = sheet.At(0.1, -0.2)!.Value;
        var k = lattice.WaveVector(hit.K);
        Assert.Equal(0.2, k.Dot(FermiSheet.Towards), 0.003);
        Assert.Equal(0.3, k.Length, 0.002);
        Assert.False(hit.IsOccupiedSide);
        Assert.Null(sheet.At(0.25, 0.2));
    }

    [Fact]
    public void AMetalOnAMeshGetsAPictureOfItsFermiSurface()
    {
        string iron = $"tabulate {Repository.Iron} --quantities energy,berry --grid 8 --plot-format svg OUT";
        run.Succeed($"{iron} --efermi 12.64 --bands 8-9");
        Assert.Contains("band 8 band 9", Text("energy.svg"), StringComparison.Ordinal);
        Assert.Contains("Ω z (Å²)", Text("berry.svg"), StringComparison.Ordinal);

        run.Succeed($"{iron} --efermi 12.64 --bands 0-1");
        Assert.DoesNotContain("berry.svg", run.Written);
    }

    [Fact]
    public void EqualAndOppositeComponentsShareALine()
    {
        double[][] values = [[1, 2], [3, 1], [-3, -1], [1, 2], [1, -2]];
        Assert.Equal(
            [new(0, "xx = yy"), new(1, "xy = −yx"), new(4, "zz")],
            IndependentComponent.Among(["xx", "xy", "yx", "yy", "zz"], [0, 1, 2, 3, 4], c => values[c], 9));
    }

    /// <summary>All text of a picture, with a blank wherever the style changes.</summary>
    private string Text(string name) => string.Join(
        ' ',
        XDocument.Load(run[$"out/{name}"]).Descendants().Where(element => element.Name.LocalName == "text")
            .Select(element => element.Value.Trim()));
}
