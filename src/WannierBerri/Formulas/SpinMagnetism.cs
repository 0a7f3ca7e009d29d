using WannierBerri.Algebra;
using static WannierBerri.Formulas.Crystal;

namespace WannierBerri.Formulas;

/// <summary>s = Σ_n S̄_nn over the filled bands, and K_ab = −μ_B ⟨∂_a s_b⟩ / V.</summary>
internal static class SpinMagnetism
{
    private const double Moment = -Constants.BohrMagneton / (Constants.Angstrom * Constants.Angstrom);

    public static Term[] Polarization(Crystal _, int a) => [Term.Sea(1, Trace.Of(S(a)))];

    public static Term[] Gyrotropic(Crystal c, int a, int b) => [Term.Sea(Moment / c.Volume, Trace.Of(S(b)).Derivative(a))];

    public static Term[] GyrotropicOnSurface(Crystal c, int a, int b) => [Term.Flux(Moment / c.Volume, a, S(b))];
}
