using WannierBerri.Formats;
using WannierBerri.Foundation;

namespace WannierBerri.Models;

/// <summary>
/// The supercell of the ab initio mesh, recovered from a file's R vectors: weighted by 1/degeneracy, they hold each
/// class of R modulo the supercell exactly once.
/// </summary>
internal sealed class Supercell
{
    /// <summary>In Å. A replica must be nearer by this much before a hopping counts as misplaced.</summary>
    private const double Nearer = 0.5;

    /// <summary>Hoppings below this fraction of the strongest are not looked at.</summary>
    private const double Weak = 0.01;

    private readonly Lattice lattice;

    private Supercell(Lattice lattice, LatticeVector mesh, IEnumerable<LatticeVector> vectors)
    {
        (this.lattice, Mesh, Search) = (lattice, mesh, new(lattice, mesh));
        List<LatticeVector> replicas = [];
        FitsLattice = vectors.All(r => Excess(r, default, replicas) <= 2e-3 * lattice.Position(r).Length);
    }

    public LatticeVector Mesh { get; }

    public ReplicaSearch Search { get; }

    /// <summary>Whether the R vectors are the Wigner–Seitz supercell of this lattice, and not of another.</summary>
    public bool FitsLattice { get; }

    /// <summary>Null if the R vectors fill no supercell, as those of a folded or trimmed model.</summary>
    public static Supercell? Of(Hoppings hoppings)
    {
        double total = hoppings.Degeneracies.Values.Sum(weight => 1.0 / weight);
        int points = (int)Math.Round(total);
        if (Math.Abs(total - points) > 1e-6 || points > Limits.QPoints || !IsSearchable(hoppings.Lattice!, []))
            return null;
        int[] divisors = [.. Enumerable.Range(1, points).Where(n => points % n == 0)];
        var candidates =
            from n1 in divisors
            from n2 in divisors
            where points / n1 % n2 == 0
            let mesh = new LatticeVector(n1, n2, points / n1 / n2)
            where Fills(hoppings.Degeneracies, mesh)
            select new Supercell(hoppings.Lattice!, mesh, hoppings.Degeneracies.Keys);
        return candidates.OrderByDescending(cell => cell.FitsLattice).FirstOrDefault();
    }

    /// <summary>Whether a lattice and centres are of a size for which a search for replicas makes sense.</summary>
    public static bool IsSearchable(Lattice lattice, IEnumerable<CartesianVector> centres) =>
        lattice.Vectors.All(a => a.Length is > 0.1 and < 1e4) && lattice.ReciprocalVectors.All(b => b.Length < 100)
        && centres.Select(lattice.ReducePosition)
            .All(x => Math.Abs(x.X1) + Math.Abs(x.X2) + Math.Abs(x.X3) < Limits.RComponent / 8);

    /// <summary>
    /// The strongest hopping that is not at its nearest replica: in eV, and as a fraction of the strongest of all.
    /// </summary>
    /// <param name="hamiltonian">The hoppings.</param>
    /// <param name="centres">The centres, in Å.</param>
    /// <param name="unsampled">Count only those whose replica lies along an axis that has one q-point.</param>
    public (double Size, double Share) Misplaced(
        HoppingTable hamiltonian, IReadOnlyList<CartesianVector> centres, bool unsampled = false)
    {
        int numWann = hamiltonian.NumWann;
        double strongest = 0, worst = 0;
        foreach (var r in hamiltonian.Vectors)
        {
            var block = hamiltonian[r][0];
            for (int i = 0; i < block.Length; i++)
                if (r != default || i % (numWann + 1) != 0)
                    strongest = Math.Max(strongest, block[i].SquaredMagnitude());
        }
        List<LatticeVector> replicas = [];
        foreach (var r in hamiltonian.Vectors)
        {
            var block = hamiltonian[r][0];
            for (int i = 0; i < block.Length; i++)
                if (block[i].SquaredMagnitude() > Math.Max(worst, Weak * Weak * strongest)
                    && Excess(r, centres[i % numWann] - centres[i / numWann], replicas) > Nearer
                    && (!unsampled || Enumerable.Range(0, 3).Any(a => Mesh[a] == 1 && replicas[0][a] != r[a])))
                    worst = block[i].SquaredMagnitude();
        }
        return (Math.Sqrt(worst), worst == 0 ? 0 : Math.Sqrt(worst / strongest));
    }

    private static bool Fills(Dictionary<LatticeVector, int> degeneracies, LatticeVector mesh)
    {
        var weights = new double[mesh.N1 * mesh.N2 * mesh.N3];

        // The weights add up to the number of classes, so if none exceeds 1, each is 1.
        foreach (var (r, degeneracy) in degeneracies)
            if ((weights[QMesh.Slot(r, mesh)] += 1.0 / degeneracy) > 1 + 1e-6)
                return false;
        return true;
    }

    /// <summary>By how much R + d is longer than its shortest replica, in Å.</summary>
    private double Excess(LatticeVector r, CartesianVector d, List<LatticeVector> replicas)
    {
        Search.Nearest(r, d, replicas);
        return (lattice.Position(r) + d).Length - (lattice.Position(replicas[0]) + d).Length;
    }
}
