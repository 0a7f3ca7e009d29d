using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>A magnet without spin-orbit coupling, whose two spins have a model each.</summary>
public static class CollinearMagnet
{
    /// <summary>
    /// One model of both spins, with one Fermi level: the functions of <paramref name="up"/>, and then those of
    /// <paramref name="down"/>. Its spin lies along z. For one spin alone, use its own model at that Fermi level.
    /// </summary>
    /// <param name="up">The model of spin up.</param>
    /// <param name="down">The model of spin down. Its number of functions may differ.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The two are not single spins of one crystal.</exception>
    public static WannierModel Join(WannierModel up, WannierModel down, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(up);
        ArgumentNullException.ThrowIfNull(down);
        Check(up, down);
        var (source, context) = (new CollinearSource(up, down), up.Data.Options.NewContext(cancellation));
        foreach (string path in new[] { up.WinPath, down.WinPath }.OfType<string>())
            if (OptionalInput.Read(() => WinFile.Read(path, context))?.IsSet("spinors") == true)
                context.Warnings.Add(
                    $"{path} sets spinors, so its model holds both spins, and is not one spin of a collinear magnet.");
        var hamiltonian = source.Prepare(new HashSet<MatrixKind> { MatrixKind.H }, context);
        return new(new ModelData(up.Lattice, [.. up.PhaseCentres, .. down.PhaseCentres], source.Vectors, hamiltonian)
        {
            Origin = $"the two spins of {up.Origin}",
            Centres = [.. up.Centres, .. down.Centres],
            IsTightBinding = up.IsTightBinding,
            Source = source,
            SheetAxis = up.SheetAxis == down.SheetAxis ? up.SheetAxis : null,
            Notes = [.. up.Data.Notes.Union(down.Data.Notes)],
            Hints = [.. up.Data.Hints.Union(down.Data.Hints).Where(hint => !ModelLoader.IsSpinHint(hint))],
            Warnings = [.. context.Warnings.Distinct()],
            Files = [.. context.OpenedFiles.Distinct()],
            WinPath = up.WinPath,
            Scheme = up.Data.Scheme,
            Options = up.Data.Options,
        });
    }

    private static void Check(WannierModel up, WannierModel down)
    {
        foreach (var (model, name) in new[] { (up, "up"), (down, "down") })
            if (model.SpinDegeneracy != 1 || model.CanProvide(MatrixKind.S))
                throw new InputException(
                    $"The spin-{name} model holds both spins already: "
                    + "it has a spin matrix, or a spin degeneracy of 2.");
        double difference = up.Lattice.Vectors.Zip(down.Lattice.Vectors, (a, b) => (a - b).Length).Max();
        if (difference > 1e-4)
            throw new InputException(
                Invariant($"The lattices of the spin-up and the spin-down model differ by {difference:G3} Å."));
        if (up.IsTightBinding != down.IsTightBinding)
            throw new InputException(
                $"Only the spin-{(up.IsTightBinding ? "down" : "up")} model has a position matrix. Give both spins in "
                + "the same form.");
        if (up.FunctionCount + down.FunctionCount > Limits.Functions)
            throw new InputException(Invariant($"A model can have at most {Limits.Functions} functions."));
    }
}
