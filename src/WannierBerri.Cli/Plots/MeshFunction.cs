namespace WannierBerri.Cli.Plots;

/// <summary>A column of a table on a mesh as a periodic function of k, linear along each axis within a cell.</summary>
internal sealed class MeshFunction(MeshSize mesh, double[] values)
{
    public double this[ReducedVector k]
    {
        get
        {
            var ((i0, i1, s), (j0, j1, t), (l0, l1, u)) =
                (Cell(k.X1, mesh.N1), Cell(k.X2, mesh.N2), Cell(k.X3, mesh.N3));
            double Along(int i, int j)
            {
                int row = (i * mesh.N2 + j) * mesh.N3;
                return double.Lerp(values[row + l0], values[row + l1], u);
            }
            return double.Lerp(
                double.Lerp(Along(i0, j0), Along(i0, j1), t), double.Lerp(Along(i1, j0), Along(i1, j1), t), s);
        }
    }

    /// <summary>The most that the function can change over a step in k.</summary>
    public double LargestChange(ReducedVector step)
    {
        double sum = 0;
        for (int axis = 2, stride = 1; axis >= 0; stride *= mesh[axis--])
        {
            int period = stride * mesh[axis];
            double largest = 0;
            for (int start = 0; start < values.Length; start += period)
                for (int i = 0; i < period; i++)
                {
                    int next = i + stride < period ? i + stride : i + stride - period;
                    largest = Math.Max(largest, Math.Abs(values[start + next] - values[start + i]));
                }
            sum += largest * mesh[axis] * Math.Abs(step[axis]);
        }
        return sum;
    }

    /// <summary>The mesh points on both sides of a coordinate, and its share of the way between them.</summary>
    private static (int Below, int Above, double Share) Cell(double x, int points)
    {
        double place = (x - Math.Floor(x)) * points;
        int below = Math.Min((int)place, points - 1);
        return (below, below + 1 == points ? 0 : below + 1, place - below);
    }
}
