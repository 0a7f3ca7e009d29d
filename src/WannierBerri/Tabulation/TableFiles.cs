using WannierBerri.Formats;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Tabulation;

/// <summary>
/// The files of a table: QUANTITY.dat, with path.dat on a path and QUANTITY-COMPONENT.frmsf on a grid.
/// </summary>
internal sealed class TableFiles(BandTable table)
{
    public const string OccupiedName = "berry_filled", PathFile = "path.dat";
    private const int NumbersAtOnce = 1 << 17;

    public IEnumerable<string> Names => Files().Select(file => file.Name).Distinct();

    public static string FermiSurferName(BandQuantity quantity, int component) =>
        $"{quantity.Whole}{(quantity.Tensor.Rank > 0 ? "-" : "")}{quantity.Components[component]}.frmsf";

    /// <param name="folder">The folder.</param>
    /// <param name="progress">Takes the fraction of the files that are written.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public void Write(string folder, Action<double> progress, CancellationToken cancellation)
    {
        Directory.CreateDirectory(folder);
        var files = Files().DistinctBy(file => file.Name).ToList();
        foreach (string name in Companions().Except(Names))
            File.Delete(Path.Combine(folder, name));
        int written = 0;
        var threads = new ParallelOptions
        {
            MaxDegreeOfParallelism = table.Options.Compute.Threads ?? Environment.ProcessorCount,
        };
        try
        {
            Parallel.ForEach(files, threads, file =>
            {
                WholeFile.Write(Path.Combine(folder, file.Name), stream =>
                {
                    var writer = new NumberWriter(stream, cancellation);
                    file.Write(writer);
                    writer.Flush();
                });
                progress((double)Interlocked.Increment(ref written) / files.Count);
            });
        }
        catch (AggregateException failures)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>The files that go with this table's. Those of an earlier table would be taken for this one's.</summary>
    private IEnumerable<string> Companions()
    {
        var written = table.Layout.Quantities.Select(block => block.Quantity)
            .Where(quantity => Names.Contains($"{quantity.FileName}.dat")).ToList();
        var surfaces = written.SelectMany(
            quantity => Enumerable.Range(0, quantity.Components.Count).Select(i => FermiSurferName(quantity, i)));
        return written.Contains(BandQuantity.BerryCurvature)
            ? [.. surfaces, .. "dat png svg pdf".Split(' ').Select(extension => $"{OccupiedName}.{extension}")]
            : surfaces;
    }

    private IEnumerable<(string Name, Action<NumberWriter> Write)> Files()
    {
        // Nothing can be plotted along a path without its energies.
        bool withEnergy = table.Options.Path is not null || table.Options.Quantities.Count == 0;
        string bands = $"for each of the bands {table.FirstBand} to {table.FirstBand + table.BandCount - 1}";
        var requested = table.Layout.Quantities
            .Where(block => withEnergy || table.Options.Quantities.Contains(block.Quantity));
        foreach (var block in requested)
        {
            yield return ($"{block.Quantity.FileName}.dat", writer => WriteRows(writer, block, bands));
            foreach (int component in Enumerable.Range(0, table.Mesh is null ? 0 : block.Components))
                yield return (FermiSurferName(block.Quantity, component),
                    writer => WriteFermiSurfer(writer, block, component));
        }
        if (table.Layout.Occupied is { } occupied)
            yield return ($"{OccupiedName}.dat",
                writer => WriteRows(
                    writer, occupied, Invariant($"summed over the bands up to {table.Options.FermiLevel} eV")));
        if (table.Options.Path is not null)
            yield return (PathFile, WritePath);
    }

    private void WriteRows(NumberWriter writer, TableBlock block, string bands)
    {
        var quantity = block.Quantity;
        string content = $"{quantity.Whole} ({quantity.Unit}) {string.Join(' ', quantity.Components)}".TrimEnd();
        writer.Comment($"k1 k2 k3 (reduced), then {content}, {bands}");
        // An odd stride keeps the columns of one row in different cache lines.
        int stride = Math.Max(256, NumbersAtOnce / block.Columns) | 1, columns = block.Columns;
        double[] values = new double[stride * columns];
        for (int start = 0; start < table.KPoints.Count; start += stride)
        {
            int rows = Math.Min(stride, table.KPoints.Count - start);
            for (int column = 0; column < columns; column++)
                table.Columns.Read(block.FirstColumn + column, start, values.AsSpan(column * stride, rows));
            for (int row = 0; row < rows; row++)
            {
                WritePoint(writer, start + row);
                for (int column = 0; column < columns; column++)
                    writer.Write(values[column * stride + row]);
                writer.EndRow();
            }
        }
    }

    private void WritePath(NumberWriter writer)
    {
        writer.Comment("k1 k2 k3 (reduced), then the distance along the path (1/Å)");
        foreach (var corner in table.Corners)
            writer.Comment(Invariant($"label {corner.Label} at distance {corner.Distance:F8}, row {corner.Point}"));
        for (int row = 0; row < table.KPoints.Count; row++)
        {
            WritePoint(writer, row);
            writer.Write(table.Distances[row]);
            writer.EndRow();
        }
    }

    private void WritePoint(NumberWriter writer, int row)
    {
        var k = table.KPoints[row];
        writer.Write(k.X1);
        writer.Write(k.X2);
        writer.Write(k.X3);
    }

    private void WriteFermiSurfer(NumberWriter writer, TableBlock block, int component)
    {
        var mesh = table.Mesh!.Value;
        writer.Line($"{mesh.N1} {mesh.N2} {mesh.N3}\n1\n{table.BandCount}");
        foreach (var b in table.Lattice.ReciprocalVectors)
        {
            writer.Write(b.X);
            writer.Write(b.Y);
            writer.Write(b.Z);
            writer.EndRow();
        }
        WriteBands(writer, table.Layout[BandQuantity.Energy], 0, table.Options.FermiLevel ?? 0);
        WriteBands(writer, block, component, 0);
    }

    private void WriteBands(NumberWriter writer, TableBlock block, int component, double zero)
    {
        double[] buffer = new double[Math.Min(NumbersAtOnce, table.KPoints.Count)];
        for (int band = 0; band < block.Bands; band++)
            for (int start = 0; start < table.KPoints.Count; start += buffer.Length)
            {
                var values = buffer.AsSpan(0, Math.Min(buffer.Length, table.KPoints.Count - start));
                table.Columns.Read(block.Column(band, component), start, values);
                foreach (double value in values)
                {
                    writer.Write(value - zero);
                    writer.EndRow();
                }
            }
    }
}
