using WannierBerri.Algebra;
using WannierBerri.Kernels;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Operators;

namespace WannierBerri.Formulas;

/// <summary>
/// Orbital magnetism, after Lopez, Vanderbilt, Thonhauser and Souza, Phys. Rev. B 85, 014435 (2012), in the form of
/// Tsirkin (2021), Eq. (26):
/// <code>
/// H⁺_γ  = Σ_n Re(C̄ + E F)_nn,γ + ε_αβγ Σ_nl Re[ D_nl,α (−2 (B̄ + Ā E) − i (E D + D E))_ln,β ]     n occupied, l empty
/// H^G_γ = C̄_γ − ε_αβγ [ D_α (2 B̄ + i E D)_β + i Ā_α in E Ā_β ]                          within a multiplet G
/// </code>
/// </summary>
internal static class OrbitalMagnetism
{
    /// <summary>M = −(e/2ħ) ⟨H⁺ − 2μΩ⟩. Tsirkin (2021), Eq. (28).</summary>
    public static Term[] Magnetization(Operators op, int γ) =>
    [
        Term.FermiSea(-Constants.OrbitalMoment, OfSea(op, γ)),
        Term.FermiSea(2 * Constants.OrbitalMoment, BerryCurvature.OfSea(op, γ)).TimesMu,
    ];

    /// <summary>K_ab = −(e/2ħV) ⟨∂_a (H⁺ − 2μΩ)_b⟩. Tsirkin (2021), Eq. (30).</summary>
    public static Term[] Gyrotropic(Operators op, int a, int b) =>
    [
        Term.FermiSea(-Constants.OrbitalCurrent / op.Volume, OfSea(op, b).Derivative(a)),
        Term.FermiSea(2 * Constants.OrbitalCurrent / op.Volume, BerryCurvature.OfSea(op, b).Derivative(a)).TimesMu,
    ];

    /// <summary>The same tensor on the Fermi surface, where it is the velocity times H^G + (E_G − 2μ) Ω^G.</summary>
    public static Term[] GyrotropicOnSurface(Operators op, int a, int b) =>
    [
        Term.FermiSurface(
            -Constants.OrbitalCurrent / op.Volume, a,
            OfMultiplet(op, b) + BerryCurvature.OfMultiplet(op, b).Scaled(ElementFactor.MultipletEnergy)),
        Term.FermiSurface(2 * Constants.OrbitalCurrent / op.Volume, a, BerryCurvature.OfMultiplet(op, b)).TimesMu,
    ];

    /// <summary>H^G − E_G Ω^G. A band's moment is −e/2ħ times this. Tsirkin (2021), Eq. (34).</summary>
    public static BandMatrix Moment(Operators op, int γ) =>
        OfMultiplet(op, γ) - BerryCurvature.OfMultiplet(op, γ).Scaled(ElementFactor.MultipletEnergy);

    /// <summary>
    /// H^G − E Ω^G, with the matrix E in place of the multiplet's mean energy. It equals <see cref="Moment"/> for
    /// exactly degenerate bands, and unlike that it can be differentiated.
    /// </summary>
    public static BandMatrix SmoothMoment(Operators op, int γ) =>
        OfMultiplet(op, γ).WithinMultiplets - E * BerryCurvature.Block(op, γ);

    private static Trace OfSea(Operators op, int γ) => Trace.Of(op.C(γ) + E * op.F(γ))
        + Epsilon(γ, (α, β) => Trace.Across(D(α), -2 * (op.B(β) + op.A(β) * E) - I * (E * D(β) + D(β) * E)));

    /// <summary>H^G.</summary>
    public static BandMatrix OfMultiplet(Operators op, int γ) =>
        op.C(γ) - Epsilon(γ, (α, β) => D(α) * (2 * op.B(β) + I * (E * D(β)))
            + I * (op.A(α).WithinMultiplets * E * op.A(β).WithinMultiplets));
}
