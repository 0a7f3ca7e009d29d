namespace WannierBerri.Cli.Plots;

/// <summary>The Fermi surface of one band within the first Brillouin zone, as seen along parallel rays.</summary>
internal sealed class FermiSheet
{
    /// <summary>The directions to the viewer, and of the picture's x and y. The axis z points upwards.</summary>
    public static readonly CartesianVector Towards = new(0.848, 0.395, 0.354), Right = new(-0.422, 0.906, 0),
        Up = Towards.Cross(Right);

    private static readonly CartesianVector Light = 0.85 * Towards + 0.43 * Up - 0.3 * Right;

    private readonly Lattice lattice;
    private readonly ZoneFaces zone;
    private readonly MeshSize mesh;
    private readonly MeshFunction band;
    private readonly ReducedVector ray;
    private readonly double level, leastStep, steepest;

    public FermiSheet(Lattice lattice, ZoneFaces zone, MeshSize mesh, double[] energies, double level)
    {
        (this.lattice, this.zone, this.mesh, this.level, band) = (lattice, zone, mesh, level, new(mesh, energies));
        ray = lattice.ReduceWaveVector(Towards);
        leastStep = 0.25 / Enumerable.Range(0, 3).Max(axis => Math.Min(mesh[axis], 200) * Math.Abs(ray[axis]));
        steepest = band.LargestChange(ray);
    }

    /// <summary>The nearest point of the surface behind a place in the picture, which is in 1/Å.</summary>
    public Hit? At(double x, double y)
    {
        var origin = x * Right + y * Up;
        var (end, t) = zone.Chord(origin, Towards);
        var start = lattice.ReduceWaveVector(origin);
        ReducedVector K(double s) => new(start.X1 + s * ray.X1, start.X2 + s * ray.X2, start.X3 + s * ray.X3);
        for (double above = t > end ? band[K(t)] - level : 0; t > end;)
        {
            // The band cannot reach the Fermi level sooner than its steepest slope allows.
            double next = Math.Max(end, t - Math.Max(leastStep, Math.Abs(above) / steepest));
            double nextAbove = band[K(next)] - level;
            if (above < 0 != nextAbove < 0)
            {
                var k = K(double.Lerp(t, next, above / (above - nextAbove)));
                return new(k, Brightness(k), IsOccupiedSide: above < 0);
            }
            (t, above) = (next, nextAbove);
        }
        return null;
    }

    private double Brightness(ReducedVector k)
    {
        var gradient = default(CartesianVector);
        for (int axis = 0; axis < 3; axis++)
        {
            double Beside(double step) => band[new(
                k.X1 + (axis == 0 ? step : 0), k.X2 + (axis == 1 ? step : 0), k.X3 + (axis == 2 ? step : 0))];
            gradient += mesh[axis] * (Beside(0.5 / mesh[axis]) - Beside(-0.5 / mesh[axis])) * lattice.Vectors[axis];
        }
        return 0.4 + 0.6 * Math.Abs(gradient.Dot(Light)) / Math.Max(gradient.Length * Light.Length, double.Epsilon);
    }

    /// <summary>A point of the surface that is in view.</summary>
    /// <param name="K">Where it is.</param>
    /// <param name="Brightness">The share of its colour that the light leaves.</param>
    /// <param name="IsOccupiedSide">Whether the states in front of it are occupied.</param>
    internal readonly record struct Hit(ReducedVector K, double Brightness, bool IsOccupiedSide);
}
