namespace WannierBerri.Backends;

/// <summary>
/// The weighted k-points of one task, arranged in planes and lines for the axis-by-axis Fourier transform.
/// </summary>
/// <remarks>
/// Any points may be added, and their order is kept. Consecutive points that share their first coordinate share a
/// plane, and those that share the first two share a line; "first" follows <see cref="AxisOrder"/>. For iron, a new
/// plane costs about as much as 30 points and a new line as much as 3, so the order decides the speed and never the
/// result.
/// </remarks>
/// <param name="axes">The order that the back end was opened with.</param>
/// <param name="period">
/// The side n of the FFT box along the last axis, if the points of every line differ by multiples of 1/n. Otherwise 0.
/// </param>
internal sealed class KPointSet(AxisOrder axes, int period = 0)
{
    private readonly List<Run> planes = [], lines = [];
    private readonly List<(double Coordinate, double Weight)> points = [];

    public AxisOrder Axes => axes;

    public int Period => period;

    /// <summary>
    /// For tetrahedra, the edges of the cell around each point, or 0 along an axis that does not disperse. The points
    /// must differ by whole multiples of them.
    /// </summary>
    public ReducedVector CellSize { get; set; }

    /// <summary>For tetrahedra, the number of each point's sub-mesh. Without them, all count for the first.</summary>
    public IReadOnlyList<byte>? SubMeshes { get; set; }

    /// <summary>
    /// For tetrahedra, the bands that lie among the Fermi levels at some corner of each point's cell. A back end may
    /// then leave out the traces of the bands that do so neither there nor at the point.
    /// </summary>
    public (int Start, int End)[]? Windows { get; set; }

    public int Count => points.Count;

    /// <summary>Each plane, with its lines.</summary>
    public IReadOnlyList<Run> Planes => planes;

    /// <summary>Each line, with its points.</summary>
    public IReadOnlyList<Run> Lines => lines;

    public IReadOnlyList<(double Coordinate, double Weight)> Points => points;

    public void Add(ReducedVector k, double weight)
    {
        double first = k[axes.First], second = k[axes.Second];
        bool newPlane = planes.Count == 0 || planes[^1].Coordinate != first;
        if (newPlane)
            planes.Add(new(first, lines.Count, 0));
        if (newPlane || lines[^1].Coordinate != second)
        {
            lines.Add(new(second, points.Count, 0));
            planes[^1] = planes[^1] with { Count = planes[^1].Count + 1 };
        }
        points.Add((k[axes.Last], weight));
        lines[^1] = lines[^1] with { Count = lines[^1].Count + 1 };
    }

    /// <summary>Every point with its weight, in their order.</summary>
    public IEnumerable<(ReducedVector K, double Weight)> All() =>
        from plane in planes
        from line in lines.GetRange(plane.Start, plane.Count)
        from point in points.GetRange(line.Start, line.Count)
        select (axes.Point(plane.Coordinate, line.Coordinate, point.Coordinate), point.Weight);

    /// <summary>The points with some indices, which must rise.</summary>
    public KPointSet Subset(ReadOnlySpan<int> indices)
    {
        KPointSet subset = new(axes);
        int plane = 0, line = 0;
        foreach (int index in indices)
        {
            while (index >= lines[line].Start + lines[line].Count)
                line++;
            while (line >= planes[plane].Start + planes[plane].Count)
                plane++;
            var (last, weight) = points[index];
            subset.Add(axes.Point(planes[plane].Coordinate, lines[line].Coordinate, last), weight);
        }
        return subset;
    }

    /// <summary>Consecutive lines or points that share a reduced coordinate.</summary>
    public readonly record struct Run(double Coordinate, int Start, int Count);
}
