// The program in docs/clusters.md of release 1.0.0.
MpiJob.Run(job =>
{
    var iron = WannierModel.Load("examples/Fe_tb.dat.gz");
    var result = iron.Integrate(new()
    {
        Quantities = [Quantity.Ahc],
        FermiLevels = EnergyRange.At(12.64),
        Grid = KGrid.Exact(48),
        Compute = job with { Backend = Backend.Cpu },
    });
    Console.WriteLine($"{result[Quantity.Ahc][0][2]:F0} S/m");
});
