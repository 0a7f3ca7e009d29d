using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Grids;
using WannierBerri.Symmetry;

namespace WannierBerri.Cluster;

/// <summary>
/// The tasks of a mesh as bytes: its layout and its K-cells, in whole numbers that give the same points on any rank.
/// </summary>
internal static class PackedCells
{
    public static void Write(BinaryWriter writer, CellLayout.Sampling sampling, TaskGroups groups)
    {
        var (zone, mesh, box, isObeyed, taskSize) = sampling.Layout.Recipe;
        int first = groups.First / sampling.Layout.TasksPerCell, last = (groups.End - 1) / sampling.Layout.TasksPerCell;
        writer.PutList(zone.Matrices, writer.Put);
        writer.Put((mesh, box, isObeyed, taskSize, first));
        writer.PutList([.. Enumerable.Range(first, last - first + 1).Select(sampling.Cell)], writer.Put);
    }

    public static ITasks Read(BinaryReader reader, WannierModel model)
    {
        // The points depend on the group only through its matrices.
        var zone = new Zone(model, PointGroup.None, reader.TakeList(reader.Take<IntegerMatrix>));
        var (mesh, box, isObeyed, taskSize, first) = reader.Take<(MeshSize, MeshSize, bool, TaskSize, int)>();
        var cells = reader.TakeList(reader.Take<WeightedCell>);
        return new CellLayout(zone, mesh, box, isObeyed, taskSize).Sample(first + cells.Length, index => cells[index - first]);
    }
}
