using WannierBerri.Algebra;
using WannierBerri.Kernels;
using WannierBerri.Models;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Operators;

namespace WannierBerri.Formulas;

/// <summary>The ways in which releases of postw90.x soften the denominators of the shift current.</summary>
internal enum ShiftCurrentForm
{
    /// <summary>Release 3.1 softens every D, also that of the transition itself.</summary>
    AllSoftened,

    /// <summary>Later releases with sc_use_eta_corr = false soften only the intermediate states.</summary>
    IntermediateSoftened,

    /// <summary>With sc_use_eta_corr = true they add Lihm's term, as <see cref="Photocurrents.Shift"/> does.</summary>
    Corrected,
}

/// <summary>The matrix elements between two bands that only the files of postw90.x need.</summary>
internal static class Postw90Formulas
{
    /// <summary>
    /// Im(r_ln,b R_nl,ca + r_ln,c R_nl,ba)/2. Ibañez-Azpiroz, Tsirkin and Souza, Phys. Rev. B 97, 245143 (2018),
    /// Eq. (8).
    /// </summary>
    public static Trace Shift(Operators op, int a, int b, int c, ShiftCurrentForm form)
    {
        double half = b == c ? 1 : 0.5;
        if (form == ShiftCurrentForm.Corrected)
            return new(Zero, [.. Photocurrents.Shift(op, a, b, c)[0].Trace!.Pairs.Select(x => (half * x.P, x.Q))]);

        // R is written out term by term. Subtracting the softening from the exact R would lose digits at close bands.
        BandMatrix Softened(int α) => V(α).Scaled(ElementFactor.Broadened, op.Options.ShiftEta);
        BandMatrix Own(int α) => form == ShiftCurrentForm.AllSoftened ? Softened(α) : D(α);
        BandMatrix Covariant(Func<int, BandMatrix> x, BandMatrix derivative, int γ) => derivative
            + Commutator(x(γ) - x(γ).WithinMultiplets, Softened(a))
            + Commutator(x(γ).WithinMultiplets, Own(a)) + Commutator(x(a).WithinMultiplets, Own(γ));

        Trace Product(int β, int γ)
        {
            var ofPosition = Covariant(op.A, Bar(Operator.Of(MatrixKind.A, γ).Derivative(a)), γ);
            var ofVelocity = Covariant(V, Bar(Operator.Of(MatrixKind.H).Derivative(γ).Derivative(a)), γ);
            var derivative = ofPosition - I * Commutator(op.A(a).WithinMultiplets, op.A(γ))
                + I * ofVelocity.Scaled(ElementFactor.BetweenMultiplets);
            return Trace.Across(-half * I * derivative, op.A(β) + I * Own(β));
        }

        return b == c ? Product(b, c) : Product(b, c) + Product(c, b);
    }

    /// <summary>
    /// The derivative of Re j_nl 𝒜_ln,b by E_n or E_l, with D held fixed. The spin current holds the energies as
    /// herm(K E), with the K of <see cref="SpinHallEffect.Current"/>.
    /// </summary>
    public static Trace SpinHallSlope(Operators op, int a, int b, int s, bool ofUpper)
    {
        var k = op.Options.SpinCurrent == SpinCurrent.Ryoo
            ? -I * Bar(Operator.Of(MatrixKind.SA, 3 * a + s))
            : S(s) * V(a).Scaled(ElementFactor.NotDegenerate) - I * Bar(Operator.Of(MatrixKind.SR, 3 * a + s));
        return Trace.Across(0.5 * (ofUpper ? k : k.Adjoint), op.Connection(b));
    }

    /// <summary>
    /// ε_αβγ Re(B_nl,αc 𝒜_ln,β), with B_ac = {[E, 𝒜_a] − i w_a, 𝒜_c}: the orbital part of natural optical activity,
    /// after Tsirkin, Aguado Puente and Souza, Phys. Rev. B 97, 035158 (2018).
    /// </summary>
    public static Trace OrbitalActivity(Operators op, int γ, int c) => Epsilon(γ, (α, β) =>
    {
        var velocity = Commutator(E, op.Connection(α)) - I * W(α);
        return Trace.Across(velocity * op.Connection(c) + op.Connection(c) * velocity, op.Connection(β));
    });

    /// <summary>
    /// The same with B_ac = −i S̄_b. postw90.x sets it only where cab is cyclic, and leaves the opposite order zero.
    /// </summary>
    public static Trace SpinActivity(Operators op, int γ, int c) =>
        Epsilon(γ, (α, β) => Trace.Across(α == (c + 1) % 3 ? -I * S((c + 2) % 3) : Zero, op.Connection(β)));
}
