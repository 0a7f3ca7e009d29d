using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Symmetry;
using static System.FormattableString;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>An operation of the atoms that a model obeys neither with nor without time reversal.</summary>
/// <param name="Operation">The operation, without time reversal.</param>
/// <param name="Energy">How far it changes the energies, in eV, in the better of its two forms.</param>
/// <param name="IsError">Whether the Wannier functions seem to be the cause, and not a magnetic order.</param>
internal sealed record BrokenOperation(SymmetryOperation Operation, double Energy, bool IsError)
{
    /// <summary>The first few operations with their sizes, the smallest first.</summary>
    public static string List(IReadOnlyCollection<BrokenOperation> broken) =>
        string.Join(", ", broken.OrderBy(one => Math.Round(one.Energy, 6)).ThenBy(one => one.Operation.Name.Length)
            .Take(6).Select(one => Invariant($"{one.Operation.Name} by {one.Energy:g2} eV")))
        + (broken.Count > 6
            ? Invariant($", and {broken.Count - 6} more by up to {broken.Max(one => one.Energy):g2} eV") : "");
}

/// <summary>Compares the symmetry of a model with that of its atoms.</summary>
internal sealed class CrystalSymmetry(WannierModel model, IReadOnlyList<Atom> atoms)
{
    private readonly List<SpaceOperation> possible =
        SpaceGroup.Of(model.Lattice, atoms, SpaceGroup.LooseTolerance, translations => translations.Take(1));

    /// <summary>The point operations that the atoms have beyond doubt, without time reversal.</summary>
    public IReadOnlyList<SymmetryOperation> Operations => field ??=
    [
        .. SpaceGroup.Of(model.Lattice, atoms, choose: all => all.Where(operation => operation.KeepsLabels).Take(1))
            .Select(operation => operation.Point)
            .Where(point => point.On(model.Lattice, model.SheetAxis) is not null),
    ];

    /// <summary>Null if the atoms are not known.</summary>
    public static CrystalSymmetry? Of(WannierModel model) => model.Atoms is [_, ..] atoms ? new(model, atoms) : null;

    /// <summary>
    /// Whether the atoms rule an operation out. One that fits only the plane of a sheet is not judged.
    /// </summary>
    public bool Contradicts(SymmetryOperation operation) => operation.On(model.Lattice) is not null
        && !possible.Exists(known => known.Point.Matches(operation with { TimeReversal = false }));

    /// <summary>The operations of the atoms that the model does not obey.</summary>
    /// <param name="measured">Every operation of the lattice, with its violation.</param>
    /// <param name="request">The tolerance, and the limits on the work.</param>
    /// <param name="cancellation">Stops the work.</param>
    public BrokenOperation[] Broken(
        IReadOnlyList<(SymmetryOperation Operation, Violation Violation)> measured,
        SymmetryRequest request, CancellationToken cancellation)
    {
        static SymmetryOperation[] Forms(SymmetryOperation g) => [g, g with { TimeReversal = true }];
        IntegerMatrix Action(SymmetryOperation g) => g.On(model.Lattice, model.SheetAxis)!.Value;
        double Energy(SymmetryOperation g) => measured.First(one => one.Operation.Matches(g)).Violation.Energy;
        var obeyed = measured.Where(one => one.Violation.IsWithin(request.Tolerance))
            .Select(one => one.Operation).ToList();
        var missing = Operations.Where(g => !Forms(g).Any(form => obeyed.Exists(form.Matches))).ToList();
        if (missing.Count == 0)
            return [];

        // A magnetic order breaks operations too, so the Wannier functions are blamed only in three cases: the model
        // obeys time reversal; it breaks inversion with and without time reversal, which few orders do; or the
        // operation holds on the q-mesh, where an order would break it as well.
        bool isError = obeyed.Exists((SymmetryOperation.Identity with { TimeReversal = true }).Matches)
            || missing.Exists((SymmetryOperation.Identity with { Inversion = true }).Matches);
        var onMesh = isError
            ? null
            : Mesh()?.Changes(model, missing.SelectMany(Forms).Select(Action), new(request.Compute, cancellation));
        bool HoldsOnMeshAlone(SymmetryOperation g) => onMesh?[Action(g)] < Math.Min(request.Tolerance, Energy(g) / 10);
        return
        [
            .. from g in missing
               let energy = Forms(g).Min(Energy)
               let isOfFunctions = isError || Forms(g).Any(HoldsOnMeshAlone)
               select new BrokenOperation(g, energy, energy > request.Tolerance && isOfFunctions),
        ];
    }

    private AbInitioMesh? Mesh() =>
        model.WinPath is { } path ? OptionalInput.Read(() => AbInitioMesh.Of(WinFile.Read(path, new()))) : null;
}
