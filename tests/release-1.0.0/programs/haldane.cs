// The phase diagram of the Haldane model: its Hall conductance in e²/h, against the flux φ and the mass M.
// The phases meet at M = ±3√3 t₂ sin φ. From the root of the checkout: dotnet run examples/haldane.cs
using System.Numerics;
using WannierBerri;

const double T2 = 0.15, LayerSpacing = 10, ConductanceQuantum = 3.874045865e-5;
const int Columns = 24;

Console.WriteLine("M / t2   phi from -pi to pi");
for (double ratio = 6; ratio >= -6; ratio -= 1)
{
    var row = Enumerable.Range(0, Columns).Select(i => Conductance(ratio * T2, Math.Tau * (i + 0.5) / Columns - Math.PI));
    Console.WriteLine(
        $"{ratio,6}  " + string.Concat(row.Select(value => Math.Round(value) switch { > 0 => " +", < 0 => " -", _ => " ." })));
}

static double Conductance(double mass, double phi)
{
    var result = Haldane(mass, phi).Integrate(new()
    {
        Quantities = [Quantity.Ahc],
        FermiLevels = EnergyRange.At(-3 * T2 * Math.Cos(phi)), // the middle of the gap
        Grid = KGrid.Exact(100),
        Compute = new() { Backend = Backend.Cpu },
    });
    return result[Quantity.Ahc][0][2] * LayerSpacing * 1e-10 / ConductanceQuantum;
}

static WannierModel Haldane(double mass, double phi)
{
    var builder = new TightBindingBuilder(new Lattice(new(1, 0, 0), new(0.5, Math.Sqrt(0.75), 0), new(0, 0, LayerSpacing)));
    int a = builder.AddOrbital(new(1.0 / 3, 1.0 / 3, 0), -mass), b = builder.AddOrbital(new(2.0 / 3, 2.0 / 3, 0), mass);
    LatticeVector[] nearest = [new(0, 0, 0), new(-1, 0, 0), new(0, -1, 0)], second = [new(1, 0, 0), new(-1, 1, 0), new(0, -1, 0)];
    foreach (var cell in nearest)
        builder.AddHopping(a, b, cell, -1);
    foreach (var cell in second)
    {
        builder.AddHopping(a, a, cell, Complex.FromPolarCoordinates(T2, phi));
        builder.AddHopping(b, b, cell, Complex.FromPolarCoordinates(T2, -phi));
    }
    return builder.Build();
}
