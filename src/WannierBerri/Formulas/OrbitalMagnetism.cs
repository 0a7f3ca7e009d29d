using WannierBerri.Algebra;
using WannierBerri.Kernels;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Crystal;

namespace WannierBerri.Formulas;

/// <summary>
/// <code>
/// H⁺_γ  = Σ_n Re(C̄ + E F)_nn,γ + ε_αβγ Σ_nl Re[ D_nl,α (−2 (B̄ + Ā E) − i (E D + D E))_ln,β ]     n filled, l empty
/// H^G_γ = C̄_γ − ε_αβγ [ D_α (2 B̄ + i E D)_β + i Ā_α in E Ā_β ]                                    within a group G
/// </code>
/// </summary>
internal static class OrbitalMagnetism
{
    /// <summary>M = −(e/2ħ) ⟨H⁺ − 2μΩ⟩.</summary>
    public static Term[] Magnetization(Crystal c, int γ) =>
    [
        Term.Sea(-Constants.OrbitalMoment, OfSea(c, γ)),
        Term.Sea(2 * Constants.OrbitalMoment, BerryCurvature.OfSea(c, γ)).TimesMu,
    ];

    /// <summary>K_ab = −(e/2ħV) ⟨∂_a (H⁺ − 2μΩ)_b⟩.</summary>
    public static Term[] Gyrotropic(Crystal c, int a, int b) =>
    [
        Term.Sea(-Constants.OrbitalCurrent / c.Volume, OfSea(c, b).Derivative(a)),
        Term.Sea(2 * Constants.OrbitalCurrent / c.Volume, BerryCurvature.OfSea(c, b).Derivative(a)).TimesMu,
    ];

    /// <summary>The flux of H^G + (E_G − 2μ) Ω^G.</summary>
    public static Term[] GyrotropicOnSurface(Crystal c, int a, int b) =>
    [
        Term.Flux(
            -Constants.OrbitalCurrent / c.Volume, a, OfGroup(c, b) + BerryCurvature.OfGroup(c, b).Weighted(Weight.GroupEnergy)),
        Term.Flux(2 * Constants.OrbitalCurrent / c.Volume, a, BerryCurvature.OfGroup(c, b)).TimesMu,
    ];

    /// <summary>H^G − E_G Ω^G. A band's moment is −e/2ħ times this.</summary>
    public static BandMatrix Moment(Crystal c, int γ) =>
        OfGroup(c, γ) - BerryCurvature.OfGroup(c, γ).Weighted(Weight.GroupEnergy);

    private static Trace OfSea(Crystal c, int γ) => Trace.Of(c.C(γ) + E * c.F(γ))
        + Epsilon(γ, (α, β) => Trace.Across(D(α), -2 * (c.B(β) + c.A(β) * E) - I * (E * D(β) + D(β) * E)));

    private static BandMatrix OfGroup(Crystal c, int γ) =>
        c.C(γ) - Epsilon(γ, (α, β) => D(α) * (2 * c.B(β) + I * (E * D(β))) + I * (c.A(α).InGroups * E * c.A(β).InGroups));
}
