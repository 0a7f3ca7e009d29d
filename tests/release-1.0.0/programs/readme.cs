// The program in README.md of release 1.0.0.
using WannierBerri;

var iron = WannierModel.Load("examples/Fe_tb.dat.gz");
var result = iron.Integrate(new()
{
    Quantities = [Quantity.Ahc],
    Electrons = 8,
    Temperature = 300,
    Tolerance = 0.05,
    Symmetry = PointGroup.Auto,
});
var ahc = result[Quantity.Ahc];
Console.WriteLine($"sigma_xy = {ahc[0][2]:F0} +- {ahc.Error![0][2]:F0} S/m at {result.FermiLevel:F3} eV");
