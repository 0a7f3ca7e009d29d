using System.Numerics;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>Wannier90's checkpoint, binary or text.</summary>
/// <param name="Counts">The bands exclude those of exclude_bands, as in every other file of the seed.</param>
/// <param name="Lattice">The lattice.</param>
/// <param name="Mesh">The divisions of the q-mesh.</param>
/// <param name="QPoints">As stored, often with only 8 digits.</param>
/// <param name="IsLocalised">False if the run stopped after disentanglement.</param>
/// <param name="Gauge">W = U_opt U for each q, bands × J.</param>
/// <param name="Centres">In Å.</param>
internal sealed record ChkFile(
    SeedCounts Counts, Lattice Lattice, int[] Mesh, ReducedVector[] QPoints, bool IsLocalised, ComplexMatrix[] Gauge,
    CartesianVector[] Centres)
{
    /// <summary>The bands of exclude_bands, counted from 1.</summary>
    public required int[] Excluded { get; init; }

    /// <summary>Whether a band is in the outer window, as [q][band]. Null without disentanglement.</summary>
    public required bool[][]? Windows { get; init; }

    public required OverlapSamples Overlaps { get; init; }

    public static ChkFile Read(string path, ReadContext context)
    {
        using var reader = RecordReader.Open(path, context);
        reader.SkipTitle();
        int bands = reader.IntegerRecord("the number of bands", 1, Limits.Bands);
        int excludedCount = reader.IntegerRecord("the number of excluded bands", 0, 1 << 20);
        int[] excluded = ReadIntegers(reader, "an excluded band", excludedCount, 0, int.MaxValue);
        double[] a = reader.RealRecord("the lattice", 9);
        var lattice = Lattice.From(path, new(a[0], a[3], a[6]), new(a[1], a[4], a[7]), new(a[2], a[5], a[8]));
        double[] b = reader.RealRecord("the reciprocal lattice", 9);
        bool Differs(CartesianVector vector, int i) =>
            (vector - new CartesianVector(b[i], b[i + 3], b[i + 6])).Length > 1e-3 * vector.Length;
        if (lattice.ReciprocalVectors.Where(Differs).Any())
            context.Warnings.Add(
                $"The reciprocal lattice in {path} does not belong to its lattice, which is used. The file is "
                + "damaged, or the program that wrote it has transposed one of the two.");
        int count = reader.IntegerRecord("the number of q-points", 1, Limits.QPoints);
        int[] mesh = ReadIntegers(reader, "a division of the mesh", 3, 1, Limits.QPoints);
        if ((long)mesh[0] * mesh[1] * mesh[2] != count)
            throw reader.Error(
                Invariant($"a mesh of {mesh[0]}×{mesh[1]}×{mesh[2]} does not have the {count} q-points announced."));
        var points = ReadTriples(reader, "the q-points", count, (x, y, z) => new ReducedVector(x, y, z));
        var counts = new SeedCounts(
            path, bands, count, reader.IntegerRecord("the number of neighbours", 1, Limits.Neighbours));
        int numWann = reader.IntegerRecord("the number of Wannier functions", 1, Math.Min(bands, Limits.Functions));
        bool isLocalised = !reader.Text("the stage").StartsWith("postdis", StringComparison.OrdinalIgnoreCase);
        var (gauge, windows) = ReadGauge(reader, counts, numWann);
        var overlaps = OverlapSamples.Read(reader, counts, numWann);
        var centres = ReadTriples(reader, "the Wannier centres", numWann, (x, y, z) => new CartesianVector(x, y, z));
        reader.RealRecord("the spreads", numWann);
        reader.EndFile(counts.Text);
        return new(counts, lattice, mesh, points, isLocalised, gauge, centres)
        {
            Excluded = excluded,
            Windows = windows,
            Overlaps = overlaps,
        };
    }

    private static (ComplexMatrix[] Gauge, bool[][]? Windows) ReadGauge(
        RecordReader reader, SeedCounts counts, int numWann)
    {
        bool disentangled = reader.IntegerRecord("the flag of disentanglement") != 0;
        if (!disentangled && counts.Bands != numWann)
            throw reader.Error(
                Invariant($"without disentanglement, {counts.Bands} bands cannot give {numWann} functions."));
        var context = reader.File.Context;
        string sizes = Invariant($"{numWann} functions, {counts.Text}");
        double elements = (double)counts.QPoints * numWann * counts.Bands;
        reader.File.RequireLength(
            reader.BytesPerComplex * (elements + (double)counts.QPoints * numWann * numWann * counts.Neighbours),
            sizes);
        context.Memory.Reserve(
            16 * elements + counts.QPoints * (counts.Bands + 100.0), $"{reader.File.Name}, with {sizes},");
        var windows = disentangled ? ReadWindows(reader, counts) : null;
        var gauge = windows is null ? new ComplexMatrix[counts.QPoints]
            : ReadSubspaces(reader, counts, numWann, windows);
        ComplexMatrix stored = new(numWann, numWann), u = new(numWann, numWann), spare = new(counts.Bands, numWann);
        reader.Begin("the matrices U");
        for (int q = 0; q < counts.QPoints; q++)
        {
            reader.Read(stored.Elements);
            stored.TransposeInto(disentangled ? u : spare);
            if (disentangled)
                spare.SetProduct(gauge[q].AsIs, u, context.Parallel);
            (gauge[q], spare) = (spare, gauge[q] ?? new(numWann, numWann));
            u.SetProduct(gauge[q].Adjoint, gauge[q], context.Parallel);
            if (u.DistanceFromIdentity() is var distance and > 1e-4)
                throw reader.File.Error(
                    Invariant($"the matrices U at q-point {q + 1} are not unitary: ")
                    + Invariant($"W†W differs from 1 by {distance:G3}. ")
                    + "The file is damaged: run wannier90.x again.");
        }
        reader.End();
        return (gauge, windows);
    }

    private static bool[][] ReadWindows(RecordReader reader, SeedCounts counts)
    {
        reader.RealRecord("the invariant spread", 1);
        var windows = new bool[counts.QPoints][];
        reader.Begin("the outer window");
        for (int q = 0; q < counts.QPoints; q++)
        {
            windows[q] = new bool[counts.Bands];
            for (int band = 0; band < counts.Bands; band++)
                windows[q][band] = reader.Integer("a flag of the outer window") != 0;
        }
        reader.End();
        return windows;
    }

    /// <summary>
    /// Reads U_opt. The file holds the rows of the outer window first, and each is moved to the row of its band.
    /// </summary>
    private static ComplexMatrix[] ReadSubspaces(RecordReader reader, SeedCounts counts, int numWann, bool[][] windows)
    {
        int[] sizes = ReadIntegers(reader, "the size of the outer window", counts.QPoints, numWann, counts.Bands);
        var subspaces = new ComplexMatrix[counts.QPoints];
        var column = new Complex[counts.Bands];
        reader.Begin("the matrices U_opt");
        for (int q = 0; q < counts.QPoints; q++)
        {
            if (windows[q].AsSpan().Count(true) != sizes[q])
                throw reader.File.Error(
                    Invariant($"the outer window at q-point {q + 1} does not hold the {sizes[q]} bands announced."));
            subspaces[q] = new(counts.Bands, numWann);
            for (int n = 0; n < numWann; n++)
            {
                reader.Read(column);
                for (int band = 0, packed = 0; band < counts.Bands; band++)
                    if (windows[q][band])
                        subspaces[q][band, n] = column[packed++];
            }
        }
        reader.End();
        return subspaces;
    }

    private static int[] ReadIntegers(RecordReader reader, string meaning, int count, int least, int most)
    {
        var values = new int[count];
        reader.Begin(meaning);
        for (int i = 0; i < count; i++)
            values[i] = reader.Integer(meaning, least, most);
        reader.End();
        return values;
    }

    private static T[] ReadTriples<T>(
        RecordReader reader, string content, int count, Func<double, double, double, T> combine)
    {
        double[] x = reader.RealRecord(content, 3 * count);
        var triples = new T[count];
        for (int i = 0; i < count; i++)
            triples[i] = combine(x[3 * i], x[3 * i + 1], x[3 * i + 2]);
        return triples;
    }
}
