namespace WannierBerri.Symmetry;

/// <summary>The action of a symmetry operation on reduced k-points: k′ᵢ = Σⱼ Mᵢⱼ kⱼ.</summary>
internal readonly record struct IntegerMatrix(LatticeVector Row1, LatticeVector Row2, LatticeVector Row3)
{
    public static IntegerMatrix Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public int this[int row, int column] => Row(row)[column];

    public long Determinant => Row1.N1 * Minor(1, 2) - Row1.N2 * Minor(0, 2) + Row1.N3 * Minor(0, 1);

    public static ReducedVector operator *(IntegerMatrix m, ReducedVector k) =>
        new(Dot(m.Row1, k), Dot(m.Row2, k), Dot(m.Row3, k));

    public LatticeVector Row(int row) => row switch { 0 => Row1, 1 => Row2, _ => Row3 };

    private static double Dot(LatticeVector row, ReducedVector k) => row.N1 * k.X1 + row.N2 * k.X2 + row.N3 * k.X3;

    private long Minor(int a, int b) => (long)Row2[a] * Row3[b] - (long)Row2[b] * Row3[a];
}
