using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>
/// Adds the spin matrix of a declared <see cref="SpinOrder"/> to a model: each orbital has one function of spin up
/// and one of spin down along z, and S is the Pauli matrices between the two.
/// </summary>
internal sealed class DeclaredSpin(ModelData model, SpinOrder order) : IPureSpinSource
{
    public const string Advice =
        "If each function is purely spin up or down, declare their order with --spin-order interleaved or blocked.";

    /// <summary>The model with that spin, and with a warning if its centres or its hoppings speak against it.</summary>
    public static ModelData Apply(ModelData model, SpinOrder order, string path, ReadContext context)
    {
        if (model.Centres.Count % 2 != 0)
            throw new InputException(
                Invariant($"--spin-order needs a function of each spin for every orbital, but {path} has ")
                + Invariant($"{model.Centres.Count} functions."));
        if (model.SpinDegeneracy != 1)
            throw new InputException("With --spin-order the model holds both spins, so its spin degeneracy must be 1.");
        if (IsSuperseded(model))
            return model with { Hints = [.. model.Hints, $"--spin-order has no effect: {path} has a spin matrix."] };
        if (new SpinOrderCheck(model, order).Warning(path) is { } warning)
            context.Warnings.Add(warning);
        return model with { Source = new DeclaredSpin(model, order) };
    }

    /// <summary>Whether the model has a spin matrix of its own.</summary>
    public static bool IsSuperseded(ModelData model) =>
        model.Matrices.ContainsKey(MatrixKind.S) || model.Source.WhyUnavailable(MatrixKind.S) is null;

    public string? WhyUnavailable(MatrixKind kind) => kind == MatrixKind.S ? null : model.Source.WhyUnavailable(kind);

    public Dictionary<MatrixKind, RealSpaceMatrix> Prepare(IReadOnlySet<MatrixKind> kinds, ReadContext context)
    {
        var others = kinds.Where(kind => kind != MatrixKind.S).ToHashSet();
        var matrices = others.Count > 0 ? model.Source.Prepare(others, context) : [];
        if (!kinds.Contains(MatrixKind.S))
            return matrices;
        context.Memory.Reserve(3 * model.Matrices[MatrixKind.H].Bytes, "The spin matrix");
        matrices[MatrixKind.S] = PureSpin.Matrix(model, order);
        return matrices;
    }
}
