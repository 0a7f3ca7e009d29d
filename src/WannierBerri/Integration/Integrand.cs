using WannierBerri.Quantities;
using WannierBerri.Symmetry;

namespace WannierBerri.Integration;

/// <summary>
/// The quantities of a run. It turns the sums of a back end into their curves, symmetrised as in Tsirkin (2021), Eq.
/// (19). The curves lie end to end in one array, which is linear in the weights of the k-points until
/// <see cref="Derive"/> is called. Each is laid out as [level][temperature][frequency][component].
/// </summary>
internal sealed class Integrand
{
    /// <summary>The fraction of a replicate's deviation over which derived quantities are differentiated.</summary>
    private const double DifferenceStep = 1e-4;

    private readonly Part[] parts;
    private readonly IReadOnlyList<WorkloadOptions> byTemperature;

    /// <exception cref="InputException">The scan does not suit a quantity, or the model lacks a matrix.</exception>
    public Integrand(
        WannierModel model, IEnumerable<Quantity> quantities, WorkloadOptions options, PointGroup group,
        CancellationToken cancellation)
    {
        (Options, byTemperature) = (options, options.ByTemperature());
        Quantity[] sorted = ByName(AndTheirSources(quantities));

        // A fault is reported under the name that the user gave, and not under that of a source.
        foreach (var quantity in sorted.Where(quantity => quantity.Derivation is not null))
            WeightingCheck.Require(quantity, options);
        parts = new Part[sorted.Length];
        foreach (var (i, quantity) in sorted.Index())
        {
            int frequencies = quantity.IsSpectrum ? options.Frequencies?.Count ?? 0 : 1;
            int length = Rows * frequencies * quantity.Components.Count;
            parts[i] = new(
                quantity, quantity.WithSources(group), Length..(Length + length), group.Symmetrizer(quantity.Tensor));
            Length += length;
        }

        Workload = new(model, [.. parts.Select(part => part.Computed)], options, cancellation);
        Rounding = Workload.Rounding is null ? null : new(Length);
        Length = Rounding?.Length ?? Length;
    }

    public WorkloadOptions Options { get; }

    public IntegralWorkload Workload { get; }

    public int Length { get; }

    /// <summary>
    /// In single precision, the layout of the curves and of their rounding errors, which follow them.
    /// </summary>
    public RoundingSums? Rounding { get; }

    private int Rows => Options.FermiLevels.Count * byTemperature.Count;

    private IEnumerable<Part> DerivedParts => parts.Where(part => part.Quantity.Derivation is not null);

    /// <summary>A fixed order, which lets a run be resumed with its quantities listed in another.</summary>
    public static Quantity[] ByName(IEnumerable<Quantity> quantities) =>
        [.. quantities.OrderBy(quantity => quantity.Name, StringComparer.Ordinal)];

    /// <summary>Some quantities and those that they are derived from, each once.</summary>
    public static IEnumerable<Quantity> AndTheirSources(IEnumerable<Quantity> quantities) =>
        quantities.SelectMany(quantity => (quantity.Derivation?.Sources() ?? []).Append(quantity)).Distinct();

    /// <summary>Where the curve of a quantity lies.</summary>
    public Range RangeOf(Quantity quantity) => Array.Find(parts, part => part.Quantity == quantity).Range;

    /// <summary>The curves that a back end's sums give.</summary>
    public double[] Values(ReadOnlySpan<double> sums)
    {
        var values = new double[Length];
        if (Workload.Rounding is not { } layout)
        {
            WriteCurves(sums, values);
            return values;
        }
        foreach (var part in Enum.GetValues<RoundingPart>())
            if (sums[layout[part]].ContainsAnyExcept(0))
                WriteCurves(sums[layout[part]], values.AsSpan(Rounding![part]));
        values[RoundingSums.WeightInDouble] = sums[RoundingSums.WeightInDouble];
        return values;
    }

    private void WriteCurves(ReadOnlySpan<double> sums, Span<double> values)
    {
        foreach (var (quantity, computed, range, symmetrizer) in parts)
        {
            double[] tensors = Workload.Curve(computed, sums);
            symmetrizer.Apply(tensors);
            quantity.Choice.Pick(tensors, values[range]);
        }
    }

    /// <summary>Computes the derived quantities of finished curves from their sources, in place.</summary>
    /// <returns>Those that are not defined somewhere, and are 0 there.</returns>
    public IReadOnlyList<Quantity> Derive(double[] values)
    {
        var model = Workload.Model;
        CartesianVector? normal = model.SheetAxis is int across && model.Lattice.ReciprocalVectors[across] is var b
            ? 1 / b.Length * b
            : null;
        HashSet<Quantity> undefined = [];
        foreach (var (quantity, _, range, _) in DerivedParts)
        {
            Range[] sources = [.. quantity.Derivation!.Sources().Select(RangeOf)];
            for (int row = 0; row < Rows; row++)
            {
                double[]? tensor = quantity.Derivation.Formula(new(
                    Array.ConvertAll(sources, source => Row(values, source, row).ToArray()),
                    byTemperature[row % byTemperature.Count].Temperature, normal));
                if (tensor is null)
                    undefined.Add(quantity);
                quantity.Choice.Pick(tensor ?? new double[quantity.Tensor.Components], Row(values, range, row));
            }
        }
        return [.. undefined];
    }

    /// <summary>
    /// A replicate whose derived quantities are expanded to first order around the mean, which has been derived. Their
    /// scatter then gives the error of the derived mean, with all correlations between the sources.
    /// </summary>
    public double[] Linearized(double[] replicate, double[] mean)
    {
        if (!DerivedParts.Any())
            return replicate;
        double[] nearby = [.. mean.Zip(replicate, (centre, value) => centre + DifferenceStep * (value - centre))];
        Derive(nearby);
        double[] linear = [.. replicate];
        foreach (var part in DerivedParts)
            for (int i = part.Range.Start.Value; i < part.Range.End.Value; i++)
                linear[i] = mean[i] + (nearby[i] - mean[i]) / DifferenceStep;
        return linear;
    }

    /// <summary>
    /// An integrand that reads the same sums, but broadens them at no more than so many frequencies. It is this one if
    /// there is no such other.
    /// </summary>
    public Integrand WithFewerFrequencies(int most, PointGroup group, CancellationToken cancellation)
    {
        if (Options.Frequencies is not { } all || all.Count <= most)
            return this;
        var options = Options with { Frequencies = EnergyRange.Linear(all.Min, all.Max, most) };
        var coarse = new Integrand(Workload.Model, parts.Select(part => part.Quantity), options, group, cancellation);
        return coarse.Workload.LayoutKey == Workload.LayoutKey ? coarse : this;
    }

    /// <summary>The curve of a quantity at the temperature with an index.</summary>
    public Curve CurveOf(
        Quantity quantity, double[] values, double[]? errors = null, int temperature = 0, double[]? roughErrors = null)
    {
        double[]? Own(double[]? all) => all is null ? null : Extract(quantity, all, temperature);
        return new(
            quantity, byTemperature[temperature].FermiLevels, Options.Frequencies, Own(values)!, Own(errors),
            Own(roughErrors));
    }

    private double[] Extract(Quantity quantity, double[] values, int temperature)
    {
        var range = RangeOf(quantity);
        int width = Row(values, range, 0).Length;
        var curve = new double[Options.FermiLevels.Count * width];
        for (int level = 0; level < Options.FermiLevels.Count; level++)
            Row(values, range, level * byTemperature.Count + temperature).CopyTo(curve.AsSpan(level * width));
        return curve;
    }

    /// <summary>The values of a quantity at one Fermi level and temperature.</summary>
    private Span<double> Row(double[] values, Range range, int row)
    {
        var curve = values.AsSpan(range);
        return curve.Slice(row * (curve.Length / Rows), curve.Length / Rows);
    }

    /// <summary>One quantity. If components are chosen, those that the symmetriser reads are computed too.</summary>
    private readonly record struct Part(Quantity Quantity, Quantity Computed, Range Range, TensorMap Symmetrizer);
}
