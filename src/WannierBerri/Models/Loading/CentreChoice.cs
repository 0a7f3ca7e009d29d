using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>
/// Settles the centres of a real-space model. The diagonal of its position matrix, a file beside it and the options
/// may each give them. Where they differ, the lengths of the hoppings decide.
/// </summary>
/// <param name="model">The model, with the MDRS of its _wsvec.dat applied.</param>
/// <param name="path">Its file.</param>
/// <param name="notes">Takes what the user should know.</param>
/// <param name="context">Takes the warnings.</param>
internal sealed class CentreChoice(Hoppings model, string path, List<string> notes, ReadContext context)
{
    /// <summary>In Å. Centres that differ by less agree.</summary>
    private const double Tolerance = 0.1;

    private readonly Lattice lattice = model.Lattice!;

    private HoppingLengths Lengths => field ??= new(model.Hamiltonian, lattice, context);

    /// <summary>The centres of a model without a position matrix.</summary>
    /// <param name="given">Where they come from.</param>
    /// <param name="areTranslated">Whether Wannier90 was told to move them into the home cell.</param>
    public CartesianVector[] WithoutPosition(GivenCentres given, bool areTranslated)
    {
        var centres = given.Points;
        if (given.AreFromUser)
            CheckOrder(given);
        if (!(model.IsAbInitio || areTranslated) || InTheirCells(centres, new(1, 1, 1)) is not { } moved)
            return centres;
        (areTranslated ? notes : context.Warnings).Add(
            Invariant($"The hoppings of {path} put {Differing(moved, centres)} of the functions in other cells than ")
            + $"{given.Source} does, so those centres are moved by lattice vectors.");
        return moved;
    }

    /// <summary>The centres of a model with a position matrix. Null if they are not in it, and not given.</summary>
    /// <param name="diagonal">The diagonal of the position at R = 0.</param>
    /// <param name="given">The other centres, if there are any.</param>
    /// <param name="mesh">The ab initio mesh, if it is known.</param>
    public CartesianVector[]? WithPosition(CartesianVector[] diagonal, GivenCentres? given, LatticeVector? mesh)
    {
        if (!model.IsAbInitio && diagonal.All(tau => tau.Length < Tolerance))
        {
            if (given is null)
                return Lengths.TypicalOffset > 3 * Tolerance ? null : diagonal;
            if (Differing(diagonal, given.Points) == 0)
                return diagonal;
            notes.Add($"The positions of {path} are measured from the centres, so those of {given.Source} are added.");
            return [.. diagonal.Zip(given.Points, (rest, tau) => rest + tau)];
        }
        var centres = given is null ? diagonal : Reconcile(diagonal, given);
        if (mesh is { } steps)
            centres = InTheirCells(centres, steps) ?? centres;
        if (Differing(centres, diagonal) is > 0 and var count)
            notes.Add(
                Invariant($"The positions of {path} put {count} of the centres far from the functions that they are ")
                + "bonded to, as happens on another branch of Wannier90's logarithm. They are moved back.");
        return centres;
    }

    private static int Differing(CartesianVector[] a, CartesianVector[] b) =>
        a.Zip(b).Count(pair => (pair.First - pair.Second).Length > Tolerance);

    private CartesianVector[]? InTheirCells(CartesianVector[] centres, LatticeVector steps) =>
        Supercell.IsSearchable(lattice, centres) ? Lengths.InTheirCells(centres, steps) : null;

    /// <summary>Chooses between the diagonal of the position and the given centres, by the shorter hoppings.</summary>
    private CartesianVector[] Reconcile(CartesianVector[] diagonal, GivenCentres given)
    {
        CartesianVector NearestCell(CartesianVector d)
        {
            var x = lattice.ReducePosition(d);
            return lattice.Position(new ReducedVector(Math.Round(x.X1), Math.Round(x.X2), Math.Round(x.X3)));
        }
        CartesianVector[] shifted = [.. diagonal.Zip(given.Points, (tau, other) => tau + NearestCell(other - tau))];
        if (Differing(shifted, given.Points) == 0)
        {
            if (Differing(shifted, diagonal) > 0 && Lengths.Sum(shifted) < 0.98 * Lengths.Sum(diagonal))
                return shifted;
            if (given.AreFromUser)
                notes.Add($"The position matrix holds the centres, so those of {given.Source} are not used.");
            return diagonal;
        }
        bool areBetter = model.IsAbInitio && Lengths.Sum(given.Points) < 0.5 * Lengths.Sum(diagonal);
        int worst = Enumerable.Range(0, diagonal.Length).MaxBy(n => (shifted[n] - given.Points[n]).Length);
        context.Warnings.Add(
            $"The centres of {given.Source} contradict the positions of {path}: "
            + Invariant($"centre {worst + 1} differs by {(diagonal[worst] - given.Points[worst]).Length:G3} Å. ")
            + (areBetter ? "They are used, since the hoppings agree with them." : "They are not used.")
            + " Are the files from one run?");
        return areBetter ? given.Points : diagonal;
    }

    /// <summary>
    /// Warns of a list in which the spins are interleaved while the functions are in blocks, or the reverse.
    /// </summary>
    private void CheckOrder(GivenCentres given)
    {
        var (points, half) = (given.Points, given.Points.Length / 2);
        if (points.Length % 2 != 0 || half < 2)
            return;
        CartesianVector[][] others =
        [
            [.. points.Select((_, n) => points[n / 2 + n % 2 * half])],
            [.. points.Select((_, n) => points[n % half * 2 + n / half])],
        ];
        if (others.Min(Lengths.Sum) < 0.6 * Lengths.Sum(points))
            context.Warnings.Add(
                $"The centres of {given.Source} seem to be in another order than the functions of {path}: the "
                + "hoppings are far shorter if one of the two lists runs 1, 3, 5, … and then 2, 4, 6, …");
    }
}
