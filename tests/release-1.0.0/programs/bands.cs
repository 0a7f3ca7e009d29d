// A band plot of your own making: the bands of iron near the Fermi level, saved as bands.png.
// From the root of the checkout: dotnet run examples/bands.cs
using WannierBerri;

const double FermiLevel = 12.637;

var iron = WannierModel.Load("examples/Fe_tb.dat.gz");
using var table = iron.Tabulate(new() { Path = KPath.Parse("Γ 0 0 0, H 1/2 -1/2 -1/2, P 3/4 1/4 -1/4, N 1/2 0 0, Γ 0 0 0") });

using var plot = new ScottPlot.Plot();
for (int band = 0; band < table.BandCount; band++)
{
    double[] energies = [.. table.Band(BandQuantity.Energy, band).Select(energy => energy - FermiLevel)];
    plot.Add.ScatterLine(table.Distances.ToArray(), energies, ScottPlot.Colors.C0).LineWidth = 2;
}
plot.Axes.Bottom.SetTicks(
    [.. table.Corners.Select(corner => corner.Distance)], [.. table.Corners.Select(corner => corner.Label)]);
plot.Axes.SetLimits(0, table.Distances[^1], -6, 3);
plot.YLabel("energy above the Fermi level (eV)");
plot.SavePng("bands.png", 900, 600);
Console.WriteLine($"Drew {table.BandCount} bands at {table.KPoints.Count} k-points in bands.png");
