namespace WannierBerri.Tests.Integrals;

public class AdaptiveWidthTests
{
    /// <summary>The one point along an axis without hoppings is exact, and must not widen the lines.</summary>
    [Fact]
    public void TheDosOfAChainDoesNotDependOnThePointsAcrossIt()
    {
        var builder = new TightBindingBuilder(new Lattice(new(3, 0, 0), new(0, 3, 0), new(0, 0, 3)));
        builder.AddOrbital(new(0, 0, 0), 0);
        var chain = builder.AddHopping(0, 0, new(1, 0, 0), -1).Build();
        var dos = chain.Run(new()
        {
            Quantities = [Quantity.Dos],
            FermiLevels = EnergyRange.Linear(0, 1.5, 301),
            Smearing = Broadening.Gaussian(1).Adaptive(),
            Grid = KGrid.Exact(400, 1, 1),
        })[Quantity.Dos];

        Assert.Equal(1 / (Math.PI * Math.Sqrt(4 - 1.5 * 1.5)), dos.At(1.5)[0], 1e-3);
    }
}
