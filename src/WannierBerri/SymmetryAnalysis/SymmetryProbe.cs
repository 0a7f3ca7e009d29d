using System.Numerics;
using WannierBerri.Formulas;
using WannierBerri.Models;
using WannierBerri.Quantities;
using WannierBerri.Symmetry;

namespace WannierBerri.SymmetryAnalysis;

/// <summary>
/// Measures how well a model obeys operations, by comparing its values at a few generic k-points and at their images.
/// </summary>
internal sealed class SymmetryProbe
{
    /// <summary>
    /// The points lie on a mesh with this prime side, so that their images share few planes of the Fourier transform.
    /// </summary>
    private const int Side = 37;

    /// <summary>A model whose energies obey its symmetry to this many eV is exact but for rounding.</summary>
    private const double ExactError = 1e-8;

    /// <summary>The largest error, in eV, that is put into a model to see how an integrand answers.</summary>
    private const double MostDisturbance = 5e-5;

    /// <summary>K-points that no operation leaves in place, in steps of that mesh.</summary>
    private static readonly ReducedVector[] Generic =
        [new(4, 10, 17), new(-14, 3, 8), new(11, -16, 2), new(2, 7, -4), new(-8, -13, 15), new(15, 6, -11)];

    private readonly WannierModel model;
    private readonly CpuEvaluation cpu;
    private readonly FormulaOptions formulas;
    private readonly CancellationToken cancellation;
    private readonly TableWorkload table;

    /// <summary>For each action on k, the table's rows at the images of the generic points.</summary>
    private readonly Dictionary<IntegerMatrix, double[][]> rows;

    private RealSpaceMatrix? disturbed;

    private SymmetryProbe(
        WannierModel model, IntegerMatrix[] actions, ProbeQuantities probes, SymmetryRequest request,
        CancellationToken cancellation)
    {
        cpu = new(request.Compute, cancellation);
        (this.model, formulas, this.cancellation) = (model, request.Formulas, cancellation);
        BandQuantity[] quantities = [BandQuantity.Energy, BandQuantity.Velocity, .. probes.OfBands];
        table = new(model, quantities, 0, model.FunctionCount, cancellation, formulas);
        IntegerMatrix[] distinct = [.. actions.Prepend(IntegerMatrix.Identity).Distinct()];
        rows = distinct.Zip(cpu.Rows(table, [.. distinct.SelectMany(Images)]).Chunk(Generic.Length))
            .ToDictionary(pair => pair.First, pair => pair.Second);
    }

    /// <summary>The most k-points that the search for a group diagonalises.</summary>
    public static int MostPoints => 48 * Generic.Length;

    /// <summary>The size of the cell in Å, from which the natural units follow.</summary>
    private double Length => model.SheetAxis is int across
        ? Math.Sqrt(model.Lattice.Volume * model.Lattice.ReciprocalVectors[across].Length / Math.Tau)
        : Math.Cbrt(model.Lattice.Volume);

    /// <summary>The violation of each operation. All of them must fit the lattice.</summary>
    public static Violation[] Measure(
        WannierModel model, SymmetryOperation[] operations, ProbeQuantities probes, SymmetryRequest request,
        CancellationToken cancellation)
    {
        var actions = Array.ConvertAll(operations, operation => operation.On(model.Lattice, model.SheetAxis)!.Value);
        var probe = new SymmetryProbe(model, actions, probes, request, cancellation);
        var changes = probe.rows.Keys.ToDictionary(action => action, probe.EnergyChange);
        var holding = changes.Keys.Where(action => changes[action] <= request.Tolerance).ToList();
        // The error of the model shows in the operations that move k and hold. If there are none, the error is taken
        // to be as large as the tolerance.
        double error = holding.Count == 1
            ? request.Tolerance
            : Math.Max(holding.Max(action => changes[action]), model.IsTightBinding ? 1e-10 : 1e-7);


        // In an exact model no error splits a Kramers pair, so even the splitting of a weak Zeeman field is real.
        double width = Math.Min(
            3 * request.Tolerance,
            error < ExactError ? 2 * request.Formulas.DegeneracyThreshold : double.PositiveInfinity);
        var samples = probes.OfBands.Select(quantity => probe.OfBands(quantity, width))
            .Concat(probes.Integrands.Select(quantity => probe.OfIntegrand(quantity, holding, error))).ToList();
        return [.. operations.Zip(actions, (operation, action) => new Violation(changes[action], [..
            samples.Where(sample => sample.Values.ContainsKey(action))
                .Select(sample => sample.Compare(operation, action, error))]))];
    }

    private double Energy(double[] row, int band) => Component(row, BandQuantity.Energy, band, 0);

    private IEnumerable<double> Energies(IntegerMatrix action) =>
        rows[action].SelectMany(row => Enumerable.Range(0, model.FunctionCount).Select(band => Energy(row, band)));

    private double EnergyChange(IntegerMatrix action) =>
        Energies(action).Zip(Energies(IntegerMatrix.Identity), (a, b) => Math.Abs(a - b)).Max();

    /// <summary>
    /// Cuts the bands at each point into multiplets, in which neighbours lie within <paramref name="width"/> eV. Each
    /// comes with its gap to the nearest band outside it.
    /// </summary>
    private IEnumerable<(int Point, int First, int Count, double Gap)> Multiplets(double width)
    {
        double[][] own = rows[IntegerMatrix.Identity];
        double GapBelow(int point, int band) => band == 0 || band == model.FunctionCount
            ? double.PositiveInfinity
            : Energy(own[point], band) - Energy(own[point], band - 1);
        for (int point = 0; point < Generic.Length; point++)
            for (int first = 0, end = 1; end <= model.FunctionCount; end++)
                if (GapBelow(point, end) > width)
                {
                    yield return (point, first, end - first, Math.Min(GapBelow(point, first), GapBelow(point, end)));
                    first = end;
                }
    }

    /// <summary>
    /// Samples a property of the bands. It is summed over each multiplet, because an error that splits a Kramers pair
    /// can give each half any value.
    /// </summary>
    private ProbeSample OfBands(BandQuantity quantity, double width)
    {
        double unit = Math.Pow(Length, quantity.Scale!.LengthPower);
        var multiplets = Multiplets(width).ToList();
        double[] Sums(double[][] values) =>
        [
            .. from multiplet in multiplets
               from component in Enumerable.Range(0, quantity.Components.Count)
            let bands = Enumerable.Range(multiplet.First, multiplet.Count)
               select bands.Sum(band => Component(values[multiplet.Point], quantity, band, component)) / unit,
        ];

        double[][] own = rows[IntegerMatrix.Identity];
        double meanSquareSpeed = multiplets.Average(multiplet => Enumerable.Range(0, 3).Sum(
            axis => Math.Pow(Component(own[multiplet.Point], BandQuantity.Velocity, multiplet.First, axis), 2)));

        // An error δ of the Hamiltonian mixes two bands by δ/Δ, where Δ is the gap between them.
        double Sensitivity(double gap) =>
            ProbeSample.LeastSensitivity + quantity.Scale.Mixing(Math.Sqrt(meanSquareSpeed), gap) / gap / unit;
        return new(
            quantity.Description, quantity.Tensor, rows.ToDictionary(row => row.Key, row => Sums(row.Value)),
            [.. multiplets.Select(multiplet => Sensitivity(multiplet.Gap))]);
    }

    private double Component(double[] row, BandQuantity quantity, int band, int component) =>
        row[table.Offset(quantity) + quantity.Components.Count * band + component];

    /// <summary>
    /// Samples an integrand: its sum over the generic points, widely broadened, at Fermi levels throughout the bands.
    /// </summary>
    private ProbeSample OfIntegrand(Quantity quantity, List<IntegerMatrix> actions, double error)
    {
        double lowest = Energies(IntegerMatrix.Identity).Min();
        double width = Energies(IntegerMatrix.Identity).Max() - lowest + 0.01;
        var scan = new WorkloadOptions(
            EnergyRange.Linear(lowest + 0.053 * width, lowest + 0.941 * width, quantity.IsSpectrum ? 7 : 31),
            Temperature: WeightingCheck.NeedsTemperature(quantity) ? Math.Min(width / 30, 1) / Constants.Boltzmann : 0,
            Frequencies: quantity.IsSpectrum ? EnergyRange.Linear(0.1 * width, 0.7 * width, 4) : null,
            Broadening: Broadening.Lorentzian(Math.Min(width / 20, 1)))
        {
            Formulas = formulas,
        };
        var workload = new IntegralWorkload(model, [quantity], scan, cancellation);
        // The natural unit is the value that a trace has if its lengths are the size of the cell and its energies 1 eV.
        double unit = quantity.Terms(new(model.Lattice.Volume, IsTightBinding: false) { Options = formulas })
            .First(terms => terms.Length > 0)
            .Min(term => Math.Abs(term.Factor) * Math.Pow(Length, term.Trace?.LengthPower ?? 0));
        var curves = new Dictionary<IntegerMatrix, double[]>();
        double weight = 1.0 / Generic.Length;
        cpu.Run(workload, actions.ConvertAll(Images), weight, (task, _, sums) =>
            curves[actions[task]] = Array.ConvertAll(workload.Curve(quantity, sums), value => value / unit));

        // A high derivative magnifies errors near a band crossing, even where the integrand itself vanishes. By how
        // much is measured, on a model with an error of about the same size.
        double step = Math.Min(error, MostDisturbance);
        double[] moved = [];
        var other = new IntegralWorkload(Disturbed(step), [quantity], scan, cancellation);
        cpu.Run(other, [Images(IntegerMatrix.Identity)], weight, (_, _, sums) => moved = other.Curve(quantity, sums));
        var sensitivity = moved.Zip(curves[IntegerMatrix.Identity], (a, b) => Math.Pow(a / unit - b, 2))
            .Chunk(quantity.Tensor.Components)
            .Select(value => ProbeSample.LeastSensitivity + Math.Sqrt(value.Sum()) / step);
        return new(quantity.Description, quantity.Tensor, curves, [.. sensitivity]);
    }

    /// <summary>The model with a fixed pattern of errors at R = 0, which move its bands by about size eV.</summary>
    private WannierModel Disturbed(double size)
    {
        var (exact, numWann) = (model.Matrix(MatrixKind.H), model.FunctionCount);
        if (disturbed is null)
        {
            disturbed = new(exact.VectorCount, 1, numWann);
            foreach (var (from, to) in exact.Blocks.Zip(disturbed.Blocks))
                from.CopyTo(to, 0);
            int home = model.Data.HomeIndex;
            for (int m = 0; m < numWann && home >= 0; m++)
                for (int n = 0; n < numWann; n++)
                    disturbed[home, 0, m, n] += size / Math.Sqrt(numWann) * new Complex(
                        Math.Cos(1 + 7.3 * (m + 1) * (n + 1)), Math.Sin(2.9 * (m - n) * (m + n + 1)));
        }
        var matrices = model.Data.Matrices.ToDictionary();
        matrices[MatrixKind.H] = disturbed;
        return new(model.Data with { Matrices = matrices });
    }

    private IEnumerable<ReducedVector> Images(IntegerMatrix action) => Generic.Select(steps =>
    {
        double Along(int axis) => axis == model.SheetAxis ? 0 : steps[axis];
        var image = action * new ReducedVector(Along(0), Along(1), Along(2));
        double Reduced(int axis) => Math.IEEERemainder(image[axis], Side) / Side;
        return new ReducedVector(Reduced(0), Reduced(1), Reduced(2));
    });
}
