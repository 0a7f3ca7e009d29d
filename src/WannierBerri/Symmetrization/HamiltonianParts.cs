using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Foundation;
using WannierBerri.Models;

namespace WannierBerri.Symmetrization;

/// <summary>The largest changes, in eV, that an operation without time reversal makes to the parts of H.</summary>
/// <param name="Even">To an element of the part that is even under time reversal.</param>
/// <param name="Odd">To an element of the odd part, less the exchange fields.</param>
/// <param name="ReversedOdd">The same for the product of the operation and time reversal.</param>
internal readonly record struct HoppingChange(double Even, double Odd, double ReversedOdd);

/// <summary>
/// The Hamiltonian between near sites, split into three parts: the one that is even under time reversal, an exchange
/// field b·σ on each site, and the rest of the odd part. The last two hold the magnetic order.
/// </summary>
internal sealed class HamiltonianParts
{
    private readonly Site[] sites;
    private readonly Dictionary<Bond, (Complex[] Even, Complex[] Odd)> blocks = [];
    private readonly List<Bond> near = [];
    private readonly Complex[] buffer, scratch;

    public HamiltonianParts(ModelData model, Site[] sites, OrbitalAction timeReversal)
    {
        int most = sites.Max(site => site.Functions.Length);
        (this.sites, buffer, scratch) = (sites, new Complex[most * most], new Complex[most * most]);
        (Fields, Levels) = (new CartesianVector[sites.Length], new double[sites.Length]);

        // The bonds within a sphere of about thirty cells are compared. Slightly longer ones are stored as well, since
        // they can be the images of those at its edge.
        double reach = 2 * Math.Cbrt(model.Lattice.Volume);
        var positions = Array.ConvertAll(sites, site => model.Lattice.Position(site.Position));
        foreach (var (r, vector) in model.RVectors.Index())
            for (int a = 0; a < sites.Length; a++)
                for (int b = 0; b < sites.Length; b++)
                {
                    double length = (model.Lattice.Position(vector) + positions[b] - positions[a]).Length;
                    if (length > reach + 10 * Site.Tolerance
                        || !GroupAverage.Gather(model.Matrices[MatrixKind.H], r, 0, sites[a], sites[b], buffer))
                        continue;
                    Split(new(a, b, vector), timeReversal);
                    if (length <= reach)
                        near.Add(new(a, b, vector));
                }
        LargestOdd = blocks.Values.SelectMany(block => block.Odd).Select(x => x.Magnitude).DefaultIfEmpty().Max();
    }

    /// <summary>The exchange field of each site in eV: tr(σ H)/n over its n functions.</summary>
    public CartesianVector[] Fields { get; }

    /// <summary>The mean on-site energy of each site, in eV.</summary>
    public double[] Levels { get; }

    /// <summary>The largest element of the odd part, less the exchange fields.</summary>
    public double LargestOdd { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HoppingChange Change(OrbitalAction action)
    {
        double even = 0, odd = 0, reversed = 0;
        foreach (var bond in near)
        {
            var (source, target) = (blocks[bond], blocks.GetValueOrDefault(action.Image(bond)));
            var image = buffer.AsSpan(0, source.Even.Length);
            source.Even.CopyTo(image);
            action.Transform(bond, sites[bond.B].Functions.Length, image, scratch);
            for (int i = 0; i < image.Length; i++)
                even = Math.Max(even, (image[i] - (target.Even?[i] ?? 0)).SquaredMagnitude());
            source.Odd.CopyTo(image);
            action.Transform(bond, sites[bond.B].Functions.Length, image, scratch);
            for (int i = 0; i < image.Length; i++)
            {
                var there = target.Odd?[i] ?? 0;
                odd = Math.Max(odd, (image[i] - there).SquaredMagnitude());
                reversed = Math.Max(reversed, (image[i] + there).SquaredMagnitude());
            }
        }
        return new(Math.Sqrt(even), Math.Sqrt(odd), Math.Sqrt(reversed));
    }

    /// <summary>Splits the block that was last gathered.</summary>
    private void Split(Bond bond, OrbitalAction timeReversal)
    {
        int columns = sites[bond.B].Functions.Length, size = sites[bond.A].Functions.Length * columns;
        Complex[] even = buffer[..size], odd = buffer[..size];
        timeReversal.Transform(bond, columns, odd, scratch);
        for (int i = 0; i < size; i++)
            (even[i], odd[i]) = ((even[i] + odd[i]) / 2, (even[i] - odd[i]) / 2);
        blocks[bond] = (even, odd);
        if (bond.A != bond.B || bond.R != default)
            return;
        var site = sites[bond.A];
        Levels[bond.A] = Enumerable.Range(0, columns).Average(n => even[n * columns + n].Real);
        if (!site.HasSpinors)
            return;
        double Along(CartesianVector axis) =>
            site.Spin(axis).ToColumnMajorArray().Zip(odd, (sigma, h) => (sigma * h).Real).Sum() / columns;
        Fields[bond.A] = new(Along(new(1, 0, 0)), Along(new(0, 1, 0)), Along(new(0, 0, 1)));
        ComplexMatrix.AddScaled(odd, -1, site.Spin(Fields[bond.A]).ToRowMajorArray());
    }
}
