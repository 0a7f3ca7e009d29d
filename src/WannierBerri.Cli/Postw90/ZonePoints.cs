using WannierBerri.Backends;
using WannierBerri.Formats;
using WannierBerri.Geometry;
using WannierBerri.Grids;

namespace WannierBerri.Cli.Postw90;

/// <summary>Numbered k-points with weights, made on demand. A point of weight zero is not evaluated.</summary>
/// <param name="Count">The number of points.</param>
/// <param name="At">The point with a number, and its weight.</param>
internal sealed record ZonePoints(long Count, Func<long, (ReducedVector K, double Weight)> At)
{
    private const string ListName = "kpoint.dat";

    /// <summary>The order of axes in which consecutive points form lines.</summary>
    public AxisOrder Axes { get; init; } = AxisOrder.Natural;

    /// <summary>The group that sums over these points must be symmetrised with.</summary>
    public PointGroup Group { get; init; } = PointGroup.None;

    public static ZonePoints Of(IReadOnlyList<ReducedVector> points) => new(points.Count, i => (points[(int)i], 1));

    /// <summary>A Γ-centred mesh. With orbits, one point stands for each.</summary>
    public static ZonePoints Of(MeshSize mesh, MeshOrbits? orbits = null)
    {
        var axes = mesh.Axes;
        var ordered = new MeshSize(mesh[axes.First], mesh[axes.Second], mesh[axes.Last]);
        return new(mesh.Count, index =>
        {
            var steps = MeshPoint.At(index, ordered);
            int Along(int axis) => axis == axes.First ? steps.I1 : axis == axes.Second ? steps.I2 : steps.I3;
            var point = new MeshPoint(Along(0), Along(1), Along(2));
            return (point.In(mesh), (orbits?.Multiplicity(point) ?? 1.0) / mesh.Count);
        })
        {
            Axes = axes,
        };
    }

    /// <summary>The points of kpoint.dat in the current folder if wanint_kpoint_file is set, or else null.</summary>
    public static ZonePoints? Listed(Settings settings)
    {
        if (!settings.IsOn("wanint_kpoint_file"))
            return null;
        if (!File.Exists(ListName))
            throw settings.Fault("wanint_kpoint_file", $"needs {ListName} in the current folder");
        using var text = TextScanner.Open(ListName, settings.Context);
        text.NextLine("the number of k-points");
        int count = text.Integer("the number of k-points", 1, 100_000_000);
        List<(ReducedVector, double)> points = [];
        while (points.Count < count)
        {
            text.RestOfLine();
            text.NextLine("a k-point and its weight");
            settings.Context.Memory.Reserve(64, ListName);
            ReducedVector k = new(text.Real("a coordinate"), text.Real("a coordinate"), text.Real("a coordinate"));
            Tabulation.TablePoints.Check(k, $"A k-point of {ListName}");
            points.Add((k, text.Real("a weight")));
        }

        return new(count, index => points[(int)index]);
    }

    /// <summary>Σ x_i v_i + corner, for three vectors v.</summary>
    public static ReducedVector Combine(ReducedVector corner, ReducedVector x, IReadOnlyList<ReducedVector> v)
    {
        double Along(int axis) => corner[axis] + x.X1 * v[0][axis] + x.X2 * v[1][axis] + x.X3 * v[2][axis];
        return new(Along(0), Along(1), Along(2));
    }

    /// <summary>Some of these points, each replaced by side³ points that fill its cell of a mesh.</summary>
    public ZonePoints Refined(IReadOnlyList<long> chosen, MeshSize mesh, int side)
    {
        var cell = new MeshSize(side, side, side);
        return new(chosen.Count * cell.Count, index =>
        {
            var (k, weight) = At(chosen[(int)(index / cell.Count)]);
            var steps = MeshPoint.At(index % cell.Count, cell);
            double Along(int axis) => k[axis] + ((steps[axis] + 0.5) / side - 0.5) / mesh[axis];
            return (new(Along(0), Along(1), Along(2)), weight / cell.Count);
        });
    }

    /// <summary>Symmetrises, in place, tensors that lie one after another.</summary>
    public void Symmetrize(double[] tensors, TensorType type)
    {
        if (Group.Order > 1)
            Group.Symmetrizer(type).Apply(tensors);
    }
}
