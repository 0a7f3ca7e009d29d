namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>Consecutive points, slices or instructions, from Start to before End.</summary>
internal readonly record struct IndexRange(int Start, int End);
