using WannierBerri.Algebra;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Crystal;

namespace WannierBerri.Formulas;

/// <summary>
/// <code>
/// Ω_γ   = Σ_n Re F_nn,γ + ε_αβγ Σ_nl Re[ D_nl,α (−2 Ā − iD)_ln,β ]           n filled, l empty
/// Ω^G_γ = F_γ + ε_αβγ [ D_α (−2 Ā − iD)_β − i Ā_α in Ā_β ]                    within a group G
/// </code>
/// </summary>
internal static class BerryCurvature
{
    public static Trace OfSea(Crystal c, int γ) => Trace.Of(c.F(γ)) + Epsilon(γ, (α, β) => Trace.Across(D(α), Y(c, β)));

    public static BandMatrix OfGroup(Crystal c, int γ) =>
        c.F(γ) + Epsilon(γ, (α, β) => D(α) * Y(c, β) - I * (c.A(α).InGroups * c.A(β).InGroups));

    /// <summary>σ = −(e²/ħV) ⟨Ω⟩.</summary>
    public static Term[] Hall(Crystal c, int γ) => [Term.Sea(-Constants.Conductivity / c.Volume, OfSea(c, γ))];

    /// <summary>
    /// α = −(1/eT) ∫ (−∂f/∂ε) (ε − μ) σ(ε) dε. By parts, each step of σ(ε) counts with −k_B/e times its entropy.
    /// </summary>
    public static Term[] Nernst(Crystal c, int γ) =>
        [new(Measure.Entropy, Constants.Boltzmann * Constants.Conductivity / c.Volume, OfSea(c, γ))];

    /// <summary>D_ab = ⟨∂_a Ω_b⟩ / V.</summary>
    public static Term[] Dipole(Crystal c, int a, int b) => [Term.Sea(1 / c.Volume, OfSea(c, b).Derivative(a))];

    public static Term[] DipoleOnSurface(Crystal c, int a, int b) => [Term.Flux(1 / c.Volume, a, OfGroup(c, b))];

    private static BandMatrix Y(Crystal c, int β) => -2 * c.A(β) - I * D(β);
}
