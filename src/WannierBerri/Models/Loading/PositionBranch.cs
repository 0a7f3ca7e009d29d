using System.Numerics;
using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>
/// Faults of Wannier90's position matrix far from the origin. Its diagonal is −Σ_b w b Im ln M_nn(q, b), and the
/// phase of M_nn is −b·τₙ. Half a supercell from the origin, as in a layer in the middle of its cell, that is ±π.
/// </summary>
internal static class PositionBranch
{
    /// <summary>In Å. The diagonal of a localised function stays far below this at R ≠ 0.</summary>
    private const double LargestDiagonal = 1;

    /// <summary>In Å. An _r.dat has six decimals.</summary>
    private const double Rounding = 1e-5;

    /// <summary>
    /// Puts on one branch the functions whose phase is +π at some q-points and −π at others, along each axis that has
    /// one q-point. Must come before MDRS.
    /// </summary>
    /// <returns>The number of functions that were changed.</returns>
    public static int CorrectDiagonal(Hoppings hoppings, LatticeVector mesh)
    {
        int corrected = 0;
        for (int axis = 0; axis < 3; axis++)
            for (int n = 0; n < hoppings.Position!.NumWann && mesh[axis] == 1; n++)
                corrected += CorrectDiagonal(hoppings, mesh, hoppings.Lattice!.ReciprocalVectors[axis], n) ? 1 : 0;
        return corrected;
    }

    /// <summary>
    /// Gives a layer in the middle of its cell the positions between functions that it would have had at the origin.
    /// With one q-point, the neighbours across the layer are ±b, a whole reciprocal vector. Moving the layer by half a
    /// cell reverses their overlaps, and so the elements along b.
    /// </summary>
    /// <returns>The axes along which elements were reversed.</returns>
    public static int[] CorrectOffDiagonal(
        Hoppings hoppings, LatticeVector mesh, IReadOnlyList<CartesianVector> centres)
    {
        var (position, lattice) = (hoppings.Position!, hoppings.Lattice!);
        List<int> corrected = [];
        foreach (var (axis, b) in lattice.ReciprocalVectors.Index())
        {
            // In an oblique cell, other neighbours have a part along b too.
            bool isUpright = b.Cross(lattice.Vectors[axis]).Length < 1e-3;
            if (mesh[axis] != 1 || !isUpright || centres.Any(tau => Math.Cos(b.Dot(tau)) >= 0))
                continue;
            double largest = 0;
            foreach (var blocks in position.Vectors.Select(r => position[r]))
                for (int i = 0; i < blocks[0].Length; i++)
                {
                    var along = i % (centres.Count + 1) == 0 ? 0 : Along(b, blocks, i);
                    largest = Math.Max(largest, along.Magnitude);
                    for (int c = 0; c < 3; c++)
                        blocks[c][i] -= 2 * b[c] / b.Length * along;
                }
            if (largest > Rounding)
                corrected.Add(axis);
        }
        return [.. corrected];
    }

    /// <summary>What is still wrong with the position matrix, as warnings.</summary>
    /// <param name="hoppings">The model.</param>
    /// <param name="mesh">The ab initio mesh.</param>
    /// <param name="centres">The centres, in Å.</param>
    /// <param name="corrected">The axes that <see cref="CorrectOffDiagonal"/> returned.</param>
    /// <param name="path">The model's file.</param>
    public static IEnumerable<string> Doubts(
        Hoppings hoppings, LatticeVector mesh, IReadOnlyList<CartesianVector> centres, int[] corrected, string path)
    {
        const string Remedy = "Give the seed in its place, or move the atoms near the origin and run again.";
        var (position, numWann) = (hoppings.Position!, centres.Count);
        if (position.Vectors.Any(r => r != default && position[r].Any(block =>
            Enumerable.Range(0, numWann).Any(n => block[n * (numWann + 1)].Magnitude > LargestDiagonal))))
            yield return $"In {path}, the centre of a function jumps from one q-point to the next, since it lies on "
                + $"the branch cut of Wannier90's logarithm. Whatever needs the position is wrong. {Remedy}";

        // With one q-point, the finite difference multiplies an element along b by cos(b·τ).
        foreach (int axis in Enumerable.Range(0, 3).Where(axis => mesh[axis] == 1))
        {
            var b = hoppings.Lattice!.ReciprocalVectors[axis];
            int sign = corrected.Contains(axis) ? -1 : 1;
            bool[] isFar = [.. centres.Select(tau => sign * Math.Cos(b.Dot(tau)) < 0.5)];
            if (isFar.Contains(true) && position.Vectors.Any(r => Enumerable.Range(0, numWann * numWann).Any(i =>
                i % (numWann + 1) != 0 && isFar[i % numWann] && Along(b, position[r], i).Magnitude > 1e-3)))
                yield return $"In {path}, the centres lie far from the origin along lattice vector "
                    + Invariant($"{axis + 1}, which has one q-point. Wannier90 then writes the position between two ")
                    + "functions wrongly in that direction. Components that do not involve it, such as σ_xy of a layer "
                    + $"in the xy plane, are right. {Remedy}";
        }
    }

    private static Complex Along(CartesianVector b, Complex[][] blocks, int element) =>
        (b.X * blocks[0][element] + b.Y * blocks[1][element] + b.Z * blocks[2][element]) / b.Length;

    private static bool CorrectDiagonal(Hoppings hoppings, LatticeVector mesh, CartesianVector b, int n)
    {
        var (position, element) = (hoppings.Position!, n * (hoppings.Position!.NumWann + 1));

        // The cut lies at half the height of the cell, and 2π in the phase of b or of −b is worth as much.
        double half = Math.PI / b.Length;
        var diagonal = position.Vectors.ConvertAll(r => (R: r, Value: Along(b, position[r], element)));
        if (diagonal.Sum(term => term.R == default ? 0 : term.Value.Magnitude) < half / 4)
            return false;
        var points = Enumerable.Range(0, mesh.N1 * mesh.N2 * mesh.N3).Select(i => new ReducedVector(
            (double)(i % mesh.N1) / mesh.N1, (double)(i / mesh.N1 % mesh.N2) / mesh.N2,
            (double)(i / mesh.N1 / mesh.N2) / mesh.N3)).ToArray();
        static Complex Phase(ReducedVector q, LatticeVector r) =>
            Complex.FromPolarCoordinates(1, Math.Tau * (q.X1 * r.N1 + q.X2 * r.N2 + q.X3 * r.N3));
        double[] heights = Array.ConvertAll(points, q => diagonal.Sum(term => (Phase(q, term.R) * term.Value).Real));
        double[] jumps = Array.ConvertAll(heights, z => half * Math.Round(1 - z / half));
        if (jumps.Distinct().Count() == 1
            || heights.Zip(jumps).Any(z => Math.Abs(z.First + z.Second - half) > half / 8))
            return false;
        foreach (var r in position.Vectors)
        {
            var change = Complex.Zero;
            for (int q = 0; q < points.Length; q++)
                change += jumps[q] * Phase(points[q], r.Opposite);
            for (int c = 0; c < 3; c++)
                position[r][c][element] += b[c] / b.Length * change / (points.Length * hoppings.Degeneracies[r]);
        }
        return true;
    }
}
