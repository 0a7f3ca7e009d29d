using WannierBerri.Algebra;
using WannierBerri.Kernels;
using WannierBerri.Models;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Operators;

namespace WannierBerri.Formulas;

/// <summary>
/// The static spin Hall conductivity, after Qiao, Zhou, Yuan and Zhao, Phys. Rev. B 98, 214402 (2018), Eq. (3):
/// <code>
/// σ^s_ab = −(e²/ħV) ⟨ Σ_nm Re(j_nm 𝒜_mn,b) Δ/(Δ² + η²) ⟩        n occupied, m empty
/// </code>
/// </summary>
internal static class SpinHallEffect
{
    public static Term[] Conductivity(Operators op, int a, int b, int s) =>
        [Term.FermiSea(-Constants.Conductivity / op.Volume, OfSea(op, a, b, s))];

    /// <summary>The integral of <see cref="BerryCurvature.Nernst"/>, with this conductivity for σ.</summary>
    public static Term[] Nernst(Operators op, int a, int b, int s) =>
        [new(FermiWeighting.Entropy, Constants.Boltzmann * Constants.Conductivity / op.Volume, OfSea(op, a, b, s))];

    /// <summary>
    /// The spin Berry curvature −2 Σ_m Re(j_nm r_mn,b)/Δ. Its sum over the occupied bands, times e²/2ħV, is σ.
    /// </summary>
    public static BandMatrix Curvature(Operators op, int a, int b, int s) =>
        -2 * (LimitedCurrent(op, a, s).Scaled(ElementFactor.BetweenMultiplets) * op.Connection(b));

    /// <summary>
    /// ħ times the current along a of the spin component s, in the definition that the options choose.
    /// <code>
    /// qiao     j = herm[ S̄ ∂_a E + K E − L ]        K = −i bar(SR_a) + S̄ D_a        L = −i bar(SHR_a) + bar(SH) D_a
    /// ryoo     j = herm[ S̄ v_a − i (bar(SA_a) E − bar(SHA_a)) ]
    /// simple   j = herm[ S̄ (v_a + i [E, Ā_a]) ]
    /// </code>
    /// The second is from Ryoo, Park and Souza, Phys. Rev. B 99, 235113 (2019). In pure tight binding all three agree.
    /// </summary>
    public static BandMatrix Current(Operators op, int a, int s) =>
        (op.IsTightBinding || op.HasPureSpin ? SpinCurrent.Simple : op.Options.SpinCurrent) switch
        {
            SpinCurrent.Qiao => QiaoCurrent(op, a, s),
            SpinCurrent.Ryoo => RyooCurrent(a, s),
            _ => (S(s) * (V(a) + I * Commutator(E, op.A(a)))).HermitianPart,
        };

    private static Trace OfSea(Operators op, int a, int b, int s) =>
        Trace.Across(op.OverBroadenedGap(LimitedCurrent(op, a, s)), op.Connection(b));

    private static BandMatrix LimitedCurrent(Operators op, int a, int s) =>
        Current(op, a, s).Below(op.Options.HighestBandEnergy);

    private static BandMatrix RyooCurrent(int a, int s)
    {
        BandMatrix sa = Bar(Operator.Of(MatrixKind.SA, 3 * a + s)), sha = Bar(Operator.Of(MatrixKind.SHA, 3 * a + s));
        return (S(s) * V(a) - I * (sa * E - sha)).HermitianPart;
    }

    private static BandMatrix QiaoCurrent(Operators op, int a, int s)
    {
        // Between degenerate bands ∂E is a block of v, so that the choice of their states does not matter.
        BandMatrix slope = V(a).Scaled(ElementFactor.Degenerate), d = V(a).Scaled(ElementFactor.NotDegenerate);

        // Both forms are equal. The first is cheaper, but computes that block only within multiplets.
        var derivative = op.Options.DegeneracyThreshold >= Instruction.DegenerateGap ? slope + d * E : V(a) + E * d;
        BandMatrix sh = Bar(Operator.Of(MatrixKind.SH, s));
        BandMatrix sr = Bar(Operator.Of(MatrixKind.SR, 3 * a + s)), shr = Bar(Operator.Of(MatrixKind.SHR, 3 * a + s));
        return (S(s) * derivative - sh * d - I * (sr * E - shr)).HermitianPart;
    }
}
