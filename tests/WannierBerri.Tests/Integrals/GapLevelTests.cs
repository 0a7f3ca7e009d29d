namespace WannierBerri.Tests.Integrals;

/// <summary>The Fermi level of an insulator, and what is said about it, under a smearing or a scissors shift.</summary>
public class GapLevelTests
{
    /// <summary>Its bands reach from 1 to √10 eV on either side of zero.</summary>
    private static readonly WannierModel Insulator = TestModels.Graphene(t: -1, mass: 1);

    private static readonly IntegrationOptions HalfFilled = new()
    {
        Quantities = [Quantity.Dos],
        Electrons = 1,
        Grid = KGrid.Exact(12),
    };

    /// <summary>These occupations exceed 1, so the count of electrons is also met at the edge of a band.</summary>
    [Theory]
    [InlineData("mp1:0.1")]
    [InlineData("mp2:0.1")]
    [InlineData("cold:0.1")]
    public void ASmearingThatOvershootsLeavesTheLevelInTheGap(string smearing)
    {
        var searched = HalfFilled with { Smearing = Broadening.Parse(smearing) };
        foreach (var options in new[] { searched, searched with { FermiLevels = EnergyRange.Linear(-2, 2, 201) } })
        {
            var result = Insulator.Run(options);
            Assert.InRange(result.FermiLevel!.Value, -0.1, 0.1);
            Assert.Equal(0, result[Quantity.Dos].At(result.FermiLevel.Value)[0], 1e-9);
            Assert.Empty(result.Warnings);
        }
    }

    [Theory]
    [InlineData("cold:0.3", 1, true)]
    [InlineData("gaussian:0.3", 1, false)]
    [InlineData("cold:0.3", 0.7, false)]
    public void SuchASmearingMustNotSpanTheGap(string smearing, double electrons, bool warns) => Assert.Equal(
        warns,
        Insulator.Run(HalfFilled with { Smearing = Broadening.Parse(smearing), Electrons = electrons }).Warnings
            .Any(warning => warning.Contains("too wide for the gap of about 2 eV")));

    [Fact]
    public void LevelsAreComparedWithTheBandsAfterTheScissorsShift()
    {
        var options = new IntegrationOptions
        {
            Quantities = [Quantity.CumulativeDos],
            Grid = KGrid.Exact(4),
            Formulas = new() { ScissorsShift = 3, ValenceBands = 1 },
        };

        Assert.Empty(Insulator.Run(options with { FermiLevels = EnergyRange.At(5) }).Warnings);
        Assert.Contains(
            "from -3.16 to 6.16 eV",
            Assert.Single(Insulator.Run(options with { FermiLevels = EnergyRange.At(7) }).Warnings));
    }
}
