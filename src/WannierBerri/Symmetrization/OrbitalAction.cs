using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Foundation;
using WannierBerri.Symmetry;

namespace WannierBerri.Symmetrization;

/// <summary>The block of a matrix between the site A in the home cell and the site B in the cell R.</summary>
internal readonly record struct Bond(int A, int B, LatticeVector R);

/// <summary>
/// What an operation g = (W, t) does to the Wannier functions. It takes the site a to the site ga in the cell L_a, and
/// mixes its functions by a unitary D_a. A symmetric Hamiltonian obeys
/// H_(ga, gb)(W R + L_b − L_a) = D_a H_ab(R) D_b†, with H conjugated under time reversal.
/// </summary>
internal sealed class OrbitalAction
{
    private OrbitalAction(SpaceOperation operation, int sites) =>
        (Operation, SiteImages, Cells, Elements) =
            (operation, new int[sites], new LatticeVector[sites], new Element[sites][]);

    public SpaceOperation Operation { get; }

    /// <summary>ga, for each site a.</summary>
    public int[] SiteImages { get; }

    /// <summary>L_a.</summary>
    public LatticeVector[] Cells { get; }

    /// <summary>The elements of D_a that are not zero.</summary>
    public Element[][] Elements { get; }

    /// <summary>Null if the operation turns the functions of a site into orbitals that the model lacks.</summary>
    public static OrbitalAction? Of(SpaceOperation operation, Lattice lattice, Site[] sites)
    {
        var action = new OrbitalAction(operation, sites.Length);
        foreach (var (a, site) in sites.Index())
        {
            var moved = operation.Apply(site.Position);
            int image = Array.FindIndex(
                sites, other => lattice.Separation(moved, other.Position).Distance < Site.Tolerance);
            if (image < 0 || sites[image].Representation(site, operation.Point) is not { } d)
                return null;
            (action.SiteImages[a], action.Cells[a]) =
                (image, lattice.Separation(moved, sites[image].Position).Cell);
            action.Elements[a] = [.. d.EnumerateIndexed().Where(element => element.Item3.Magnitude > 1e-14)
                .Select(element => new Element(element.Item1, element.Item2, element.Item3))];
        }
        return action;
    }

    public Bond Image(Bond bond) =>
        new(SiteImages[bond.A], SiteImages[bond.B], Operation.Rotate(bond.R) + Cells[bond.B] + Cells[bond.A].Opposite);

    /// <summary>Replaces a block X, stored row by row, by D_a X D_b†, or by D_a X* D_b† under time reversal.</summary>
    /// <param name="bond">The sites a and b.</param>
    /// <param name="columns">The number of functions of b.</param>
    /// <param name="block">The block.</param>
    /// <param name="scratch">Room for a block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Bond bond, int columns, Span<Complex> block, Span<Complex> scratch)
    {
        if (Operation.Point.TimeReversal)
            foreach (ref var x in block)
                x = Complex.Conjugate(x);
        scratch[..block.Length].Clear();
        foreach (var (to, from, value) in Elements[bond.A])
            ComplexMatrix.AddScaled(scratch.Slice(to * columns, columns), value, block.Slice(from * columns, columns));
        block.Clear();
        foreach (var (to, from, value) in Elements[bond.B])
        {
            var factor = Complex.Conjugate(value);
            for (int row = 0; row < block.Length; row += columns)
                block[row + to] += factor * scratch[row + from];
        }
    }

    /// <summary>An element of D_a. Its indices count the functions of the sites ga and a.</summary>
    public readonly record struct Element(int To, int From, Complex Value);
}
