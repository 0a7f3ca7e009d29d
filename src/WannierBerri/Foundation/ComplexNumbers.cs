using System.Numerics;
using System.Runtime.CompilerServices;

namespace WannierBerri.Foundation;

/// <summary>What <see cref="Complex"/> lacks.</summary>
internal static class ComplexNumbers
{
    /// <summary>|z|², without the square root of <see cref="Complex.Magnitude"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredMagnitude(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
