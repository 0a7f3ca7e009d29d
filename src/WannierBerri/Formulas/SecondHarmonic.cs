using System.Numerics;
using WannierBerri.Algebra;
using static WannierBerri.Algebra.BandMatrix;
using static WannierBerri.Formulas.Operators;

namespace WannierBerri.Formulas;

/// <summary>
/// χ_abc in P_a(2ω) = ε₀ χ_abc E_b E_c for an insulator, from the density matrix to the second order in the field. With
/// z = ħω + iη, and Δ = E_m − E_n for the element nm:
/// <code>
/// ρ_nm,c = (f_m − f_n) r_nm,c / (z + Δ)        ρ′_bc = (i ∂_b ρ_c + [𝒜_b, ρ_c]) / (2z + Δ)
/// χ_abc  = −i e³/(2 ε₀ z V) ⟨ tr((w_a + i[E, r_a]) ρ′_bc) ⟩,  averaged over b ↔ c
/// </code>
/// Let Y_mn be the velocity in that trace over 2z + Δ, and s be ρ without its occupations. A cyclic permutation under
/// the trace then leaves one difference of occupations:
/// <code>
/// tr = Σ_nm (f_m − f_n) [ i (∂_b s_c)_nm Y_mn + s_nm,c [Y, 𝒜_b]_mn ]
/// </code>
/// The matrix products depend on z, so each frequency has traces of its own.
/// </summary>
internal static class SecondHarmonic
{
    public static Term[] Susceptibility(Operators op, int a, int b, int c, bool imaginaryPart)
    {
        // The trace is Re tr + i Im tr, and Im tr = Re(−i tr).
        double factor = Constants.Charge / (4 * Constants.Permittivity * op.Volume);
        return
        [
            Term.AtEachFrequency(new(FermiWeighting.Sea, z => -I / z, imaginaryPart), factor, new Part(op, a, b, c, 1)),
            Term.AtEachFrequency(new(FermiWeighting.Sea, z => 1 / z, imaginaryPart), factor, new Part(op, a, b, c, -I)),
        ];
    }

    /// <summary>The real part of a phase times the traces for bc and for cb.</summary>
    private sealed record Part(Operators Op, int A, int B, int C, Complex Phase) : ITraceOfFrequency
    {
        public Trace At(Complex z)
        {
            var y = -1 * (W(A) + I * Commutator(E, Op.R(A))).OverDetuning(-2 * z);
            BandMatrix sb = Op.R(B).OverDetuning(z), sc = Op.R(C).OverDetuning(z);
            var withDerivative = Difference(I * (sc.Derivative(B) + sb.Derivative(C)), y);
            return B == C
                ? withDerivative + Difference(2 * sc, Commutator(y, Op.Connection(B)))
                : withDerivative + Difference(sc, Commutator(y, Op.Connection(B)))
                    + Difference(sb, Commutator(y, Op.Connection(C)));
        }

        /// <summary>Σ_nm (f_m − f_n) P_nm Q_mn.</summary>
        private Trace Difference(BandMatrix p, BandMatrix q) => Trace.Across(Phase * q, p) - Trace.Across(Phase * p, q);
    }
}
