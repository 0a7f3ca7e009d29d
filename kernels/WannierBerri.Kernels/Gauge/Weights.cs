using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>Multiplies each element of a matrix by a function of its two bands' energies.</summary>
internal static class Weights<T, TNear, TStore, TTeam>
    where T : unmanaged, ILane<T>
    where TNear : struct, IMemory<T, TNear>
    where TStore : struct, IMemory<T, TStore>
    where TTeam : struct, ITeam
{
    /// <summary>In eV.</summary>
    private const double DegenerateGap = 1e-7;

    [MethodImpl(Compile.Hot)]
    public static void Apply(
        Instruction step, Bands<T, TNear> bands, double width, Matrix<T, TStore> source, Matrix<T, TStore> target)
    {
        var block = bands.BlockOf(step);
        var weight = step.Weight;
        bool adds = step.Has(Traits.Adds);
        Complex<T> factor = new(T.All(step.Re), T.All(step.Im));
        TNear energies = bands.Work.Energies, groups = bands.Groups, means = bands.GroupEnergies;
        for (int l = block.ColumnStart + TTeam.Column; l < block.ColumnEnd; l += TTeam.Columns)
        {
            Vector<T, TStore> from = source.Column(l), to = target.Column(l);
            for (int n = block.StartOf(l) + TTeam.Row; n < block.EndOf(l); n += TTeam.Rows)
            {
                var element = factor * from[n];
                if (weight != Weight.One)
                {
                    // What is weighed by zero may never have been computed, so it is replaced and not multiplied.
                    var size = Of(weight, energies, groups, means, n, l, width);
                    element = new(
                        T.IfLess(default, T.Abs(size), size * element.Re, default),
                        T.IfLess(default, T.Abs(size), size * element.Im, default));
                }
                if (adds)
                    element += to[n];
                to.Set(n, element);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    public static void Identity(Block block, Matrix<T, TStore> target)
    {
        for (int l = block.ColumnStart + TTeam.Column; l < block.ColumnEnd; l += TTeam.Columns)
            for (int n = block.StartOf(l) + TTeam.Row; n < block.EndOf(l); n += TTeam.Rows)
                target[n, l] = new(T.All(n == l ? 1.0 : 0.0), default);
    }

    [MethodImpl(Compile.Inline)]
    private static T Of(Weight weight, TNear energies, TNear groups, TNear means, int n, int l, double width)
    {
        T zero = default, one = T.All(1.0), half = T.All(0.5);
        T delta = energies[l] - energies[n], apart = T.Abs(groups[l] - groups[n]);
        if (weight == Weight.BetweenGroups)
            return T.IfLess(apart, half, zero, one / delta);
        if (weight == Weight.InsideGroup)
            return T.IfLess(apart, half, one, zero);
        if (weight == Weight.RowEnergy)
            return energies[n];
        if (weight == Weight.ColumnEnergy)
            return energies[l];
        if (weight == Weight.GroupEnergy)
            return half * (means[n] + means[l]);
        if (weight == Weight.Degenerate)
            return T.IfLess(T.Abs(delta), T.All(DegenerateGap), one, zero);
        if (weight == Weight.NotDegenerate)
            return T.IfLess(T.Abs(delta), T.All(DegenerateGap), zero, one / delta);
        return T.IfLess(apart, half, zero, delta / T.AddProduct(T.All(width * width), delta, delta));
    }
}
