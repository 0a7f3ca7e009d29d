// The paper's example: the anomalous Hall conductivity of bcc iron.
// From the root of the checkout: dotnet run examples/iron.cs
using WannierBerri;

var iron = WannierModel.Load("examples/Fe_tb.dat.gz");
var result = iron.Integrate(new()
{
    Quantities = [Quantity.Ahc, Quantity.CumulativeDos],
    FermiLevels = EnergyRange.Linear(12, 13, 1001),
    Grid = KGrid.FromLength(100),
    Symmetry = PointGroup.Generate("Inversion", "C4z", "TimeReversal*C2x"),
    RefinementSteps = 20,
    Temperature = 10,
});
double fermiLevel = result.FermiLevelFor(electrons: 8);
double sigmaXy = result[Quantity.Ahc].At(fermiLevel)[2];
Console.WriteLine($"Fermi level {fermiLevel:F3} eV, sigma_xy {sigmaXy / 100:F0} S/cm");
