using System.Runtime.CompilerServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;

namespace WannierBerri.Models;

/// <summary>
/// What the Hamiltonian says about the centres. Strong hoppings between localised functions are short, so the true
/// centres make Σ |H_mn(R)|² |R + τₙ − τₘ|² over m ≠ n small, and a function in the wrong cell makes it large.
/// </summary>
internal sealed class HoppingLengths
{
    private readonly Lattice lattice;
    private readonly int numWann;

    /// <summary>For each pair of functions, Σ_R |H|² and Σ_R |H|² R.</summary>
    private readonly double[] weights;
    private readonly CartesianVector[] moments;

    /// <summary>Σ |H|² R² over all pairs.</summary>
    private readonly double squares;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HoppingLengths(HoppingTable hamiltonian, Lattice lattice, ReadContext context)
    {
        (this.lattice, numWann) = (lattice, hamiltonian.NumWann);
        context.Memory.Reserve(32.0 * numWann * numWann, "The check of the centres");
        (weights, moments) = (new double[numWann * numWann], new CartesianVector[numWann * numWann]);
        foreach (var r in hamiltonian.Vectors)
        {
            var (block, cell) = (hamiltonian[r][0], lattice.Position(r));
            for (int i = 0; i < block.Length; i++)
            {
                double weight = i % (numWann + 1) == 0 ? 0 : block[i].SquaredMagnitude();
                weights[i] += weight;
                moments[i] += weight * cell;
                squares += weight * cell.Dot(cell);
            }
        }
    }

    /// <summary>How far apart the hoppings put two functions, as a root mean square in Å. Zero for one site.</summary>
    public double TypicalOffset => Math.Sqrt(
        weights.Zip(moments, (weight, moment) => weight > 0 ? moment.Dot(moment) / weight : 0).Sum()
        / Math.Max(weights.Sum(), double.Epsilon));

    /// <summary>The sum for these centres, in eV² Å².</summary>
    public double Sum(IReadOnlyList<CartesianVector> centres)
    {
        double sum = squares;
        for (int i = 0; i < weights.Length; i++)
        {
            var d = centres[i % numWann] - centres[i / numWann];
            sum += d.Dot(2 * moments[i] + weights[i] * d);
        }
        return sum;
    }

    /// <summary>
    /// Moves each centre into the cell in which its strongest bond is shortest. The bonds are those of a maximum
    /// spanning tree, so that functions which share an atom move together.
    /// </summary>
    /// <param name="centres">The centres as given.</param>
    /// <param name="steps">A centre moves by multiples of these numbers of cells.</param>
    /// <returns>Null unless that shortens the hoppings as a whole.</returns>
    public CartesianVector[]? InTheirCells(IReadOnlyList<CartesianVector> centres, LatticeVector steps)
    {
        var (search, replicas) = (new ReplicaSearch(lattice, steps), new List<LatticeVector>());
        var (shifts, placed) = (new LatticeVector[numWann], new bool[numWann]);
        var (partner, strength) = (new int[numWann], new double[numWann]);
        for (int count = 0; count < numWann; count++)
        {
            int n = Enumerable.Range(0, numWann).Where(i => !placed[i]).MaxBy(i => strength[i]), m = partner[n];
            if (strength[n] > 0)
            {
                var bond = 1 / strength[n] * moments[m * numWann + n] + centres[n] - centres[m];
                search.Nearest(default, bond, replicas);
                bool isShorter = (bond + lattice.Position(replicas[0])).Length < 0.8 * bond.Length;
                shifts[n] = isShorter ? shifts[m] + replicas[0] : shifts[m];
            }
            placed[n] = true;
            for (int i = 0; i < numWann; i++)
                if (weights[n * numWann + i] > strength[i])
                    (partner[i], strength[i]) = (n, weights[n * numWann + i]);
        }

        // A common shift changes nothing, so as many centres as possible stay.
        var back = shifts.CountBy(shift => shift).MaxBy(shift => shift.Value).Key.Opposite;
        CartesianVector[] moved = [.. centres.Select((tau, n) => tau + lattice.Position(shifts[n] + back))];
        return Sum(moved) < 0.98 * Sum(centres) ? moved : null;
    }
}
