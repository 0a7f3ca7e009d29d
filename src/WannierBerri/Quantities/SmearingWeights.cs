using MathNet.Numerics.Integration;
using WannierBerri.Kernels;

namespace WannierBerri.Quantities;

/// <summary>
/// The functions of <see cref="ThermalWeights"/> for a smearing that is not the Fermi function. Here x = (E − μ)/η,
/// and g(x) is δ(−x).
/// </summary>
internal static class SmearingWeights
{
    public static double At(DeltaShape shape, int derivative, int power, double x)
    {
        const double Step = 1e-4;
        if (shape.Kind == DeltaKind.FermiDirac)
            return ThermalWeights.At(derivative, power, x);
        double Surface(double y) => (power == 0 ? 1 : Math.Pow(y, power)) * shape.Delta(-y);
        return derivative switch
        {
            0 when x >= shape.Reach => 0,
            0 => GaussLegendreRule.Integrate(Surface, Math.Max(x, -shape.Reach), shape.Reach, 96),
            1 => Surface(x),
            _ => (Surface(x - Step) - Surface(x + Step)) / (2 * Step),
        };
    }
}
