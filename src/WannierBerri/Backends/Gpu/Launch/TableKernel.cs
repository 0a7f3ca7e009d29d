using ILGPU;
using WannierBerri.Kernels;
using Memory = WannierBerri.Backends.Gpu.Launch.DeviceMemory<WannierBerri.Kernels.Scalar>;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>Writes the rows of a table, with a thread group for each point.</summary>
internal struct TableKernel : IKernel
{
    public PointBuffers<Scalar> Points;
    public ArrayView<TableColumn> Columns;
    public ArrayView<double> Table;
    public int ColumnCount, ValuesPerPoint;

    public static void WriteRows(TableKernel kernel)
    {
        int point = WorkGroup.Number;
        var bands = kernel.Points.BandsOf(point);
        if (bands.MaxOffset >= 0)
            PointResults<Scalar, Memory, Memory, WorkGroup>.Tabulate(
                kernel.Points.Parameters, new DeviceMemory<TableColumn>(kernel.Columns), kernel.ColumnCount, bands,
                kernel.Points.StoreOf(point), 0,
                DeviceMemory<double>.Block(kernel.Table, point, kernel.ValuesPerPoint));
    }
}
