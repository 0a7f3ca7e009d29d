using WannierBerri.Cli.Plots;
using WannierBerri.Symmetry;
using WannierBerri.Tabulation;

namespace WannierBerri.Tests.Tabulation;

public sealed class SpecialPointTests
{
    public static TheoryData<string, string, double, double, double> Zones => new()
    {
        // The name, the centring, b/a, c/a, and the angle between b and c.
        { "CUB", "P", 1, 1, 90 }, { "FCC", "F", 1, 1, 90 }, { "BCC", "I", 1, 1, 90 }, { "TET", "P", 1, 0.6, 90 },
        { "BCT1", "I", 1, 0.7, 90 }, { "BCT2", "I", 1, 3.4, 90 }, { "ORC", "P", 2.1, 1.3, 90 },
        { "ORCF1", "F", 1.7, 2.3, 90 }, { "ORCF2", "F", 1.1, 1.3, 90 }, { "ORCI", "I", 1.3, 1.8, 90 },
        { "ORCC", "C", 1.4, 0.8, 90 }, { "HEX", "H", 1, 1.6, 90 }, { "RHL1", "R", 1, 6.9, 90 },
        { "RHL2", "R", 1, 0.9, 90 }, { "MCL", "P", 1.8, 2.3, 74 }, { "MCLC1", "C", 1.7, 2.1, 72 },
        { "MCLC1", "C", 4, 1.9, 76 }, { "MCLC3", "C", 0.7, 1.6, 79 }, { "MCLC5", "C", 0.95, 1.3, 72 },
        { "TRI1a", "A", 1.2, 1.5, 75 }, { "TRI1b", "A", 1.2, 1.5, 105 },
    };

    [Theory]
    [MemberData(nameof(Zones))]
    public void EveryPointLiesOnTheSurfaceOfTheZoneInAnyCell(string name, string centring, double b, double c, double α)
    {
        var a = Primitive(centring, b, c, α);
        var turn = Rotation.About(new(1, -2, 0.5), 0.8);
        Lattice plain = new(a[0], a[1], a[2]),
            skewed = new(turn * (a[1] + 2 * a[2]), turn * (a[0] - a[1] - 2 * a[2]), turn * (a[0] - a[2]));
        double[] Lengths(Lattice lattice)
        {
            var special = SpecialPoints.Of(lattice, sheetAxis: null);
            Assert.Equal(name, special.Name);
            Assert.NotEmpty(LabelledPath.Legs(special.Path, special).ToList());
            CartesianVector[] points = [.. special.Points.Skip(1).Select(point => lattice.WaveVector(point.K))];
            Assert.All(points, k => Assert.Equal(
                0.5, new ZoneFaces(lattice).Faces.Max(face => face.G.Dot(k) / face.G.Dot(face.G)), 1e-9));
            return [.. points.Select(k => k.Length).Order()];
        }

        Assert.Equal(Lengths(plain), Lengths(skewed), (x, y) => Math.Abs(x - y) < 1e-9);
    }

    [Fact]
    public void TheCubicAxesAreThoseOfTheModel()
    {
        var lattice = new Lattice(new(1, 1, 1), new(-1, 1, 1), new(-1, -1, 1));
        Assert.Equal(
            [("G", 0, 0, 0), ("H", 0, 1, 0), ("N", 0.5, 0.5, 0), ("P", 0.5, 0.5, 0.5)],
            SpecialPoints.Of(lattice, null).Points.Select(point => lattice.WaveVector(point.K) is var k
                ? (point.Label, Math.Round(k.X / Math.PI, 9), Math.Round(k.Y / Math.PI, 9), Math.Round(
                    k.Z / Math.PI, 9))
                : default));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(2)]
    public void InARectangularCellXLiesAlongXEvenIfThatAxisIsLonger(int? sheetAxis) => Assert.Contains(
        ("X", new(0.5, 0, 0)), SpecialPoints.Of(new(new(4.4, 0, 0), new(0, 3.7, 0), new(0, 0, 2)), sheetAxis).Points);

    [Theory]
    [InlineData(0, 1, "G X M G")]
    [InlineData(0.5, 0.8660254, "G M K G")]
    [InlineData(0, 0.8, "G X S Y G S")]
    [InlineData(0.5, 1.3, "G X S X1 Y G S")]
    [InlineData(0.3, 1.3, "G Y H C H1 X G")]
    public void ThePathOfASheetStaysInItsPlane(double x, double y, string path)
    {
        var lattice = new Lattice(new(0.2, 0.1, 0.5), new(1, 0, 0), new(x, y, 0));
        var special = SpecialPoints.Of(lattice, sheetAxis: 0);

        Assert.Equal(path, special.Path);
        Assert.All(
            LabelledPath.Legs(path, special).Single(), point => Assert.Equal(0, lattice.WaveVector(point.K).Z, 1e-9));
    }

    [Theory]
    [InlineData("G M K | K' G")]
    [InlineData("Γ-M-K|K'-Gamma")]
    [InlineData("gmk|k'g")]
    [InlineData("G, M, K | K', G")]
    public void LabelsMayBeWrittenInSeveralWays(string labels)
    {
        var model = TestModels.Haldane();
        using var table = model.Tabulate(
            new() { Path = KPath.Standard(model, labels).WithPoints(5) },
            cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(["G", "M", "K", "K'", "G"], table.Corners.Select(corner => corner.Label));
        double[] lengths = [.. table.KPoints.Select(k => model.Lattice.WaveVector(k).Length)];
        Assert.Equal(lengths[2], lengths[3], 1e-9);
        Assert.Equal(Math.Sqrt(0.75), lengths[1] / lengths[2], 1e-9);
    }

    [Theory]
    [InlineData("G X", "has no point X. It has G, K, K', M.")]
    [InlineData("G", "at least two points")]
    [InlineData("G 0 0 0, M", "not a list of labels")]
    public void ABadLabelIsNamed(string labels, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => KPath.Standard(TestModels.Haldane(), labels)).Message,
        StringComparison.Ordinal);

    private static CartesianVector[] Primitive(string centring, double lengthB, double lengthC, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        CartesianVector a = new(1, 0, 0), b = new(0, lengthB, 0), c = new(0, lengthC * cos, lengthC * sin),
            sixty = new(0.5, Math.Sqrt(0.75), 0);
        return centring switch
        {
            "F" => [0.5 * (a + b), 0.5 * (b + c), 0.5 * (a + c)],
            "I" => [a, b, 0.5 * (a + b + c)],
            "C" => [a, 0.5 * (a + b), c],
            "H" => [a, sixty, c],
            "R" => [a, sixty, 1.0 / 3 * (a + sixty + c)],
            "A" => [a, b + 0.1 * a, c + 0.3 * a],
            _ => [a, b, c],
        };
    }
}
