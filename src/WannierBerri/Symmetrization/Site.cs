using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using WannierBerri.Formats;
using WannierBerri.Symmetry;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>The Wannier functions that were projected on one atom, bond or other point of the cell.</summary>
internal sealed record Site
{
    /// <summary>In Å. Projections that lie closer share a site, and a site's image may miss another by this.</summary>
    public const double Tolerance = 0.03;

    private readonly Projection[] orbitals;
    private readonly double[][] angular;

    /// <summary>S^(−1/2), which makes the trial orbitals orthonormal as Wannier90's projection does.</summary>
    private readonly Matrix<Complex> orthonormal;

    private Site(int[] functions, Projection[] orbitals)
    {
        (Functions, Position, this.orbitals) = (functions, orbitals[0].Site, orbitals);
        angular = Array.ConvertAll(orbitals, orbital => TrialOrbitals.Angular(orbital, SymmetryOperation.Identity));
        var overlap = RawOverlap(this, SymmetryOperation.Identity, spinor => spinor);
        orthonormal = Matrix<Complex>.Build.DenseIdentity(functions.Length);
        if ((overlap - orthonormal).FrobeniusNorm() < 1e-13)
            return;
        var svd = overlap.Svd();
        if (svd.S[^1].Real < 1e-6)
            throw new InputException(
                $"The projections at {Name} are not independent. If two shells differ only in their radial part, give "
                + "one of them :r=2.");
        orthonormal = svd.U * Matrix<Complex>.Build.DenseOfDiagonalVector(svd.S.Map(s => 1 / Complex.Sqrt(s)))
            * svd.U.ConjugateTranspose();
    }

    /// <summary>In fractions of the lattice vectors, in the cell where the functions with R = 0 lie.</summary>
    public ReducedVector Position { get; init; }

    /// <summary>The index in the model of each of its functions.</summary>
    public int[] Functions { get; }

    public bool HasSpinors => orbitals[0].Spin != 0;

    public string Name => Invariant($"({Position.X1:0.####}, {Position.X2:0.####}, {Position.X3:0.####})");

    /// <summary>Sorts the projection of each function into sites.</summary>
    public static Site[] Of(Lattice lattice, IReadOnlyList<Projection> projections)
    {
        List<List<int>> sites = [];
        bool AreTogether(int m, int n) =>
            lattice.Separation(projections[m].Site, projections[n].Site).Distance < Tolerance;
        foreach (int n in Enumerable.Range(0, projections.Count))
            if (sites.Find(site => AreTogether(site[0], n)) is { } own)
                own.Add(n);
            else
                sites.Add([n]);
        return [.. sites.Select(site => new Site([.. site], [.. site.Select(n => projections[n])]))];
    }

    /// <summary>
    /// The unitary D_mn = ⟨m|g|n⟩ from the functions n of a site to the functions m of this one. Null if g turns them
    /// into orbitals that this site lacks.
    /// </summary>
    public Matrix<Complex>? Representation(Site from, SymmetryOperation g)
    {
        if (from.Functions.Length != Functions.Length)
            return null;
        var d = orthonormal * RawOverlap(from, g, spinor => spinor)
            * (g.TimeReversal ? from.orthonormal.Conjugate() : from.orthonormal);
        var identity = Matrix<Complex>.Build.DenseIdentity(Functions.Length);

        // Axes that were typed with few digits leave D only nearly unitary. The Newton–Schulz iteration makes it
        // exactly so, and squares the error in each step.
        for (int step = 0; step < 4; step++)
        {
            var excess = d.ConjugateTransposeThisAndMultiply(d) - identity;
            if (excess.FrobeniusNorm() > 0.02)
                return null;
            if (excess.FrobeniusNorm() < 1e-14)
                break;
            d -= 0.5 * d * excess;
        }
        return d;
    }

    /// <summary>The matrix of n·σ between the functions of this site.</summary>
    public Matrix<Complex> Spin(CartesianVector n) =>
        orthonormal * RawOverlap(this, SymmetryOperation.Identity, spinor => TrialOrbitals.Pauli(n, spinor))
        * orthonormal;

    private Matrix<Complex> RawOverlap(
        Site from, SymmetryOperation g, Func<(Complex Up, Complex Down), (Complex Up, Complex Down)> onSpinor)
    {
        var overlap = Matrix<Complex>.Build.Dense(orbitals.Length, from.orbitals.Length);
        var bras = Array.ConvertAll(orbitals, orbital => TrialOrbitals.Spinor(orbital, SymmetryOperation.Identity));
        foreach (var (n, orbital) in from.orbitals.Index())
        {
            var (turned, ket) = (TrialOrbitals.Angular(orbital, g), onSpinor(TrialOrbitals.Spinor(orbital, g)));
            for (int m = 0; m < orbitals.Length; m++)
            {
                double sum = 0;
                for (int node = 0; node < turned.Length && orbitals[m].Radial == orbital.Radial; node++)
                    sum += angular[m][node] * turned[node];
                overlap[m, n] =
                    sum * (Complex.Conjugate(bras[m].Up) * ket.Up + Complex.Conjugate(bras[m].Down) * ket.Down);
            }
        }
        return overlap;
    }
}
