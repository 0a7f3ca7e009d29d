namespace WannierBerri.Cli.Plots;

/// <summary>The cell around Γ of a mesh that is one point thick, in its true shape.</summary>
internal sealed class MeshPlane : IMapPlane
{
    /// <summary>The k-points along the plane's two reciprocal vectors.</summary>
    private readonly int rows, columns;

    /// <summary>The plane's two reciprocal vectors, with the first along the picture's x.</summary>
    private readonly (double X, double Y) u, v;

    private MeshPlane(Lattice lattice, MeshSize mesh, int first, int second)
    {
        (rows, columns) = (mesh[first], mesh[second]);
        CartesianVector a = lattice.ReciprocalVectors[first], b = lattice.ReciprocalVectors[second];
        (u, v) = ((a.Length, 0), (a.Dot(b) / a.Length, a.Cross(b).Length / a.Length));
        AxisLabels =
            ($"$k$ along $b_{{{first + 1}}}$", $"$k$ across $b_{{{first + 1}}}$, towards $b_{{{second + 1}}}$");
    }

    public (string X, string Y) AxisLabels { get; }

    public (double X, double Y) HalfSize => ((u.X + Math.Abs(v.X)) / 2, v.Y / 2);

    public IReadOnlyList<(double X, double Y)> ZoneEdge => [];

    public IEnumerable<(string Label, double X, double Y)> Labels => [];

    public (int Rows, int Width) Nodes => (rows / 2 * 2 + 1, columns / 2 * 2 + 1);

    /// <summary>The plane of a table, or null if it has no mesh that is one point thick.</summary>
    public static MeshPlane? Of(BandTable table) =>
        Enumerable.Range(0, 3).Where(axis => table.Mesh?[axis] > 1).ToArray() is [var first, var second]
            ? new(table.Lattice, table.Mesh!.Value, first, second)
            : null;

    public (double X, double Y) Place(int node)
    {
        var (i, j) = Steps(node);
        return (u.X * i / rows + v.X * j / columns, v.Y * j / columns);
    }

    public int RowOf(int node) => Row(Steps(node));

    public int? Nearest(double x, double y)
    {
        double k2 = y / v.Y, k1 = (x - k2 * v.X) / u.X;
        return Math.Abs(k1) > 0.5 ? null : Row(((int)Math.Round(k1 * rows), (int)Math.Round(k2 * columns)));
    }

    /// <summary>The steps from Γ to a node, which run from −N/2 to N/2.</summary>
    private (int I, int J) Steps(int node) => (node / Nodes.Width - rows / 2, node % Nodes.Width - columns / 2);

    private int Row((int I, int J) steps) => (steps.I + rows) % rows * columns + (steps.J + columns) % columns;
}
