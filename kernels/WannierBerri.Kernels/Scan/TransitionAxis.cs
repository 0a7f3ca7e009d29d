using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// The nodes in the energy Δ of a transition at which spectra are collected, and the Fermi levels that they are for.
/// </summary>
/// <remarks>
/// The nodes are equally spaced in Δ/(S + Δ), where S is a little above the highest frequency. They are dense wherever
/// a line shape has its peak, and a finite number reaches Δ = ∞, where the tail i/Δ still counts and is smooth in this
/// variable.
/// </remarks>
internal struct TransitionAxis
{
    /// <summary>The rows of each frequency for the narrow lines of an adaptive broadening.</summary>
    public const int ShapesOfLine = 4;

    /// <summary>The number of Fermi levels. It is 0 when no spectrum is asked for.</summary>
    public int LevelCount;

    public int Nodes;

    /// <summary>The first columns that are weighted by ∂f/∂E of the lower band, and by that of the upper.</summary>
    public int SlopesOfLower, SlopesOfUpper;

    /// <summary>The lowest Fermi level and the distance between levels, in eV.</summary>
    public double FirstLevel, LevelSpacing;

    /// <summary>k_B T, in eV.</summary>
    public double KT;

    /// <summary>S, in eV.</summary>
    public double Scale;

    /// <summary>Transitions to bands above this many eV are left out.</summary>
    public double HighestEnergy;

    /// <summary>The widths of an adaptive broadening. The fields below serve only that.</summary>
    public WidthAxis Widths;

    public DeltaShape Shape;

    /// <summary>
    /// 1 if the axis collects single bands and not transitions, and otherwise 0: a bool cannot be passed to a GPU. The
    /// axis is then linear in the energy. It starts at <see cref="Bottom"/>, and is <see cref="Scale"/> long.
    /// </summary>
    public int CollectsBands;

    public double Bottom;

    /// <summary>
    /// The number of targets, and the first of their rows in the sums. A target is an energy at which narrow lines are
    /// evaluated: a frequency, or for bands a Fermi level.
    /// </summary>
    public int Targets, FirstTargetRow;

    /// <summary>The first target and the spacing of the targets, in eV.</summary>
    public double FirstTarget, TargetSpacing;

    /// <summary>
    /// The distance from Δ = 0 to Δ = ∞, in nodes. It is not a whole number, so that no node lies at ∞.
    /// </summary>
    private readonly double Span => Nodes - Deposit.Below - Deposit.Above - 0.5;

    /// <summary>The position of a transition energy in eV, counted in nodes.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Position(double delta) => Deposit.Below + Span * delta / (Scale + delta);

    /// <summary>Δ at a node, in eV.</summary>
    public readonly double Energy(int node) => Scale * (node - Deposit.Below) / (Span - (node - Deposit.Below));

    /// <summary>∂f/∂E in 1/eV, from the occupation f. It is taken as 0 at zero temperature.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Slope(double occupation) => KT > 0.0 ? occupation * (occupation - 1.0) / KT : 0.0;

    /// <summary>The Fermi–Dirac occupation of an energy in eV, at the Fermi level with the given index.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Occupation(double energy, int level)
    {
        double above = energy - (FirstLevel + level * LevelSpacing);
        if (Math.Abs(above) >= 36.0 * KT)
            return above > 0.0 ? 0.0 : 1.0;
        return 1.0 / (1.0 + DeltaShape.Exp(above / KT));
    }
}
