namespace WannierBerri.Cli.Plots;

/// <summary>Where the rows of a table lie on a plane through Γ. Coordinates are in 1/Å, with Γ at the origin.</summary>
internal interface IMapPlane
{
    (string X, string Y) AxisLabels { get; }

    /// <summary>Half the sides of the rectangle that holds all k-points.</summary>
    (double X, double Y) HalfSize { get; }

    /// <summary>The corners of the edge of the Brillouin zone, in order. None if the edge is not drawn.</summary>
    IReadOnlyList<(double X, double Y)> ZoneEdge { get; }

    /// <summary>The special points that are named on the map.</summary>
    IEnumerable<(string Label, double X, double Y)> Labels { get; }

    /// <summary>The size of the grid of nodes that covers the map, both edges included.</summary>
    (int Rows, int Width) Nodes { get; }

    (double X, double Y) Place(int node);

    /// <summary>The row of the table that holds a node's values.</summary>
    int RowOf(int node);

    /// <summary>The row of the table that is nearest to a place. Null outside the k-points.</summary>
    int? Nearest(double x, double y);
}
