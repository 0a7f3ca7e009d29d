using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>Compares a .mmn with the .chk and with itself while it is streamed, from Y_b = M_b W(q+b).</summary>
internal sealed class OverlapCheck(ChkFile chk, Stencil stencil, string file, ReadContext context)
{
    /// <summary>Relative differences from the .chk. Rounding to four decimals stays below both.</summary>
    private const double DoubtfulDifference = 2e-3, RefusedDifference = 2e-2;

    /// <summary>Unit vectors overlap by at most 1. The margin is for the approximate overlaps of PAW codes.</summary>
    private const double LargestNorm = 1.1, LargestAsymmetry = 0.05;

    private readonly int numWann = chk.Centres.Length, count = chk.Counts.Neighbours;
    private readonly ComplexMatrix inBands = new(chk.Counts.Bands, 1), inFunctions = new(chk.Centres.Length, 1);

    /// <summary>Σ_q (W†Y_b)ₙₙ, with a row for each b of the stencil.</summary>
    private readonly ComplexMatrix diagonals = new(chk.Counts.Neighbours, chk.Centres.Length);

    /// <summary>For each q and each b of the stencil, the neighbour and tr(W†Y_b) / J.</summary>
    private readonly (int Point, Complex Trace)[,] links =
        new (int, Complex)[chk.Counts.QPoints, chk.Counts.Neighbours];

    private readonly double[] squares = new double[chk.Centres.Length];
    private double largestSquare, largestDifference;

    /// <summary>Takes the Y_b of one q-point, with their neighbours and their indices in the stencil.</summary>
    public void Add(int q, ComplexMatrix[] kets, (int Point, int Index)[] neighbours)
    {
        if (chk.Overlaps[q] is { } stored)
            CompareWithChk(q, kets, stored);
        foreach (var (b, (point, index)) in neighbours.Index())
            links[q, index] = (point, AddDiagonal(chk.Gauge[q], kets[b], diagonals.Row(index)) / numWann);
    }

    /// <summary>Gives the warnings, once every q-point is added.</summary>
    public void Finish()
    {
        if (largestDifference > DoubtfulDifference)
            context.Warnings.Add(
                Invariant($"{file} differs by {100 * largestDifference:0.0}% from the overlaps in {chk.Counts.File}. ")
                + "If it was made again or rounded, run wannier90.x again with it.");
        if (Math.Sqrt(largestSquare) is var norm and > LargestNorm)
            context.Warnings.Add(
                Invariant($"{file} has overlaps of size {norm:G3}, and normalised states give at most 1. ")
                + "The interface that wrote it may have failed.");
        if (Asymmetry() is var asymmetry and > LargestAsymmetry)
            context.Warnings.Add(
                Invariant($"In {file}, the overlap from q to q + b differs by {asymmetry:G2} from the conjugate of ")
                + "that from q + b to q. The interface that wrote it may have failed.");
        if (chk.IsLocalised && Enumerable.Range(0, numWann).Where(IsMisplaced).ToArray() is [var n, ..] misplaced)
            context.Warnings.Add(
                Invariant($"{file} contradicts {misplaced.Length} of the Wannier centres in {chk.Counts.File}, first ")
                + Invariant($"that of function {n + 1}, so positions and Berry curvatures are wrong. Wannier90 ")
                + "misplaces a function half a cell from the origin along an axis with few q-points. Run it again "
                + "with guiding_centres = true, or move the atoms towards the origin.");
    }

    /// <summary>The .chk may list the neighbours in another order, so each is compared with its best match.</summary>
    private void CompareWithChk(int q, ComplexMatrix[] kets, Complex[][] stored)
    {
        double square = 0, scale = stored.Sum(product => product.Sum(z => z.SquaredMagnitude()));
        foreach (var ket in kets)
        {
            inBands.SetProduct(ket.AsIs, chk.Overlaps.Probe, context.Parallel);
            inFunctions.SetProduct(chk.Gauge[q].Adjoint, inBands, context.Parallel);
            square += stored.Min(product => SquaredDistance(product, inFunctions.Elements));
        }
        double difference = Math.Sqrt(square / Math.Max(scale, 1e-4 * count * numWann));
        largestDifference = Math.Max(largestDifference, difference);
        if (difference > RefusedDifference)
            throw new InputException(
                Invariant($"{file} is not the one that {chk.Counts.File} was made from: at q-point {q + 1} their ")
                + Invariant($"overlaps differ by {100 * difference:0}%. Each ab initio run gives the states new ")
                + "phases. Run wannier90.x again with the .mmn and .amn of the last run.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Complex AddDiagonal(ComplexMatrix gauge, ComplexMatrix ket, Span<Complex> sums)
    {
        var trace = Complex.Zero;
        Array.Clear(squares);
        for (int band = 0; band < ket.Rows; band++)
        {
            Span<Complex> w = gauge.Row(band), y = ket.Row(band);
            for (int n = 0; n < y.Length; n++)
            {
                var term = Complex.Conjugate(w[n]) * y[n];
                sums[n] += term;
                trace += term;
                squares[n] += y[n].SquaredMagnitude();
            }
        }
        largestSquare = Math.Max(largestSquare, squares.Max());
        return trace;
    }

    /// <summary>M(q, b)† = M(q + b, −b), in the traces.</summary>
    private double Asymmetry()
    {
        double worst = 0;
        for (int b = 0; b < count; b++)
            if (Array.IndexOf(stencil.Steps, stencil.Steps[b].Opposite) is var back and >= 0)
                for (int q = 0; q < chk.Counts.QPoints; q++)
                    worst = Math.Max(
                        worst, (links[q, b].Trace - Complex.Conjugate(links[links[q, b].Point, back].Trace)).Magnitude);
        return worst;
    }

    /// <summary>
    /// The mean of (W†Y_b)ₙₙ is ⟨n|e^(−ib·r)|n⟩, whose phase is near −b·τₙ unless the function is too wide for b.
    /// </summary>
    private bool IsMisplaced(int n) => stencil.Vectors.Index().Any(b =>
        diagonals[b.Index, n] * Complex.FromPolarCoordinates(1.0 / chk.Counts.QPoints, b.Item.Dot(chk.Centres[n]))
            is { Magnitude: > 0.5, Phase: > 0.5 or < -0.5 });

    private static double SquaredDistance(Complex[] x, Complex[] y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += (x[i] - y[i]).SquaredMagnitude();
        return sum;
    }
}
