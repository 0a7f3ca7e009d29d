using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>Centres from outside the model's own file: from the options, or from a file beside it.</summary>
/// <param name="Source">The file or the flag, for messages.</param>
/// <param name="Points">One for each function, in Å.</param>
/// <param name="AreFromUser">False for a file that was found by its name.</param>
internal sealed record GivenCentres(string Source, CartesianVector[] Points, bool AreFromUser)
{
    /// <summary>The centres of the options, or null.</summary>
    public static GivenCentres? FromOptions(Hoppings model, string path, LoadOptions options, ReadContext context)
    {
        var lattice = model.Lattice!;
        var (source, list) = options switch
        {
            { Centres: { } points } => ("--centres", new CentreList(points) { UnitIsAssumed = true }),
            { ReducedCentres: { } points } => ("--reduced-centres", new([.. points.Select(lattice.Position)])),
            { CentresFile: { } file } => (file, new StructureFile(file, context).Centres(lattice)),
            _ => ("", null),
        };
        return list is null ? null
            : new(source, ForFunctions(list, source, model, path, options.SpinOrder, context), AreFromUser: true);
    }

    /// <summary>The centres that were written with the model, or those of a wt.in that gave its lattice.</summary>
    public static GivenCentres? Beside(
        Hoppings model, string path, SeedFiles files, LoadOptions options, ReadContext context)
    {
        string[] endings = ["_centres.xyz", StructureFile.WannierBerriEnding];
        if (files.Find(model.IsFromWannierBerri ? [endings[1], endings[0]] : endings) is { } file)
        {
            var list = new StructureFile(file, context).Centres(model.Lattice!);
            return new(file, ForFunctions(list, file, model, path, null, context), AreFromUser: false);
        }
        return options.LatticeFile is { } input && new StructureFile(input, context).HasOrbitals
            ? FromOptions(model, path, options with { CentresFile = input }, context)
            : null;
    }

    /// <summary>
    /// A centre for each function. A shorter list serves if it has one centre for both spins of each orbital, or if it
    /// lists atoms of one species, which then have equally many functions.
    /// </summary>
    private static CartesianVector[] ForFunctions(
        CentreList list, string source, Hoppings model, string path, SpinOrder? order, ReadContext context)
    {
        var (lattice, numWann) = (model.Lattice!, model.Hamiltonian.NumWann);
        CartesianVector[] points = [.. list.Points];
        if (list.Lattice is { } own)
        {
            WinAgreement.CompareLattices(own, source, lattice, "the model", context);
            points = Array.ConvertAll(points, x => lattice.Position(own.ReducePosition(x)));
        }
        if (list.UnitIsAssumed && LookReduced(points, lattice))
            context.Warnings.Add(
                $"The centres of {source} are taken as Å, but they all lie between 0 and 1. If they are fractions "
                + "of the lattice vectors, give them with --reduced-centres.");
        if (points.Length == numWann)
            return points;

        order ??=
            list.SpinsAreInterleaved switch { true => SpinOrder.Interleaved, false => SpinOrder.Blocked, _ => null };
        int each = points.Length > 0 && numWann % points.Length == 0 ? numWann / points.Length : 0;
        if (!(each == 2 && order is not null) && !(each > 0 && list.Species == 1))
            throw new InputException(list.Species > 0
                ? Invariant($"{source} has {points.Length} atoms, and does not say which of the {numWann} functions ")
                    + $"of {path} lie on each. List a centre for each function, with --reduced-centres or in a file."
                : Invariant($"{source} has {points.Length} centres, but {path} has {numWann} functions.")
                    + (each == 2 ? " If each centre holds both spins, give them to --centres with --spin-order." : ""));
        if (order is null && each % 2 == 0 && points.Length > 1)
            context.Warnings.Add(
                Invariant($"Each atom of {source} is given {each} functions in a row. That is wrong if all spin-up ")
                + "functions come first: say which with --spin-order, or list a centre for each function.");
        int period = order == SpinOrder.Blocked && each % 2 == 0 ? numWann / 2 : numWann;
        return [.. Enumerable.Range(0, numWann).Select(n => points[n % period * points.Length / period])];
    }

    /// <summary>Whether all coordinates could be fractions, and would then give other distances.</summary>
    private static bool LookReduced(CartesianVector[] points, Lattice lattice) =>
        points.All(x => Enumerable.Range(0, 3).All(c => x[c] is >= -1e-6 and <= 1 + 1e-6))
        && points.Select(x => x - points[0]).Any(
            d => d.Length > 0.1 && (lattice.Position(d.AsReduced()) - d).Length > 0.1);
}
