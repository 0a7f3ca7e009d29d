// The program in docs/library.md of release 1.0.0.
using WannierBerri;

var iron = WannierModel.Load("examples/Fe_tb.dat.gz");
iron.Save("Fe.wbm");
Console.WriteLine($"{iron.FunctionCount} functions, symmetry {iron.FindSymmetry()}");

var builder = new TightBindingBuilder(new Lattice(new(3, 0, 0), new(0, 3, 0), new(0, 0, 10)), spinors: true);
int site = builder.AddOrbital(new(0, 0, 0));
var sheet = builder
    .AddOnSite(site, new SpinMatrix(Z: 1))
    .AddHopping(site, site, new(1, 0, 0), new SpinMatrix(X: new(0, -0.5), Z: -0.5))
    .AddHopping(site, site, new(0, 1, 0), new SpinMatrix(Y: new(0, -0.5), Z: -0.5))
    .Build();
sheet.WriteTbDat("chern_tb.dat");

var result = iron.Integrate(new()
{
    Quantities = [Quantity.Ahc, Quantity.CumulativeDos],
    FermiLevels = EnergyRange.Linear(12, 13, 101),
    Grid = KGrid.FromLength(60),
    Symmetry = PointGroup.Generate("Inversion", "C4z", "TimeReversal*C2x"),
    Temperature = 300,
});
double fermiLevel = result.FermiLevelFor(electrons: 8);
double sigmaXy = result[Quantity.Ahc].At(fermiLevel)[2];
Console.WriteLine($"{sigmaXy:F0} {Quantity.Ahc.Unit} at {fermiLevel:F3} eV");

using var stop = new CancellationTokenSource(TimeSpan.FromHours(1));
var options = new IntegrationOptions
{
    Quantities = [Quantity.Ahc],
    FermiLevels = EnergyRange.At(0),
    Tolerance = 1e-3,
    Checkpoint = new("chern.wbc") { Resume = true },
    Compute = new() { Backend = Backend.Cpu, Threads = 2 },
};
var progress = new Progress<IntegrationProgress>(state => Console.Error.WriteLine($"{state.Stage}: {state.Fraction:P0}"));
var hall = sheet.Integrate(options, progress, stop.Token)[Quantity.Ahc];
Console.WriteLine($"{hall[0][2]:F1} +- {hall.Error![0][2]:F1} S/m");

double[][] curvature = iron.Evaluate(BandQuantity.BerryCurvature, new(0.1, 0.2, 0.3));
Console.WriteLine($"Omega_z of band 4: {curvature[4][2]:F3} Å²");

using var table = iron.Tabulate(new()
{
    Quantities = [BandQuantity.BerryCurvature],
    Path = KPath.Parse("G 0 0 0, H 1/2 -1/2 -1/2, P 3/4 1/4 -1/4").WithPoints(200),
    Bands = 4..10,
    FermiLevel = fermiLevel,
});
double[] energies = table.Band(BandQuantity.Energy, band: 4);
double[] filled = table.FilledBerryCurvature(point: 100);
Console.WriteLine($"{energies[100]:F3} eV and {filled[2]:F3} Å² at {table.Distances[100]:F3} 1/Å");
table.Save("bands");
