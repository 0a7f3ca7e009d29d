using System.Numerics;

namespace WannierBerri.Models;

/// <summary>A source whose spin matrix follows from each function being purely spin up or purely spin down.</summary>
internal interface IPureSpinSource : IMatrixSource;

/// <summary>The spin of a model in which σ_z turns every Wannier function into a function of the same cell.</summary>
/// <remarks>
/// Then σ does not lead out of the model's bands, so that SH = S H, SR = S A and SHR = S H A. Every definition of the
/// spin current becomes herm(S̄ v), and needs no matrix besides S and A.
/// </remarks>
internal static class PureSpin
{
    /// <summary>The index of the function of one orbital, with spin 0 (up) or 1 (down).</summary>
    public static int Function(SpinOrder order, int orbitals, int orbital, int spin) =>
        order == SpinOrder.Blocked ? orbital + spin * orbitals : 2 * orbital + spin;

    /// <summary>The matrix S: the Pauli matrices between the two functions of each orbital, at R = 0.</summary>
    public static RealSpaceMatrix Matrix(ModelData model, SpinOrder order)
    {
        var (orbitals, home) = (model.Centres.Count / 2, model.HomeIndex);
        var spin = new RealSpaceMatrix(model.RVectors.Count, 3, 2 * orbitals);
        SpinMatrix[] pauli = [new(X: 1), new(Y: 1), new(Z: 1)];
        for (int c = 0; c < 3; c++)
            for (int i = 0; i < orbitals; i++)
                foreach (var (s, t) in (ReadOnlySpan<(int, int)>)[(0, 0), (0, 1), (1, 0), (1, 1)])
                    spin[home, c, Function(order, orbitals, i, s), Function(order, orbitals, i, t)] = pauli[c][s, t];
        return spin;
    }

    /// <summary>Whether the spin of a model is of this kind.</summary>
    public static bool In(WannierModel model)
    {
        var data = model.Data;
        if (data.Source is IPureSpinSource)
            return true;
        if (model.CanProvide(MatrixKind.SHR) || !data.Matrices.TryGetValue(MatrixKind.S, out var spin))
            return false;

        // Otherwise the matrix must show it. Since σ_z² = 1, a row that has norm 1 within the home cell has no element
        // left for any other state.
        int home = data.HomeIndex;
        return Enumerable.Range(0, spin.NumWann).All(m => Math.Abs(1 - Enumerable.Range(0, spin.NumWann)
            .Sum(n => Math.Pow(Complex.Abs(spin[home, 2, m, n]), 2))) < 1e-9);
    }
}
