using WannierBerri.Backends;
using WannierBerri.Cluster.Messages;
using WannierBerri.Quantities;

namespace WannierBerri.Cluster;

/// <summary>
/// The request to open a back end, and its answer. Each rank compiles the formulas for itself, from their names.
/// </summary>
internal static class OpenRequest
{
    public static byte[] Request(
        int id, Workload workload, RankAllocation[] allocations, AxisOrder axes) => Message.Compose(id, writer =>
    {
        writer.PutList(allocations, writer.Put);
        writer.Put(axes);
        writer.Write(workload is TableWorkload);
        if (workload is TableWorkload table)
        {
            writer.PutList(table.Quantities, quantity => writer.Write(quantity.Name));
            writer.Write(table.Program.Parameters.FirstBand);
            writer.Write(table.Program.Parameters.BandCount);
            writer.Write(WorkloadJson.Write(table.Formulas));
            return;
        }
        var integral = (IntegralWorkload)workload;
        writer.PutList(integral.Quantities, quantity => writer.Write(quantity.Name));
        writer.Write(WorkloadJson.Write(integral.Options));
    });

    public static (Workload Workload, RankAllocation[] Allocations, AxisOrder Axes) ReadRequest(
        Message message, WannierModel model)
    {
        using var reader = message.Content;
        var (allocations, axes, isTable) =
            (reader.TakeList(reader.Take<RankAllocation>), reader.Take<AxisOrder>(), reader.ReadBoolean());
        string[] names = reader.TakeList(reader.ReadString);
        Workload workload = isTable
            ? new TableWorkload(
                model, [.. names.Select(PointTraces.Parse)], reader.ReadInt32(), reader.ReadInt32(), default,
                WorkloadJson.ReadFormulas(reader.ReadString()))
            : new IntegralWorkload(
                model, [.. names.Select(Quantity.Parse)], WorkloadJson.Read(reader.ReadString()), default);
        return (workload, allocations, axes);
    }

    public static byte[] Answer(int id, BackendReport report) => Message.Compose(id, writer =>
        writer.PutList([report.Name, report.Device, report.Transform, .. report.Warnings], writer.Write));

    public static BackendReport ReadAnswer(Message message)
    {
        using var reader = message.Content;
        string[] texts = reader.TakeList(reader.ReadString);
        return new(texts[0], texts[1], texts[2], texts[3..]);
    }

    /// <summary>Combines the reports of the ranks into one for the whole job.</summary>
    public static BackendReport Join(
        IReadOnlyList<BackendReport> reports, int ranks, IEnumerable<string> warnings) => new(
        string.Join('+', reports.Select(report => report.Name).Distinct()),
        string.Join("; ", reports.CountBy(report => report.Device).Select(
            kind => kind.Value == 1 ? $"1 rank with {kind.Key}" : $"{kind.Value} ranks, each with {kind.Key}")),
        string.Join("; ", reports.Select(report => report.Transform).Distinct()),
        [.. reports.SelectMany(report => report.Warnings).Union(warnings)])
        { Ranks = ranks };
}
