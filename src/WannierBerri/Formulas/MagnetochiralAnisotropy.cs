using WannierBerri.Algebra;
using static WannierBerri.Formulas.Operators;

namespace WannierBerri.Formulas;

/// <summary>
/// The current j_a = σ_abcu E_b E_c B_u, after Liu, Souza and Tsirkin, arXiv:2303.10164. Each term is taken on the
/// Fermi surface, and averaged over b ↔ c.
/// <code>
/// Berry    σ_abcu = −(e⁴τ²/ħ⁴V) ⟨P_abcu⟩
/// Zeeman   σ_abcu = −(e³τ²/ħ³V) ⟨(∂_c M_ab) m_u − (∂_b ∂_a m_u) w_c⟩
/// P_abcu = δ_au (M_bq Ω_q + w_q ∂_b Ω_q) w_c + δ_cu (2 M_aq Ω_q w_b − w_a ∂_b Ω_q w_q)
///          − (2 M_ab Ω_u + w_a ∂_b Ω_u) w_c
/// </code>
/// </summary>
internal static class MagnetochiralAnisotropy
{
    /// <summary>−e³τ²/ħ³ times one eV, in A/V².</summary>
    private static double Factor(Operators op) => -Constants.Conductance * op.Drift * op.Drift;

    public static Term[] Berry(Operators op, int a, int b, int c, int u)
    {
        BandMatrix[] Ω = [BerryCurvature.Block(op, 0), BerryCurvature.Block(op, 1), BerryCurvature.Block(op, 2)];
        return Averaged(Factor(op) * Constants.FluxPhase / op.Volume, b, c, (b, c) =>
            Delta(a, u, () => SumOverAxes(q => M(b, q) * Ω[q] + W(q) * Ω[q].Derivative(b)) * W(c))
            + Delta(c, u, () => SumOverAxes(q => 2 * M(a, q) * Ω[q] * W(b) - W(a) * Ω[q].Derivative(b) * W(q)))
            - (2 * M(a, b) * Ω[u] + W(a) * Ω[u].Derivative(b)) * W(c));
    }

    /// <summary>The Zeeman term of m = −μ_B S^G.</summary>
    public static Term[] Spin(Operators op, int a, int b, int c, int u) =>
        Zeeman(op, -Constants.BohrMagneton / Constants.Charge, S(u).WithinMultiplets, a, b, c);

    /// <summary>The Zeeman term of m = −(e/2ħ) (H^G − E Ω^G).</summary>
    public static Term[] Orbital(Operators op, int a, int b, int c, int u) =>
        Zeeman(op, -Constants.FluxPhase / 2, OrbitalMagnetism.SmoothMoment(op, u), a, b, c);

    /// <summary>The Zeeman term of the magnetic moment unit × m, where that product is in eV/T.</summary>
    private static Term[] Zeeman(Operators op, double unit, BandMatrix m, int a, int b, int c) => Averaged(
        Factor(op) * unit / op.Volume, b, c,
        (b, c) => M(a, b).Derivative(c) * m - m.Derivative(a).Derivative(b) * W(c));

    private static Term[] Averaged(double factor, int b, int c, Func<int, int, BandMatrix> x) =>
        [new(FermiWeighting.Surface, factor, Trace.Of(b == c ? x(b, c) : 0.5 * (x(b, c) + x(c, b))))];

    private static BandMatrix Delta(int a, int b, Func<BandMatrix> x) => a == b ? x() : BandMatrix.Zero;
}
