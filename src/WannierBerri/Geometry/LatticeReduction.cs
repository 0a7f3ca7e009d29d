namespace WannierBerri.Geometry;

/// <summary>Minkowski's reduction, which finds the shortest basis of a lattice in two or three dimensions.</summary>
internal static class LatticeReduction
{
    /// <summary>A basis of the same lattice in which no vector can be shortened, with the shortest first.</summary>
    public static CartesianVector[] Reduce(IEnumerable<CartesianVector> vectors)
    {
        CartesianVector[] basis = [.. vectors];
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int i = 0; i < basis.Length; i++)
                foreach (var step in Steps([.. basis.Where((_, j) => j != i)]))
                {
                    double times = basis[i].Dot(step) / step.Dot(step);
                    var shorter = basis[i] - Math.Round(times) * step;
                    // At a projection of one half, both vectors are equally long, and rounding must not choose.
                    double margin = Math.Abs(times) > 0.5 + 1e-6 ? 0 : 1e-9;
                    if (shorter.Length < (1 - margin) * basis[i].Length)
                        (basis[i], changed) = (shorter, true);
                }
        }
        return [.. basis.OrderBy(vector => vector.Length)];
    }

    /// <summary>The vectors whose coordinates in a basis lie between −reach and reach, with zero among them.</summary>
    public static IEnumerable<CartesianVector> Combinations(CartesianVector[] basis, int reach)
    {
        CartesianVector[] sums = [default];
        foreach (var vector in basis)
            sums = [.. sums.SelectMany(sum => Enumerable.Range(-reach, 2 * reach + 1).Select(n => sum + n * vector))];
        return sums;
    }

    /// <summary>The combinations of the other basis vectors whose multiples may shorten a vector.</summary>
    private static CartesianVector[] Steps(CartesianVector[] others) =>
        others is [var u, var v] ? [u, v, u + v, u - v] : others;
}
