using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>A transition from the band n to the band l at one k and one Fermi level.</summary>
internal struct Transition : ISpectralLine
{
    /// <summary>n and l.</summary>
    public int Lower, Upper;

    /// <summary>Δ = E_l − E_n, in eV.</summary>
    public double Energy;

    /// <summary>f_n and f_l.</summary>
    public double LowerOccupation, UpperOccupation;

    /// <summary>∂f/∂E at E_n and at E_l, in 1/eV.</summary>
    public double LowerSlope, UpperSlope;

    /// <summary>
    /// What it adds to a column. The traces are weighted by f_n − f_l, and the later ones by ∂f/∂E of n or of l. The
    /// last two columns hold f_n (1 − f_l) and f_l (1 − f_n).
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public readonly double Value<T, TStore>(KernelParameters parameters, TStore store, int lane, int column)
        where T : unmanaged, ILane<T>
        where TStore : struct, IMemory<T, TStore>
    {
        if (column >= parameters.TransitionTraces)
            return column == parameters.TransitionTraces
                ? LowerOccupation * (1.0 - UpperOccupation)
                : UpperOccupation * (1.0 - LowerOccupation);
        double factor = column < parameters.Transitions.SlopesOfLower ? LowerOccupation - UpperOccupation
            : column < parameters.Transitions.SlopesOfUpper ? LowerSlope : UpperSlope;
        int at = parameters.TransitionTraceAt(column) + Upper * parameters.NumWann + Lower;
        return factor * T.At(ref store[at], lane);
    }
}
