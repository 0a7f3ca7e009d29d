using WannierBerri.Models;

namespace WannierBerri.Tests.Inputs;

public class ExampleTests
{
    [Fact]
    public void TheIronExampleLoads()
    {
        var iron = WannierModel.Load(Repository.Iron, null, TestContext.Current.CancellationToken);
        Assert.Equal((18, 597, null), (iron.FunctionCount, iron.RVectors.Count, iron.SheetAxis));
        Assert.Equal(11.8199, iron.Lattice.Volume, 1e-4);
        Assert.True(iron.CanProvide(MatrixKind.A));
    }
}
