namespace WannierBerri.Formulas;

/// <summary>
/// Boltzmann transport at a constant relaxation time, after Pizzi, Volja, Kozinsky, Fornari and Marzari, Comput. Phys.
/// Commun. 185, 422 (2014). With σ(ε) the Ohmic conductivity at zero temperature, and x = (ε − μ)/k_B T:
/// <code>
/// α = −(k_B/e) ∫ dε (−∂f/∂ε) x σ(ε)        K = (k_B/e)² T ∫ dε (−∂f/∂ε) x² σ(ε)
/// S = σ⁻¹ α        power factor = α σ⁻¹ α        κ = K − T α σ⁻¹ α
/// </code>
/// The currents of charge and heat are j = σE − α∇T and q = TαE − K∇T.
/// </summary>
internal static class Thermoelectricity
{
    /// <summary>Below this trace of σ, in S/m, the cut-off of −∂f/∂ε would show, and there is no S.</summary>
    private const double LeastConductivity = 1e-64;

    /// <summary>A direction that conducts less than this fraction of the trace counts as insulating.</summary>
    private const double LeastShare = 1e-11;

    /// <summary>The thermoelectric conductivity α. In eV/K, k_B has the value of k_B/e in V/K.</summary>
    public static Term[] Conductivity(Operators op, int a, int b) =>
        Moment(op, a, b, new(Derivative: 1, Power: 1), -Constants.Boltzmann);

    /// <summary>K, the thermal conductivity without an electric field.</summary>
    public static Term[] HeatConductivity(Operators op, int a, int b) =>
        Moment(
            op, a, b, new(Derivative: 1, Power: 2, TimesTemperature: true), Constants.Boltzmann * Constants.Boltzmann);

    /// <summary>S = σ⁻¹ α, or null without carriers. It is 0 along any direction that does not conduct.</summary>
    /// <param name="σ">The conductivity, row by row.</param>
    /// <param name="α">The thermoelectric conductivity, row by row.</param>
    /// <param name="normal">The unit vector across a sheet, which is left out, or null.</param>
    public static double[]? Seebeck(double[] σ, double[] α, CartesianVector? normal)
    {
        double[] left = InPlane(σ, normal), right = InPlane(α, normal);
        double trace = left[0] + left[4] + left[8];
        if (!(trace > LeastConductivity))
            return null;
        for (int i = 0; i < 9; i++)
            left[i] += trace * ((i % 4 == 0 ? LeastShare : 0) + (normal is { } n ? n[i / 3] * n[i % 3] : 0));

        // The matrix is positive definite, so Gauss–Jordan elimination needs no pivoting.
        for (int pivot = 0; pivot < 3; pivot++)
            for (int row = 0; row < 3; row++)
            {
                double ratio = row == pivot ? 0 : left[3 * row + pivot] / left[4 * pivot];
                for (int column = 0; column < 3; column++)
                {
                    left[3 * row + column] -= ratio * left[3 * pivot + column];
                    right[3 * row + column] -= ratio * right[3 * pivot + column];
                }
            }
        for (int i = 0; i < 9; i++)
            right[i] /= left[i / 3 * 4];
        return right;
    }

    /// <summary>α σ⁻¹ α = Sᵀ σ S, which vanishes without carriers.</summary>
    public static double[] PowerFactor(double[] σ, double[] α, CartesianVector? normal) =>
        Seebeck(σ, α, normal) is { } seebeck ? Product(InPlane(α, normal), seebeck) : new double[9];

    /// <summary>κ, the thermal conductivity when no electric current flows.</summary>
    public static double[] ThermalConductivity(
        double[] σ, double[] α, double[] k, double temperature, CartesianVector? normal) =>
        [.. InPlane(k, normal).Zip(PowerFactor(σ, α, normal), (whole, carried) => whole - temperature * carried)];

    private static Term[] Moment(Operators op, int a, int b, FermiWeighting weighting, double factor) =>
        [.. OhmicConduction.OnSurface(op, a, b).Times(factor).Select(term => term with { Weighting = weighting })];

    /// <summary>A copy of a tensor, without its parts across a sheet.</summary>
    private static double[] InPlane(double[] tensor, CartesianVector? normal)
    {
        if (normal is not { } n)
            return [.. tensor];
        var projector = new double[9];
        for (int i = 0; i < 9; i++)
            projector[i] = (i % 4 == 0 ? 1 : 0) - n[i / 3] * n[i % 3];
        return Product(projector, Product(tensor, projector));
    }

    private static double[] Product(double[] a, double[] b)
    {
        var product = new double[9];
        for (int i = 0; i < 9; i++)
            for (int q = 0; q < 3; q++)
                product[i] += a[i / 3 * 3 + q] * b[3 * q + i % 3];
        return product;
    }
}
