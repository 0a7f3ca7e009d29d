using WannierBerri.Backends;
using WannierBerri.Quantities;
using WannierBerri.Symmetry;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>Measures operations on a model, by comparing what it gives at a few generic k-points and at their images.</summary>
internal sealed class SymmetryProbe
{
    /// <summary>e²/ħ over one Å, in S/m.</summary>
    private const double ConductivityUnit = 2.434e6;

    private static readonly ReducedVector[] Generic =
    [
        new(0.1173, 0.2791, 0.4327), new(-0.3719, 0.0857, 0.2143), new(0.2957, -0.4483, 0.0719),
        new(0.0631, 0.1597, -0.1069), new(-0.2237, -0.3413, 0.3881), new(0.4139, 0.1871, -0.2633),
    ];

    /// <summary>The CPU serves every back end, so that they all find the same group. A few points need one thread.</summary>
    private static readonly ComputeOptions OneCore = new() { Backend = Backend.Cpu, Threads = 1 };

    private readonly WannierModel model;
    private readonly CancellationToken cancellation;
    private readonly TableWorkload table;
    private readonly Dictionary<IntegerMatrix, double[]> rows;

    private SymmetryProbe(WannierModel model, IntegerMatrix[] actions, Witnesses witnesses, CancellationToken cancellation)
    {
        (this.model, this.cancellation) = (model, cancellation);
        table = new(model, [BandQuantity.Energy, .. witnesses.OfBands], 0, model.FunctionCount, cancellation);
        rows = Evaluate(BackendSelector.Open(table, OneCore, AxisOrder.Natural), actions);
    }

    /// <summary>The most k-points that the search for a group diagonalises.</summary>
    public static int MostPoints => 48 * Generic.Length;

    /// <summary>The size of the cell in Å, from which the natural units follow.</summary>
    private double Length => model.SheetAxis is int across
        ? Math.Sqrt(model.Lattice.Volume * model.Lattice.ReciprocalVectors[across].Length / Math.Tau)
        : Math.Cbrt(model.Lattice.Volume);

    /// <summary>The violation of each operation. All of them must fit the lattice.</summary>
    public static Violation[] Measure(
        WannierModel model, SymmetryOperation[] operations, Witnesses witnesses, double tolerance, CancellationToken cancellation)
    {
        var actions = Array.ConvertAll(operations, operation => operation.On(model.Lattice, model.SheetAxis)!.Value);
        var probe = new SymmetryProbe(model, actions, witnesses, cancellation);
        double[] energy = Array.ConvertAll(actions, probe.EnergyChange);
        // The operations that hold show how exact the model is. What should vanish is then small in proportion.
        double error = energy.Where(change => change <= tolerance).DefaultIfEmpty(tolerance).Max();
        double noise = Math.Clamp(100 * error, model.IsTightBinding ? 1e-9 : 1e-6, 1e-2);

        var samples = witnesses.OfBands.Select(quantity => probe.OfBands(quantity, 3 * tolerance))
            .Concat(witnesses.Interband.Select(probe.Interband)).ToList();
        return [.. operations.Select((operation, i) => new Violation(energy[i], samples.ConvertAll(sample =>
        {
            double[] mapped = [.. sample.Values[IntegerMatrix.Identity]];
            operation.MapOf(sample.Tensor).Apply(mapped);
            return Mismatch.Between(sample.Name, mapped, sample.Values[actions[i]], sample.Tensor.Components, noise);
        })))];
    }

    private double Energy(double[] values, int point, int band) =>
        values[point * table.ValuesPerPoint + table.Offset(BandQuantity.Energy) + band];

    private IEnumerable<double> Energies(IntegerMatrix action) =>
        Generic.SelectMany((_, point) => Enumerable.Range(0, model.FunctionCount).Select(band => Energy(rows[action], point, band)));

    private double EnergyChange(IntegerMatrix action) =>
        Energies(action).Zip(Energies(IntegerMatrix.Identity), (a, b) => Math.Abs(a - b)).Max();

    /// <summary>Sums over bands that lie closer than a gap. An error that splits a Kramers pair gives each half any value.</summary>
    private Sample OfBands(BandQuantity quantity, double gap)
    {
        double unit = quantity == BandQuantity.BerryCurvature ? Length * Length : 1;
        double[] own = rows[IntegerMatrix.Identity];
        double[] Sums(double[] values)
        {
            var sums = new List<double>();
            for (int point = 0; point < Generic.Length; point++)
                for (int band = 0; band < model.FunctionCount; band++)
                {
                    if (band == 0 || Energy(own, point, band) - Energy(own, point, band - 1) > gap)
                        sums.AddRange(0, 0, 0);
                    for (int axis = 0; axis < 3; axis++)
                        sums[^(3 - axis)] += values[point * table.ValuesPerPoint + table.Offset(quantity) + 3 * band + axis] / unit;
                }
            return [.. sums];
        }
        return new(Witnesses.Name(quantity), quantity.Tensor, rows.ToDictionary(row => row.Key, row => Sums(row.Value)));
    }

    /// <summary>A broad response of the generic points, at Fermi levels throughout the bands.</summary>
    private Sample Interband(Quantity quantity)
    {
        double lowest = Energies(IntegerMatrix.Identity).Min(), width = Energies(IntegerMatrix.Identity).Max() - lowest + 0.01;
        var scan = new Scan(
            EnergyRange.Linear(lowest + 0.053 * width, lowest + 0.941 * width, quantity.IsSpectrum ? 7 : 31),
            Frequencies: quantity.IsSpectrum ? EnergyRange.Linear(0.1 * width, 0.7 * width, 4) : null,
            Broadening: Broadening.Lorentzian(Math.Min(width / 20, 1)));
        var workload = new IntegralWorkload(model, [quantity], scan, cancellation);
        double unit = ConductivityUnit * Length * Length / model.Lattice.Volume;
        return new(Witnesses.Name(quantity), quantity.Tensor, Evaluate(BackendSelector.Open(workload, OneCore, AxisOrder.Natural), rows.Keys)
            .ToDictionary(sums => sums.Key, sums => workload.Curve(quantity, sums.Value).Select(value => value / unit).ToArray()));
    }

    /// <summary>The numbers of the generic points, and those of their images under each action.</summary>
    private Dictionary<IntegerMatrix, double[]> Evaluate(IBackend backend, IEnumerable<IntegerMatrix> actions)
    {
        IntegerMatrix[] tasks = [.. actions.Prepend(IntegerMatrix.Identity).Distinct()];
        KPointSet Images(int task)
        {
            var points = new KPointSet(AxisOrder.Natural);
            foreach (var k in Generic)
            {
                double Along(int axis) => axis == model.SheetAxis ? 0 : k[axis];
                points.Add(tasks[task] * new ReducedVector(Along(0), Along(1), Along(2)), 1.0 / Generic.Length);
            }
            return points;
        }
        var results = new Dictionary<IntegerMatrix, double[]>();
        using (backend)
            backend.Run(tasks.Length, Images, (task, _, values) => results[tasks[task]] = values.ToArray(), cancellation);
        return results;
    }

    /// <summary>Values of one quantity in its natural unit, at the images under each action.</summary>
    private sealed record Sample(string Name, TensorType Tensor, Dictionary<IntegerMatrix, double[]> Values);
}
