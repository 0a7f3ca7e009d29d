using WannierBerri.Formats;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>Compares a real-space model with the facts that its .win repeats, and warns where they differ.</summary>
internal static class WinAgreement
{
    /// <summary>The ab initio mesh of a .win, or null if it gives none that can be read.</summary>
    public static LatticeVector? Mesh(WinFile? win) =>
        OptionalInput.Read(() => win?.MpGrid()) is [var n1, var n2, var n3] ? new(n1, n2, n3) : null;

    public static void Check(WinFile win, Hoppings model, string source, Supercell? supercell, ReadContext context)
    {
        const string Advice = "Are they from one run?";
        int numWann = model.Hamiltonian.NumWann;
        if (OptionalInput.Read(() => win.Integer("num_wann")) is { } count && count != numWann)
            context.Warnings.Add(
                Invariant($"{win.Path} has num_wann = {count}, but the model has {numWann} functions. {Advice}"));
        if (supercell is not null && Mesh(win) is { } mesh && mesh != supercell.Mesh)
            context.Warnings.Add(
                $"{win.Path} has mp_grid = {mesh.Text}, but the R vectors are those of "
                + $"{supercell.Mesh.Text}. {Advice}");
        if (OptionalInput.Read(win.Lattice) is { } lattice)
            CompareLattices(lattice, win.Path, model.Lattice!, source, context);
    }

    /// <summary>Warns if a lattice that is not used differs from the one that is, by more than rounding.</summary>
    public static void CompareLattices(
        Lattice other, string otherSource, Lattice used, string source, ReadContext context)
    {
        int axis = Enumerable.Range(0, 3).MaxBy(
            i => (other.Vectors[i] - used.Vectors[i]).Length / used.Vectors[i].Length);
        double difference = (other.Vectors[axis] - used.Vectors[axis]).Length;
        if (difference > 1e-3 * used.Vectors[axis].Length)
            context.Warnings.Add(
                $"The lattice of {otherSource} contradicts that of {source}, which is used: "
                + Invariant($"vector {axis + 1} differs by {difference:G3} Å."));
    }
}
