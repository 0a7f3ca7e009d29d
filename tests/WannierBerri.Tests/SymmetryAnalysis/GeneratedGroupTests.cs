using WannierBerri.SymmetryAnalysis;
using WannierBerri.Tests.Symmetrization;

namespace WannierBerri.Tests.SymmetryAnalysis;

/// <summary>
/// The search on random models that obey a given group, exactly or with the errors of real Wannier functions.
/// </summary>
public class GeneratedGroupTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("C3[1,1,1],C2z")]
    [InlineData("C3[1,1,1],TimeReversal*Inversion*C4z")]
    [InlineData("TimeReversal*C4z,Inversion")]
    [InlineData("TimeReversal*Inversion,C4z")]
    [InlineData("TimeReversal*Inversion")]
    [InlineData("TimeReversal,M[1,1,0]")]
    [InlineData("C3z,C2x,TimeReversal")]
    [InlineData("TimeReversal*C6z,Mz")]
    [InlineData("Inversion*C3z,TimeReversal*Mx")]
    public void TheGroupOfAModelIsFound(string generators)
    {
        var group = PointGroup.Generate(generators);
        bool cubic = group.Operations.All(operation => operation.On(Crystals.Cube) is not null);
        var model = SymmetricModel.Of(cubic ? Crystals.Cube : SymmetricModel.Hexagonal, group);
        foreach (double error in new[] { 0, 1e-5 })
        {
            var found = SymmetryCheck.Resolve(
                SampleCrystal.WithNoise(model, error), new(PointGroup.Auto),
                Quantity.All.Where(quantity => quantity.FollowsTimeReversal), Token).Group;
            Assert.True(
                found.Order == group.Order && found.Operations.All(group.Contains), $"Found {found} at {error} eV.");
        }
    }

    [Fact]
    public void AWeakMagnetIsNotLostInTheErrors()
    {
        var model = SampleCrystal.WithNoise(TestModels.Haldane(mass: 0, t2: 0.005), 1e-4);
        Assert.Equal(24, model.FindSymmetry(cancellation: Token).Order);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-5)]
    [InlineData(1e-4)]
    public void ErrorsThatSplitKramersPairsAreNotTakenForBerryCurvature(double error)
    {
        var model = SampleCrystal.WithNoise(Crystals.Antiferromagnet(), error);
        Assert.Equal(8, model.FindSymmetry(cancellation: Token).Order);
        var declared = new SymmetryRequest(PointGroup.Generate("TimeReversal*Inversion"));
        Assert.Empty(SymmetryCheck.Resolve(model, declared, BandQuantity.All, Token).Warnings);
    }
}
