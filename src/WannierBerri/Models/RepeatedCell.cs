namespace WannierBerri.Models;

/// <summary>
/// The same crystal with a larger unit cell. It has many bands and the reach of a real material, and must give the
/// integrals of the small cell, which makes it a large model for tests and benchmarks.
/// </summary>
internal static class RepeatedCell
{
    /// <summary>Repeats the cell so many times along each lattice vector. It keeps H and A.</summary>
    public static WannierModel Of(WannierModel model, int n1, int n2, int n3)
    {
        model.Require(new Dictionary<MatrixKind, string> { [MatrixKind.A] = "A supercell" });
        int numWann = model.FunctionCount;
        LatticeVector[] cells =
        [
            .. from i in Enumerable.Range(0, n1)
               from j in Enumerable.Range(0, n2)
               from k in Enumerable.Range(0, n3)
               select new LatticeVector(i, j, k),
        ];

        // A hopping from a cell by R ends in some cell of some supercell.
        static int Floor(int cell, int side) => (int)Math.Floor((double)cell / side);
        var hoppings = (
            from start in cells.Index()
            from r in model.RVectors.Index()
            let end = start.Item + r.Item
            let vector = new LatticeVector(Floor(end.N1, n1), Floor(end.N2, n2), Floor(end.N3, n3))
            let inside = new LatticeVector(end.N1 - n1 * vector.N1, end.N2 - n2 * vector.N2, end.N3 - n3 * vector.N3)
            select (R: r.Index, From: start.Index, To: Array.IndexOf(cells, inside), Vector: vector)).ToList();
        var vectors = LatticeVector.Closure([.. hoppings.Select(hopping => hopping.Vector)]);

        Dictionary<MatrixKind, RealSpaceMatrix> matrices = [];
        foreach (var kind in new[] { MatrixKind.H, MatrixKind.A })
        {
            var matrix = matrices[kind] = new(vectors.Length, kind.Components, cells.Length * numWann);
            foreach (var (r, from, to, vector) in hoppings)
            {
                int index = Array.IndexOf(vectors, vector);
                for (int component = 0; component < kind.Components; component++)
                    for (int m = 0; m < numWann; m++)
                        model.Matrix(kind).Block(r, component).Slice(m * numWann, numWann).CopyTo(
                            matrix.Block(index, component)[((from * numWann + m) * matrix.NumWann + to * numWann)..]);
            }
        }
        var a = model.Lattice.Vectors;
        return new(
            new(n1 * a[0], n2 * a[1], n3 * a[2]),
            [.. from cell in cells from centre in model.PhaseCentres select centre + model.Lattice.Position(cell)],
            vectors, matrices);
    }
}
