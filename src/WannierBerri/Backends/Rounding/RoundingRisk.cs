using System.Runtime.CompilerServices;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Rounding;

/// <summary>Finds the k-points of a task at which single precision will not do.</summary>
/// <remarks>
/// Rounding moves the energies by about δ = ε‖H‖, and mixes two bands a gap Δ apart by the angle δ/Δ. A point is redone
/// if δ is large, if δ could decide whether two bands form a multiplet, or if δ/Δ times a trace is large beside the
/// usual size of that trace in the task. Only the gaps among the Fermi levels count. Transitions and higher derivatives
/// hide such terms inside their traces, so for them δ/Δ alone decides, and for the latter at every gap.
/// </remarks>
internal sealed class RoundingRisk<T> where T : unmanaged, ILane<T>
{
    /// <summary>ε: the distance from 1 to the next float.</summary>
    private const double Epsilon = 1.2e-7;

    /// <summary>The largest δ, in eV. A spectrum that reaches 250 eV has it.</summary>
    private const double MostRounding = 3e-5;

    /// <summary>A gap within this many δ of the threshold for multiplets may lie on its other side.</summary>
    private const double ThresholdMargin = 4;

    /// <summary>The least Δ/δ: where the traces are looked at, and where the gap alone decides.</summary>
    private const double LeastGap = 30, LeastGapAlone = 1000;

    /// <summary>Above this Δ/δ a trace counts towards the usual size, and one of the first order is safe.</summary>
    private const double WideGap = 1e4;

    /// <summary>The largest error of a trace, as a fraction of its usual size.</summary>
    private const double MostError = 0.1;

    /// <summary>The same for higher derivatives, whose hot spots are stronger and often cancel.</summary>
    private const double MostErrorOfDerivatives = 0.003;

    private readonly KernelParameters parameters;
    private readonly double hopping, threshold, leastGap, mostError;
    private readonly bool needsEveryGap;

    /// <summary>For each trace and lane, the sum of its sizes at the wide gaps so far; and their number.</summary>
    private readonly T[] sizes;
    private T wideGaps;

    public RoundingRisk(SingleModel model)
    {
        (parameters, hopping) = (model.Program.Parameters, model.Hopping);
        var steps = model.Program.Instructions;

        // These two factors have a threshold of their own, which is far below δ.
        bool splitsMultiplets = steps.Any(
            step => step.ElementFactor is ElementFactor.Degenerate or ElementFactor.NotDegenerate);
        threshold = splitsMultiplets ? 0 : parameters.DegeneracyThreshold;
        needsEveryGap = splitsMultiplets || steps.Any(step => step.Operation == Operation.Multiply);
        leastGap = needsEveryGap || parameters.TransitionTraces > 0 ? LeastGapAlone : LeastGap;
        mostError = needsEveryGap ? MostErrorOfDerivatives : MostError;
        sizes = new T[parameters.LevelColumns];
    }

    /// <summary>
    /// For each lane: 1 if the point must be redone and otherwise 0, and how strong a hot spot it is. That strength is
    /// the largest sum of a trace and the inverse gap, over the gaps among the Fermi levels.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (T IsAtRisk, T Strength) Assess(Bands<T, HostMemory<T>> bands, HostMemory<T> store)
    {
        int numWann = parameters.NumWann;
        var energies = bands.Work.Energies;
        T zero = default, one = T.All(1.0), strength = default;
        T delta = T.All(Epsilon) * T.Max(T.All(hopping), T.Max(T.Abs(energies[0]), T.Abs(energies[numWann - 1])));
        T margin = T.All(ThresholdMargin) * delta, joined = T.All(threshold) - margin;
        T least = T.Max(T.All(threshold) + margin, T.All(leastGap) * delta);
        T bottom = T.All(parameters.Levels.Bottom) - margin, top = T.All(parameters.Levels.Top) + margin;
        T risk = T.IfLess(delta, T.All(MostRounding), zero, one);
        for (int n = 1; n < numWann && needsEveryGap; n++)
        {
            T gap = energies[n] - energies[n - 1];
            risk = T.IfLess(gap, joined, risk, T.IfLess(gap, least, one, risk));
        }

        int first = Math.Max(bands.WindowStart, 1), last = Math.Min(bands.WindowEnd, numWann - 1);
        for (int n = first; n <= last; n++)
        {
            T isWide = T.IfLess(energies[n] - energies[n - 1], T.All(WideGap) * delta, zero, one);
            wideGaps += isWide;
            for (int column = 0; column < sizes.Length; column++)
                sizes[column] = T.AddProduct(sizes[column], isWide, Size(bands, store, column, n));
        }
        for (int n = first; n <= last; n++)
        {
            T gap = energies[n] - energies[n - 1], inverse = one / T.Max(gap, least), largest = zero, isLarge = zero;
            T angle = delta * inverse * T.Max(wideGaps, one);
            for (int column = 0; column < sizes.Length; column++)
            {
                T size = Size(bands, store, column, n);
                largest = T.Max(largest, size);
                isLarge = T.IfLess(T.All(mostError) * sizes[column], size * angle, one, isLarge);
            }
            T counts = T.IfLess(energies[n], bottom, zero, T.IfLess(top, energies[n - 1], zero, one));
            counts = T.IfLess(gap, joined, zero, counts);
            isLarge = needsEveryGap ? isLarge : T.IfLess(gap, T.All(WideGap) * delta, isLarge, zero);
            risk = T.Max(risk, counts * T.IfLess(gap, least, one, isLarge));
            strength = T.Max(strength, counts * (largest + inverse));
        }
        return (risk, strength);
    }

    /// <summary>The size of a trace at the gap below the band n.</summary>
    [MethodImpl(Compile.Inline)]
    private T Size(Bands<T, HostMemory<T>> bands, HostMemory<T> store, int column, int n)
    {
        var trace = store.From(parameters.TraceAt(column));
        return column < parameters.SeaTraces
            ? T.Abs(trace[n])
            : T.Max(
                n > bands.WindowStart ? T.Abs(trace[n - 1]) : default, n < bands.WindowEnd ? T.Abs(trace[n]) : default);
    }
}
