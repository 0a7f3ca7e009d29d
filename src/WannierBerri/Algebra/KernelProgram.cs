using WannierBerri.Kernels;

namespace WannierBerri.Algebra;

/// <summary>A Hermitian matrix that the Fourier transform gives. An operator P + iQ has the channels P and Q.</summary>
internal sealed record Channel(Operator Operator, bool IsImaginaryPart);

/// <summary>The compiled formulas of a calculation.</summary>
/// <param name="Parameters">The sizes and places. The axes and the tabulated bands are not filled in.</param>
/// <param name="Instructions">The steps at one k.</param>
/// <param name="Channels">What the Fourier transform must give. The first is H.</param>
internal sealed record KernelProgram(
    KernelParameters Parameters, Instruction[] Instructions, IReadOnlyList<Channel> Channels);
