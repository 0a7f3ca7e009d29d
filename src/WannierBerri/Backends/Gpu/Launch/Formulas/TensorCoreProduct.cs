using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// The matrix product on NVIDIA's tensor cores. A warp sums a tile of 16 × 16 elements of C, straight from global
/// memory. The warps of a thread group take neighbouring tiles of a panel, and so share their factors in the L1 cache.
/// </summary>
internal readonly struct TensorCoreProduct : IProduct<Scalar>
{
    private const int Half = TensorCore.Side, Side = 2 * Half;

    /// <summary>The tiles across a panel.</summary>
    private const int PanelWidth = 4;

    public static void Multiply<TFactor>(TFactor a, ProductOperands<Scalar> operands)
        where TFactor : struct, IFactor<Scalar>
    {
        var block = operands.Block;
        int down = (block.RowEnd - block.RowStart + Side - 1) / Side;
        int across = (block.ColumnEnd - block.ColumnStart + Side - 1) / Side;
        for (int tile = WorkGroup.ThreadIndex >> 5; tile < down * across; tile += WorkGroup.Size >> 5)
        {
            int first = tile / (PanelWidth * down) * PanelWidth, width = Math.Min(PanelWidth, across - first);
            int inPanel = tile - first * down, row = inPanel / width;
            int i = block.RowStart + Side * row, j = block.ColumnStart + Side * (first + inPanel - row * width);
            if (!operands.IsWanted(i, Side, j, Side))
                continue;

            // Each case is compiled by itself. A test within the loop would leave its products in the pipeline.
            bool below = i + Half < block.RowEnd, beside = j + Half < block.ColumnEnd;
            if (below & beside)
                Tile(a, operands, i, j, below: true, beside: true);
            else if (below)
                Tile(a, operands, i, j, below: true, beside: false);
            else if (beside)
                Tile(a, operands, i, j, below: false, beside: true);
            else
                Tile(a, operands, i, j, below: false, beside: false);
        }
    }

    /// <summary>
    /// Sums the first quarter of a tile, and those below and beside it if the block reaches them. Beyond the edge of
    /// the block, a thread loads the last column again.
    /// </summary>
    private static void Tile<TFactor>(
        TFactor a, ProductOperands<Scalar> operands, int i, int j, bool below, bool beside)
        where TFactor : struct, IFactor<Scalar>
    {
        var (block, b) = (operands.Block, operands.B);
        int term = WorkGroup.ThreadIndex & 3, line = (WorkGroup.ThreadIndex >> 2) & 7;
        int i0 = Math.Min(i + line, block.RowEnd - 1), i1 = Math.Min(i + Half + line, block.RowEnd - 1);
        int j0 = Math.Min(j + line, block.ColumnEnd - 1), j1 = Math.Min(j + Half + line, block.ColumnEnd - 1);

        int end = a.EndOfRows(i + Side, operands.End), l = Math.Max(Math.Min(operands.Start + term, end - 1), 0);
        Complex<Scalar> a0 = a.Load(l, i0), a1 = a.Load(l, i1), b0 = b.Load(l, j0), b1 = b.Load(l, j1);
        Quarter s00 = default, s10 = default, s01 = default, s11 = default;
        for (int start = operands.Start; start < end; start += TensorCore.Depth)
        {
            Complex<Scalar> x0 = a.Decode(a0, l, i0), x1 = a.Decode(a1, l, i1);
            Complex<Scalar> y0 = start + term < end ? b0 : default, y1 = start + term < end ? b1 : default;
            l = Math.Min(start + TensorCore.Depth + term, end - 1);
            (a0, a1, b0, b1) = (a.Load(l, i0), a.Load(l, i1), b.Load(l, j0), b.Load(l, j1));
            s00 = s00.PlusConjugate(x0, y0);
            if (below)
                s10 = s10.PlusConjugate(x1, y0);
            if (beside)
                s01 = s01.PlusConjugate(x0, y1);
            if (below & beside)
                s11 = s11.PlusConjugate(x1, y1);
        }
        s00.Store(operands, i + line, j + 2 * term);
        if (below)
            s10.Store(operands, i + Half + line, j + 2 * term);
        if (beside)
            s01.Store(operands, i + line, j + Half + 2 * term);
        if (below & beside)
            s11.Store(operands, i + Half + line, j + Half + 2 * term);
    }

    /// <summary>A thread's two elements of a complex sum of 8 × 8.</summary>
    private readonly struct Quarter(TensorCore.Sums re, TensorCore.Sums im)
    {
        public Quarter PlusConjugate(Complex<Scalar> a, Complex<Scalar> b)
        {
            TensorCore.Sums real = re.Plus(a.Re.Value, b.Re.Value), imaginary = im.Plus(a.Re.Value, b.Im.Value);
            return new(real.Plus(a.Im.Value, b.Im.Value), imaginary.Plus(-a.Im.Value, b.Re.Value));
        }

        public void Store(ProductOperands<Scalar> operands, int row, int column)
        {
            operands.Store(row, column, new(new(re.Left), new(im.Left)));
            operands.Store(row, column + 1, new(new(re.Right), new(im.Right)));
        }
    }
}
