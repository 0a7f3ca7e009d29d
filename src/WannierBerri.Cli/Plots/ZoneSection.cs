using WannierBerri.Symmetry;
using WannierBerri.Tabulation;

namespace WannierBerri.Cli.Plots;

/// <summary>A rectangle of k-points on any plane through Γ, which holds that section of the Brillouin zone.</summary>
internal sealed class ZoneSection : IMapPlane
{
    /// <summary>The size of the rectangle, over that of the section.</summary>
    private const double Margin = 1.1;

    private readonly Lattice lattice;
    private readonly int? sheetAxis;
    private readonly int side;

    /// <summary>The unit vectors along the picture's x and y.</summary>
    private readonly CartesianVector right, up;

    /// <param name="lattice">The crystal.</param>
    /// <param name="normal">The direction across the plane. It is not zero.</param>
    /// <param name="side">The k-points along each side of the rectangle.</param>
    /// <param name="sheetAxis">The lattice vector across a sheet, or null for a bulk crystal.</param>
    public ZoneSection(Lattice lattice, CartesianVector normal, int side, int? sheetAxis = null)
    {
        (this.lattice, this.side, this.sheetAxis, normal) = (lattice, side, sheetAxis, Unit(normal));
        // The picture's axes are as near to Cartesian ones as the plane allows.
        CartesianVector[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        var nearest = axes.MinBy(axis => Math.Abs(axis.Dot(normal)));
        right = Unit(nearest - nearest.Dot(normal) * normal);
        up = normal.Cross(right);
        up = Math.Sign(axes.Select(up.Dot).MaxBy(Math.Abs)) * up;
        ZoneEdge = [.. new ZoneFaces(lattice).Section(default, right.Cross(up)).Select(k => (k.Dot(right), k.Dot(up)))];
        HalfSize = (Margin * ZoneEdge.Max(k => k.X), Margin * ZoneEdge.Max(k => k.Y));
    }

    public (string X, string Y) AxisLabels => (Label(right), Label(up));

    public (double X, double Y) HalfSize { get; }

    public IReadOnlyList<(double X, double Y)> ZoneEdge { get; }

    /// <summary>
    /// Of the images of each special point that lie in the plane, the one nearest to the upper right.
    /// </summary>
    public IEnumerable<(string Label, double X, double Y)> Labels
    {
        get
        {
            var (rotations, normal) = (LatticeRotations.Of(lattice, sheetAxis), right.Cross(up));
            return SpecialPoints.Of(lattice, sheetAxis).Points
                .Where(point => !point.Label.EndsWith('\''))
                .SelectMany(point => rotations.Select(rotation => rotation * lattice.WaveVector(point.K))
                    .SelectMany(k => new[] { k, -1 * k })
                    .Where(k => Math.Abs(k.Dot(normal)) <= 1e-3 * k.Length)
                    .Select(k => (point.Label, X: k.Dot(right), Y: k.Dot(up)))
                    .OrderByDescending(image => image.X + 0.9 * image.Y).Take(1));
        }
    }

    public (int Rows, int Width) Nodes => (side, side);

    /// <summary>The k-points, with the picture's x running fastest.</summary>
    public ReducedVector[] KPoints() =>
    [
        .. Enumerable.Range(0, side * side).Select(Place).Select(k => lattice.ReduceWaveVector(k.X * right + k.Y * up)),
    ];

    public (double X, double Y) Place(int node) =>
        (HalfSize.X * (2.0 * (node % side) / (side - 1) - 1), HalfSize.Y * (2.0 * (node / side) / (side - 1) - 1));

    public int RowOf(int node) => node;

    public int? Nearest(double x, double y) => Step(y / HalfSize.Y) * side + Step(x / HalfSize.X);

    private static CartesianVector Unit(CartesianVector vector) => 1 / vector.Length * vector;

    private static string Label(CartesianVector axis)
    {
        // Adding zero turns −0 into 0.
        double[] parts = [.. Enumerable.Range(0, 3).Select(i => Math.Round(axis[i], 3) + 0)];
        return parts.Count(part => part == 0) == 2
            ? $"$k_{{{"xyz"[Array.FindIndex(parts, part => part != 0)]}}}$"
            : $"$k$ along [{string.Join(", ", parts.Select(Canvas.Tick))}]";
    }

    private int Step(double share) => (int)Math.Round((share + 1) / 2 * (side - 1));
}
