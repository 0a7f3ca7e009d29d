namespace WannierBerri.Tests.Integrals;

public class UnevenLevelTests
{
    private const int Side = 12;

    private static readonly WannierModel Sheet = TestModels.Haldane();

    [Theory]
    [InlineData("ahc", 0, 1, -2.03, -1.51, -1.507, 0.21)]
    [InlineData("ahc", 0, 2, -Math.E, -Math.PI / 2, -1.1, 0.21)]
    [InlineData("dos", 900, 1, -Math.E, -Math.PI / 2, -1.1, 0.21)]
    [InlineData("jdos", 300, 2, -2.03, -1.51, -1.507, 0.21)]
    public void EachLevelHasTheValueOfARunOfItsOwn(string name, double kelvin, int passes, params double[] levels)
    {
        var quantity = Quantity.Parse(name);
        var options = Options(quantity, EnergyRange.Of(levels)) with { Temperature = kelvin };
        var result = Integrate(options);
        Assert.Equal(passes * Side * Side, result.KPointsEvaluated);
        var curve = result[quantity];
        foreach (var (i, level) in levels.Index())
        {
            var alone = Integrate(options with { FermiLevels = EnergyRange.At(level) })[quantity][0];
            Assert.Equal(level, curve.FermiLevels[i]);
            Assert.Equal(alone, curve.At(level), (a, b) => Math.Abs(a - b) <= 1e-5 * alone.Max(Math.Abs));
        }
        Assert.Equal((curve[2][^1] + curve[3][^1]) / 2, curve.At((levels[2] + levels[3]) / 2)[^1], 1e-8);
    }

    [Fact]
    public void SinglePrecisionReportsTheRoundingOfEveryPass()
    {
        var options = Options(Quantity.Ahc, EnergyRange.Of(-Math.E, -Math.PI / 2, -1.1, 0.21));

        Assert.InRange(Assert.NotNull(Integrate(options with { Precision = Precision.Single }).RoundingError), 0, 1e-3);
        Assert.Null(Integrate(options).RoundingError);
    }

    [Fact]
    public void AnEvenListIsALinearRange()
    {
        Assert.Equal(EnergyRange.Linear(0.1, 0.4, 4), EnergyRange.Of(0.1, 0.2, 0.3, 0.4));
        Assert.NotEqual(EnergyRange.Linear(0.1, 0.4, 4), EnergyRange.Of(0.1, 0.2, 0.31, 0.4));
        Assert.Throws<InputException>(() => EnergyRange.Of(1, 0));
        Assert.Throws<InputException>(() => EnergyRange.Of(0, double.NaN));
    }

    [Fact]
    public void WhatNeedsAnEvenSpacingIsRefused()
    {
        var uneven = EnergyRange.Of(0, 1, 3);
        IntegrationOptions[] requests =
        [
            Options(Quantity.Dos, uneven),
            Options(Quantity.Dos, uneven) with { Smearing = Broadening.Gaussian(1).Adaptive() },
            Options(Quantity.Ahc, uneven) with { Electrons = 1 },
            Options(Quantity.JointDos, EnergyRange.At(0)) with { Frequencies = uneven },
        ];
        foreach (var options in requests)
            Assert.Contains("evenly spaced", Assert.Throws<InputException>(() => Integrate(options)).Message);
    }

    private static IntegrationResult Integrate(IntegrationOptions options) =>
        Sheet.Integrate(options, cancellation: TestContext.Current.CancellationToken);

    private static IntegrationOptions Options(Quantity quantity, EnergyRange levels) => new()
    {
        Quantities = [quantity],
        FermiLevels = levels,
        Grid = KGrid.Exact(Side),
        Frequencies = quantity.IsSpectrum ? EnergyRange.Linear(1, 5, 3) : null,
        Broadening = quantity.IsSpectrum ? Broadening.Lorentzian(0.3) : null,
        Compute = new() { Backend = Backend.Cpu, Threads = 1 },
    };
}
