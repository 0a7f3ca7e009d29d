namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>Takes a plane, a line or the whole table to some coordinates along the next axis.</summary>
/// <param name="Input">The number of the plane or line.</param>
/// <param name="Output">The number of the first plane, line or point that it makes.</param>
/// <param name="Count">The number of those.</param>
/// <param name="Table">
/// The number of its first table of phases. A table serves four planes or lines, or eight points.
/// </param>
internal readonly record struct Pass(int Input, int Output, int Count, int Table)
{
    public const int MostTables = 4;
}
