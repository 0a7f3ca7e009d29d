using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace WannierBerri.Backends.Tetrahedra;

/// <summary>The corners of the cells around the points of a task. A corner that cells share is listed once.</summary>
/// <remarks>
/// Along each axis, the point with the index i has its corners at i and i + 1, counted in edges of a cell from the
/// lower corner of the task's first point. Triples are in the order of the transform.
/// </remarks>
internal sealed class CellCorners
{
    public const int PerCell = 8;

    private readonly int[] numbers;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellCorners(KPointSet centres)
    {
        var axes = centres.Axes;
        (Points, numbers) = (new(axes), new int[PerCell * centres.Count]);
        if (centres.Count == 0)
            return;
        CornerAxis across = new(centres.Planes[0].Coordinate, centres.CellSize[axes.First]);
        CornerAxis sideways = new(centres.Lines[0].Coordinate, centres.CellSize[axes.Second]);
        CornerAxis along = new(centres.Points[0].Coordinate, centres.CellSize[axes.Last]);
        long[] places = [.. centres.Points.Select(point => along.IndexOf(point.Coordinate))];

        // Each line of centres lies between four lines of corners.
        Dictionary<(long Plane, long Line), CornerLine> lines = [];
        var around = new CornerLine[4 * centres.Lines.Count];
        foreach (var plane in centres.Planes)
            for (int i = plane.Start; i < plane.Start + plane.Count; i++)
                for (int side = 0; side < 4; side++)
                {
                    var key = (
                        across.IndexOf(plane.Coordinate) + (side & 1) * across.Step,
                        sideways.IndexOf(centres.Lines[i].Coordinate) + (side >> 1) * sideways.Step);
                    var line = CollectionsMarshal.GetValueRefOrAddDefault(lines, key, out _) ??= new();
                    line.Include(places.AsSpan(centres.Lines[i].Start, centres.Lines[i].Count), along.Step);
                    around[4 * i + side] = line;
                }

        foreach (var (key, line) in lines.OrderBy(entry => entry.Key))
        {
            line.Start = Points.Count;
            foreach (long place in line.Places)
                Points.Add(axes.Point(across.Corner(key.Plane), sideways.Corner(key.Line), along.Corner(place)), 0);
        }

        for (int i = 0; i < around.Length; i++)
        {
            var (line, (_, start, count)) = (around[i], centres.Lines[i / 4]);
            int corner = (i & 1) << axes.First | (i >> 1 & 1) << axes.Second;
            for (int point = start, at = 0; point < start + count; point++)
            {
                while (line.Places[at] < places[point])
                    at++;
                numbers[PerCell * point + corner] = line.Start + at;
                numbers[PerCell * point + (corner | 1 << axes.Last)] = line.Start + at + along.Step;
            }
        }
    }

    public KPointSet Points { get; }

    /// <summary>
    /// The numbers in <see cref="Points"/> of the corners of one cell. Bit a of a corner's position is set if it lies
    /// on the upper side along axis a.
    /// </summary>
    public ReadOnlySpan<int> Of(int point) => numbers.AsSpan(PerCell * point, PerCell);

    /// <summary>Counts edges along one axis. If the edge is 0, all corners have the index 0.</summary>
    private readonly record struct CornerAxis(double Origin, double Edge)
    {
        /// <summary>The indices from a lower corner to an upper one.</summary>
        public int Step => Edge == 0 ? 0 : 1;

        public long IndexOf(double centre) => Edge == 0 ? 0 : (long)Math.Round((centre - Origin) / Edge);

        public double Corner(long index) => Origin + (index - 0.5) * Edge;
    }

    private sealed class CornerLine
    {
        /// <summary>The indices of its corners along the last axis, in rising order.</summary>
        public long[] Places { get; private set; } = [];

        /// <summary>The number of its first corner.</summary>
        public int Start { get; set; }

        /// <summary>Merges in the corners of some centres, whose indices rise.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Include(ReadOnlySpan<long> centres, int step)
        {
            long[] known = Places, merged = new long[known.Length + 2 * centres.Length];
            int count = 0;
            for (int old = 0, added = 0; old < known.Length || added < 2 * centres.Length;)
            {
                long candidate = added < 2 * centres.Length ? centres[added / 2] + added % 2 * step : long.MaxValue;
                long next = old < known.Length && known[old] <= candidate ? known[old++] : candidate;
                if (next == candidate)
                    added++;
                if (count == 0 || merged[count - 1] != next)
                    merged[count++] = next;
            }

            if (count > known.Length)
                Places = merged[..count];
        }
    }
}
