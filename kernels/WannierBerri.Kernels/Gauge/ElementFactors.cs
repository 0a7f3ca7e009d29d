using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>Multiplies each element of a matrix by a function of its two bands' energies.</summary>
internal static class ElementFactors<T, TWork, TStore, TGroup>
    where T : unmanaged, ILane<T>
    where TWork : struct, IMemory<T, TWork>
    where TStore : struct, IMemory<T, TStore>
    where TGroup : struct, IThreadGroup
{
    [MethodImpl(Compile.Hot)]
    public static void Apply(
        Instruction step, Bands<T, TWork> bands, Matrix<T, TStore> source, Matrix<T, TStore> target)
    {
        var block = bands.BlockOf(step);
        var elementFactor = step.ElementFactor;
        if (elementFactor == ElementFactor.KeepSlope)
        {
            KeepSlopes(bands, source, target.Memory);
            return;
        }
        bool adds = step.Has(Traits.Adds);
        Complex<T> factor = new(T.Stored(step.Re), T.Stored(step.Im));
        var factors = new Factors(step, bands);
        for (int l = block.ColumnStart + TGroup.Column; l < block.ColumnEnd; l += TGroup.Columns)
        {
            Vector<T, TStore> from = source.Column(l), to = target.Column(l);
            for (int n = block.StartOf(l) + TGroup.Row; n < block.EndOf(l); n += TGroup.Rows)
            {
                var element = factor * from[n];
                if (elementFactor == ElementFactor.AdaptivelyBroadened)
                    element = factors.OverAdaptiveGap(element, source.Memory.From(-step.Left), n, l);
                else if (elementFactor != ElementFactor.One)
                    element = factors.Times(element, n, l);
                if (adds)
                    element += to[n];
                to.Set(n, element);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void Identity(Block block, Matrix<T, TStore> target)
    {
        for (int l = block.ColumnStart + TGroup.Column; l < block.ColumnEnd; l += TGroup.Columns)
            for (int n = block.StartOf(l) + TGroup.Row; n < block.EndOf(l); n += TGroup.Rows)
                target[n, l] = new(n == l ? T.All(1.0) : default, default);
    }

    /// <summary>The mean over a multiplet does not depend on the choice of its states.</summary>
    [MethodImpl(Compile.Hot)]
    private static void KeepSlopes(Bands<T, TWork> bands, Matrix<T, TStore> velocity, TStore slopes)
    {
        var multiplets = bands.MultipletStarts;
        for (int n = TGroup.ThreadIndex; n < velocity.NumWann; n += TGroup.Size)
        {
            T sum = default, count = default;
            int end = Math.Min(n + bands.MaxOffset + 1, velocity.NumWann);
            for (int m = Math.Max(n - bands.MaxOffset, 0); m < end; m++)
            {
                T isMember = T.IfLess(T.Abs(multiplets[m] - multiplets[n]), T.All(0.5), T.All(1.0), default);
                sum = T.AddProduct(sum, isMember, velocity[m, m].Re);
                count += isMember;
            }
            slopes[3 * n] = sum / count;
        }
    }

    /// <summary>The element factor of one instruction, for any two bands.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Factors(Instruction step, Bands<T, TWork> bands)
    {
        private readonly ElementFactor kind = step.ElementFactor;
        private readonly T shift = T.Stored(step.Shift), width = T.Stored(step.Width);
        private readonly TWork energies = bands.Work.Energies;
        private readonly TWork multiplets = bands.MultipletStarts, means = bands.MultipletEnergies;

        [MethodImpl(Compile.Inline)]
        public Complex<T> Times(Complex<T> element, int n, int l)
        {
            if (kind == ElementFactor.Resolvent)
            {
                T detuning = shift + energies[l] - energies[n];
                var inverse = T.All(1.0) / T.AddProduct(width * width, detuning, detuning);
                return inverse * new Complex<T>(detuning, -width) * element;
            }

            // An element with the factor zero may never have been computed, and could hold NaN.
            var size = At(n, l);
            return new(
                T.IfLess(default, T.Abs(size), size * element.Re, default),
                T.IfLess(default, T.Abs(size), size * element.Im, default));
        }

        [MethodImpl(Compile.Inline)]
        public Complex<T> OverAdaptiveGap(Complex<T> element, TStore slopes, int n, int l)
        {
            T square = default, widest = width * width, delta = energies[l] - energies[n];
            for (int a = 0; a < 3; a++)
            {
                T change = shift * (slopes[3 * l + a] - slopes[3 * n + a]);
                square = T.AddProduct(square, change, change);
            }
            T size = delta / T.AddProduct(T.IfLess(square, widest, square, widest), delta, delta);
            T apart = T.Abs(multiplets[l] - multiplets[n]), half = T.All(0.5);
            return new(
                T.IfLess(apart, half, default, size * element.Re), T.IfLess(apart, half, default, size * element.Im));
        }

        [MethodImpl(Compile.Inline)]
        private T At(int n, int l)
        {
            T zero = default, one = T.All(1.0), half = T.All(0.5);
            T delta = energies[l] - energies[n], apart = T.Abs(multiplets[l] - multiplets[n]);
            if (kind == ElementFactor.BetweenMultiplets)
                return T.IfLess(apart, half, zero, one / delta);
            if (kind == ElementFactor.WithinMultiplets)
                return T.IfLess(apart, half, one, zero);
            if (kind == ElementFactor.RowEnergy)
                return energies[n];
            if (kind == ElementFactor.ColumnEnergy)
                return energies[l];
            if (kind == ElementFactor.MultipletEnergy)
                return half * (means[n] + means[l]);
            if (kind == ElementFactor.BelowEnergy)
                return T.IfLess(shift, T.Max(means[n], means[l]), zero, one);
            if (kind == ElementFactor.RowFromBand)
                return T.IfLess(T.All(n), shift, zero, one);
            if (kind == ElementFactor.ColumnFromBand)
                return T.IfLess(T.All(l), shift, zero, one);
            if (kind == ElementFactor.Degenerate)
                return T.IfLess(T.Abs(delta), T.All(Instruction.DegenerateGap), one, zero);
            if (kind == ElementFactor.NotDegenerate)
                return T.IfLess(T.Abs(delta), T.All(Instruction.DegenerateGap), zero, one / delta);
            var widthSquared = width * width;
            var denominator = T.AddProduct(widthSquared, delta, delta);
            if (kind == ElementFactor.Lorentzian)
                return T.IfLess(apart, half, zero, widthSquared / denominator);
            return T.IfLess(apart, half, zero, delta / denominator);
        }
    }
}
