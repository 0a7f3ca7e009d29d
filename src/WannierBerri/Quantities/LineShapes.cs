using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using WannierBerri.Formulas;
using WannierBerri.Kernels;

namespace WannierBerri.Quantities;

/// <summary>Lays out the nodes that collect transitions, and broadens their sums into spectra.</summary>
internal sealed class LineShapes
{
    /// <summary>
    /// The nodes in each η at the highest frequency. Ten give a Lorentzian to 4e-6 of its peak, and a double pole to
    /// 3e-5.
    /// </summary>
    private const double NodesPerWidth = 10;

    /// <summary>
    /// With 100 frequencies, transitions whose slope is below this many eV Å are evaluated at each frequency. Their
    /// number falls as its cube, so lowering it with the cube root of the frequencies keeps their cost the same.
    /// </summary>
    private const double LeastSlope = 0.45;

    /// <summary>No interpolated width is below the highest frequency divided by this. It bounds the nodes.</summary>
    private const double MostWidths = 1000;

    /// <summary>The line shapes that stay in the cache while every column of every level passes them.</summary>
    private const int FrequenciesAtOnce = 8;

    /// <summary>
    /// The nodes that are broadened together. Most such blocks are skipped, as empty or too far for a Gaussian.
    /// </summary>
    private const int NodesAtOnce = 512;

    private readonly int levelCount;
    private readonly EnergyRange frequencies;
    private readonly Broadening broadening;
    private NodeList? nodeList;

    public LineShapes(WorkloadOptions options, IReadOnlyList<Term> terms, TraceColumns columns)
    {
        (levelCount, frequencies, broadening) = (options.FermiLevels.Count, options.Frequencies!, options.Broadening!);
        if (terms.All(term => term.LevelWeighting is not null))
            return;
        double highest = Math.Max(Math.Abs(frequencies.Min), Math.Abs(frequencies.Max));
        double scale = highest + 10 * broadening.Width;
        TransitionAxis axis = new()
        {
            LevelCount = levelCount,
            FirstLevel = options.FermiLevels.Min,
            LevelSpacing = options.FermiLevels.Spacing,
            KT = Constants.Boltzmann * options.Temperature,
            Scale = scale,
            HighestEnergy = options.Formulas.HighestBandEnergy ?? double.MaxValue,
            SlopesOfLower = columns.Start(Occupancy.SlopeOfLower),
            SlopesOfUpper = columns.Start(Occupancy.SlopeOfUpper),
            Nodes = WholeRegisters(
                (int)Math.Min(4 * NodesPerWidth * broadening.Resolution * scale / broadening.Width, 1 << 30) + 9),
        };
        Axis = broadening.IsAdaptive ? WithAdaptiveWidths(axis, highest, options.MeshSpacing) : axis;
    }

    /// <summary>The axis, which has no levels and no nodes if no term is of transitions.</summary>
    public TransitionAxis Axis { get; }

    /// <summary>Adds the terms of transitions to a spectrum of the form [level][frequency][component].</summary>
    public void AddTransitions(List<Contribution> terms, ReadOnlySpan<double> sums, int columns, double[] spectrum)
    {
        var nodes = nodeList ??= ListNodes();
        var binned = terms.FindAll(term => term.Weighting is not PhotonWeighting);
        int[] usedColumns = [.. binned.Select(term => term.Column).Distinct()];
        var byWeighting = binned.GroupBy(term => term.Weighting)
            .Select(alike => alike.GroupBy(term => term.Column, (_, ofColumn) => ofColumn.ToArray()).ToArray())
            .ToList();
        double[][] shapes = [.. Enumerable.Range(0, FrequenciesAtOnce).Select(_ => new double[NodesAtOnce])];
        var byColumn = new double[]?[Axis.LevelCount * columns];
        for (int start = 0; start < nodes.Energies.Length; start += NodesAtOnce)
        {
            int count = Math.Min(NodesAtOnce, nodes.Energies.Length - start);
            Array.Clear(byColumn);
            for (int level = 0; level < levelCount; level++)
                foreach (int column in usedColumns)
                {
                    double[] values = Columns.Extract(
                        sums.Slice((level * Axis.Nodes + start) * columns, count * columns), columns, column);
                    byColumn[level * columns + column] = values.AsSpan().ContainsAnyExcept(0.0) ? values : null;
                }
            if (Array.Exists(byColumn, values => values is not null))
                foreach (var alike in byWeighting)
                    AddNodes(alike, start..(start + count), byColumn, shapes, spectrum);
        }
        if (broadening.IsAdaptive)
            AddNarrowLines(terms, sums, columns, spectrum);
    }

    /// <summary>Adds the terms of the scan over Fermi levels to such a spectrum.</summary>
    public void AddBands(
        List<Contribution> terms, FermiSmearing smearing, ReadOnlySpan<double> sums, int columns, double[] spectrum)
    {
        var byLevel = new double[levelCount];
        int components = spectrum.Length / (levelCount * frequencies.Count);
        foreach (var term in terms)
        {
            if (term.Weighting is not PhotonWeighting weighting)
                continue;
            Array.Clear(byLevel);
            smearing.Add([new(0, weighting.Bands, term.Column, term.Factor)], sums, columns, byLevel);
            for (int i = term.Frequency ?? 0; i <= (term.Frequency ?? frequencies.Count - 1); i++)
            {
                var factor = weighting.Factor(new(frequencies[i], broadening.Width));
                for (int level = 0; level < levelCount; level++)
                    spectrum[(level * frequencies.Count + i) * components + term.Component] +=
                        byLevel[level] * (weighting.IsImaginaryPart ? factor.Imaginary : factor.Real);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<double> shape, ResponseWeighting weighting, ReadOnlySpan<double> energies, Complex z)
    {
        for (int node = 0; node < shape.Length; node++)
        {
            var value = weighting.Shape(energies[node], z);
            shape[node] = weighting.IsImaginaryPart ? value.Imaginary : value.Real;
        }
    }

    /// <summary>A multiple of 8 fills whole registers of any width.</summary>
    private static int WholeRegisters(int nodes) => (nodes + 7) & ~7;

    private TransitionAxis WithAdaptiveWidths(TransitionAxis axis, double highest, double meshSpacing)
    {
        double scale = highest + 2 * broadening.Width;
        double narrowest = LeastSlope * Math.Cbrt(100.0 / frequencies.Count) * broadening.AdaptiveFactor!.Value
            * meshSpacing;
        narrowest = Math.Min(Math.Max(narrowest, scale / MostWidths), broadening.Width);
        var widths = AdaptiveWidths.Axis(broadening, meshSpacing, narrowest, 4 * scale);
        int nodes = WholeRegisters(widths.Start(widths.Count));
        return axis with
        {
            Scale = scale,
            Widths = widths,
            Shape = broadening.Shape,
            Targets = frequencies.Count,
            FirstTarget = frequencies.Min,
            TargetSpacing = frequencies.Spacing,
            FirstTargetRow = nodes,
            Nodes = nodes + TransitionAxis.ShapesOfLine * frequencies.Count,
        };
    }

    private NodeList ListNodes()
    {
        var axis = Axis;
        if (!broadening.IsAdaptive)
            return new(
                [.. Enumerable.Range(0, axis.Nodes).Select(axis.Energy)],
                [.. Enumerable.Repeat(1 / broadening.Width, axis.Nodes)]);
        var nodes = AdaptiveWidths.Nodes(axis.Widths).Concat(Enumerable.Repeat((Fraction: 0.0, InverseWidth: 1.0), 7))
            .Take(axis.FirstTargetRow).ToList();
        return new(
            [.. nodes.Select(node => axis.Scale * node.Fraction / (1 - node.Fraction))],
            [.. nodes.Select(node => node.InverseWidth)]);
    }

    /// <summary>Broadens the sums of some nodes, for the terms of one weighting.</summary>
    /// <param name="terms">The terms, by their column.</param>
    /// <param name="range">The nodes.</param>
    /// <param name="byColumn">Their sums as [level][column], with null where they all vanish.</param>
    /// <param name="shapes">Room for the line shapes.</param>
    /// <param name="spectrum">The spectrum.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNodes(
        Contribution[][] terms, Range range, double[]?[] byColumn, double[][] shapes, double[] spectrum)
    {
        ReadOnlySpan<double> energies = nodeList!.Energies.AsSpan(range);
        ReadOnlySpan<double> inverse = nodeList.InverseWidths.AsSpan(range);
        int columns = byColumn.Length / levelCount, components = spectrum.Length / (levelCount * frequencies.Count);
        for (int first = 0; first < frequencies.Count; first += FrequenciesAtOnce)
        {
            int count = Math.Min(FrequenciesAtOnce, frequencies.Count - first);
            bool reaches = false;
            for (int i = 0; i < count; i++)
            {
                var shape = shapes[i].AsSpan(0, energies.Length);
                if (terms[0][0].Weighting is ResponseWeighting response)
                    Fill(shape, response, energies, new(frequencies[first + i], broadening.Width));
                else
                    Fill(shape, (TransitionWeighting)terms[0][0].Weighting, energies, inverse, frequencies[first + i]);
                reaches = reaches || shape.ContainsAnyExcept(0.0);
            }
            for (int level = 0; level < levelCount && reaches; level++)
                foreach (var ofColumn in terms)
                    for (int i = 0; i < count && byColumn[level * columns + ofColumn[0].Column] is { } column; i++)
                    {
                        double value = TensorPrimitives.Dot(shapes[i].AsSpan(0, column.Length), column);
                        foreach (var term in ofColumn)
                            spectrum[(level * frequencies.Count + first + i) * components + term.Component] +=
                                term.Factor * value;
                    }
        }
    }

    /// <summary>Adds the transitions that the kernels have evaluated at each frequency.</summary>
    private void AddNarrowLines(List<Contribution> terms, ReadOnlySpan<double> sums, int columns, double[] spectrum)
    {
        int components = spectrum.Length / (levelCount * frequencies.Count);
        foreach (var term in terms)
            for (int level = 0; level < levelCount; level++)
                for (int i = 0; i < frequencies.Count; i++)
                {
                    int row = level * Axis.Nodes + RowOfNarrowLines((TransitionWeighting)term.Weighting, i);
                    spectrum[(level * frequencies.Count + i) * components + term.Component] +=
                        term.Factor * sums[row * columns + term.Column];
                }
    }

    private int RowOfNarrowLines(TransitionWeighting weighting, int frequency) =>
        Axis.FirstTargetRow + TransitionAxis.ShapesOfLine * frequency + (weighting.IsReversed ? 2 : 0)
        + (weighting.Shape == LineShape.Delta ? 0 : 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(
        Span<double> shape, TransitionWeighting weighting, ReadOnlySpan<double> energies,
        ReadOnlySpan<double> inverseWidths, double frequency)
    {
        double sign = weighting.IsReversed ? -1 : 1;
        var (isDelta, isGaussian, delta) =
            (weighting.Shape == LineShape.Delta, broadening.IsGaussian, broadening.Shape);
        if (isDelta && !isGaussian && !broadening.IsLorentzian)
        {
            for (int node = 0; node < shape.Length; node++)
            {
                double x = (sign * energies[node] - frequency) * inverseWidths[node];
                shape[node] = inverseWidths[node] * delta.Delta(x);
            }
            return;
        }

        // The common shapes are written out for whole registers.
        var farthest = new Vector<double>(100);
        for (int node = 0; node < shape.Length; node += Vector<double>.Count)
        {
            var inverse = new Vector<double>(inverseWidths[node..]);
            var x = (sign * new Vector<double>(energies[node..]) - new Vector<double>(frequency)) * inverse;
            var squared = x * x;
            var value =
                !isDelta ? x * inverse / (squared + Vector<double>.One)
                : !isGaussian ? inverse / (Math.PI * (squared + Vector<double>.One))
                : Vector.GreaterThanAll(squared, farthest) ? Vector<double>.Zero
                : Vector.Exp(-squared) * inverse * (1 / Math.Sqrt(Math.PI));
            value.CopyTo(shape[node..]);
        }
    }

    /// <summary>Δ in eV and 1/η in 1/eV at each node.</summary>
    private sealed record NodeList(double[] Energies, double[] InverseWidths);
}
