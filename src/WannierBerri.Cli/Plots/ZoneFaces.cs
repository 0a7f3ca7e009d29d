using WannierBerri.Geometry;

namespace WannierBerri.Cli.Plots;

/// <summary>
/// The first Brillouin zone, which holds the k with k·G ≤ G²/2 for every reciprocal lattice vector G.
/// </summary>
internal sealed class ZoneFaces
{
    private readonly CartesianVector[] neighbours;
    private readonly double far;

    public ZoneFaces(Lattice lattice)
    {
        // In a reduced basis, the G of every face has coordinates between −1 and 1.
        var b = LatticeReduction.Reduce(lattice.ReciprocalVectors);
        neighbours = [.. LatticeReduction.Combinations(b, reach: 1).Where(g => g.Length > 0)];
        far = 2 * b.Sum(vector => vector.Length);
    }

    /// <summary>Each face: the G that it bisects, and its corners in order.</summary>
    public (CartesianVector G, List<CartesianVector> Corners)[] Faces => field ??=
    [
        .. neighbours.Select(g => (G: g, Corners: Section(0.5 * g, g)))
            .Where(face => Edges(face.Corners).Sum(edge => edge.From.Cross(edge.To).Dot(face.G))
                > 1e-6 * Math.Pow(face.G.Length, 3)),
    ];

    public static IEnumerable<(T From, T To)> Edges<T>(IReadOnlyList<T> polygon) =>
        polygon.Select((corner, i) => (corner, polygon[(i + 1) % polygon.Count]));

    /// <summary>The corners of the section by a plane, anticlockwise about its normal.</summary>
    public List<CartesianVector> Section(CartesianVector point, CartesianVector normal)
    {
        var u = neighbours.Select(normal.Cross).MaxBy(vector => vector.Length);
        var v = normal.Cross(u);
        (u, v) = (far / u.Length * u, far / v.Length * v);
        List<CartesianVector> polygon = [point - u - v, point + u - v, point + u + v, point - u + v];
        foreach (var g in neighbours)
            polygon = Clip(polygon, k => g.Dot(k) - (0.5 + 1e-12) * g.Dot(g));
        return polygon;
    }

    /// <summary>The range of t in which the line k + t × direction is inside. It is empty if Min ≥ Max.</summary>
    public (double Min, double Max) Chord(CartesianVector k, CartesianVector direction)
    {
        double min = -far, max = far;
        foreach (var (g, _) in Faces)
        {
            double rate = g.Dot(direction), t = (g.Dot(g) / 2 - g.Dot(k)) / rate;
            (min, max) = double.IsNegative(rate) ? (Math.Max(min, t), max) : (min, Math.Min(max, t));
        }
        return (min, max);
    }

    /// <summary>The part of a convex polygon on which a linear function is not positive.</summary>
    private static List<CartesianVector> Clip(List<CartesianVector> polygon, Func<CartesianVector, double> excess)
    {
        List<CartesianVector> kept = [];
        foreach (var (from, to) in Edges(polygon))
        {
            var (here, next) = (excess(from), excess(to));
            if (here <= 0)
                kept.Add(from);
            if (here * next < 0)
                kept.Add(from + here / (here - next) * (to - from));
        }
        return kept;
    }
}
