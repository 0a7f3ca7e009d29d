namespace WannierBerri.Grids;

/// <summary>The point k = Σ (Iᵢ/Nᵢ) bᵢ of a mesh, with 0 ≤ Iᵢ &lt; Nᵢ.</summary>
internal readonly record struct MeshPoint(int I1, int I2, int I3)
{
    public int this[int axis] => axis switch { 0 => I1, 1 => I2, _ => I3 };

    /// <summary>The point with a position in row-major order, in which the third index runs fastest.</summary>
    public static MeshPoint At(long index, MeshSize mesh) =>
        new((int)(index / mesh.N3 / mesh.N2), (int)(index / mesh.N3 % mesh.N2), (int)(index % mesh.N3));

    public long IndexIn(MeshSize mesh) => ((long)I1 * mesh.N2 + I2) * mesh.N3 + I3;

    public ReducedVector In(MeshSize mesh) => new((double)I1 / mesh.N1, (double)I2 / mesh.N2, (double)I3 / mesh.N3);
}
