namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// What <see cref="Kernels.Bands{T, TMemory}"/> holds besides its workspace. MaxOffset is negative at a point whose
/// eigenproblem failed.
/// </summary>
internal readonly record struct Window(int Start, int End, int MaxOffset);
