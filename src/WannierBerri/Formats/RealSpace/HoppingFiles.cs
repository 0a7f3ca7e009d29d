using System.Collections;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// Reads Wannier90's _tb.dat, _hr.dat and _r.dat. Each element is placed by the indices on its line, so lines may
/// come in any order.
/// </summary>
internal static class HoppingFiles
{
    private const string Element = "a matrix element", Index = "the index of a Wannier function";

    public static Hoppings ReadTb(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        string title = text.Title();
        var lattice = ReadLattice(text);
        var (hamiltonian, count) = ReadCounts(text);
        int[] weights = ReadDegeneracies(text, count);
        var degeneracies = new Dictionary<LatticeVector, int>();
        foreach (int weight in weights)
        {
            var r = ReadBlockHeader(text, hamiltonian);
            ReadBlock(text, hamiltonian, r, degeneracies[r] = weight);
        }
        if (!text.TryNextLine())
            return new(title, lattice, degeneracies, hamiltonian, null);
        var position = new HoppingTable(hamiltonian.NumWann, 3);
        context.Memory.Reserve(count * position.BytesPerVector, $"The position matrix of {path}");
        for (int i = 0; i < count; i++)
        {
            var r = ReadBlockHeader(text, position);
            if (!degeneracies.TryGetValue(r, out int weight))
                throw text.Error(
                    $"R = {r.Text} has no Hamiltonian above. Check the number of R vectors in the header.");
            ReadBlock(text, position, r, weight);
        }
        text.EndFile(Invariant($"{count} R vectors"));
        return new(title, lattice, degeneracies, hamiltonian, position);
    }

    public static Hoppings ReadHr(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        string title = text.Title();
        var (hamiltonian, count) = ReadCounts(text);
        int[] weights = ReadDegeneracies(text, count);
        var degeneracies = new Dictionary<LatticeVector, int>();
        ReadRows(text, hamiltonian, count, r => degeneracies[r] = weights[degeneracies.Count]);
        return new(title, null, degeneracies, hamiltonian, null);
    }

    /// <summary>Adds the position matrix of an _r.dat to what its _hr.dat gave.</summary>
    public static Hoppings AddPosition(Hoppings hr, string hrPath, string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        text.Title();
        int numWann = text.CountLine("the number of Wannier functions", 1, Limits.Functions);

        // Up to Wannier90 2.1, the count of R vectors is left out. The number here is then the first component of the
        // first R, which is never positive.
        text.NextLine("the number of R vectors");
        int next = text.Integer("the number of R vectors", -Limits.RComponent, Limits.RVectors);
        int count = next > 0 ? next : hr.Degeneracies.Count;
        if (next > 0)
            text.SkipLine();
        if (numWann != hr.Hamiltonian.NumWann || count != hr.Degeneracies.Count)
            throw new InputException(
                Invariant($"{path} has {numWann} functions and {count} R vectors, but {hrPath} has ")
                + Invariant($"{hr.Hamiltonian.NumWann} and {hr.Degeneracies.Count}. ")
                + "Write both in one run of wannier90.x.");
        var position = NewTable(text, numWann, count, 3);
        ReadRows(text, position, count, r => hr.Degeneracies.TryGetValue(r, out int weight)
            ? weight
            : throw text.Error($"R = {r.Text} is not in {hrPath}. Write both files in one run of wannier90.x."),
            next > 0 ? null : next);
        return hr with { Position = position };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LatticeVector ReadVector(TextScanner text) => new(Multiple(text), Multiple(text), Multiple(text));

    private static int Multiple(TextScanner text) =>
        text.Integer("a component of R", -Limits.RComponent, Limits.RComponent);

    private static Lattice ReadLattice(TextScanner text)
    {
        const string Vector = "a component of a lattice vector";
        return Lattice.From(
            $"{text.File.Name}, lines 2 to 4", text.VectorLine(Vector), text.VectorLine(Vector),
            text.VectorLine(Vector));
    }

    private static (HoppingTable Table, int Count) ReadCounts(TextScanner text)
    {
        int numWann = text.CountLine("the number of Wannier functions", 1, Limits.Functions);
        int count = text.CountLine("the number of R vectors", 1, Limits.RVectors);
        return (NewTable(text, numWann, count, 1), count);
    }

    private static HoppingTable NewTable(TextScanner text, int numWann, int count, int components)
    {
        var table = new HoppingTable(numWann, components);
        string counts = Invariant($"{numWann} functions and {count} R vectors");
        text.File.RequireLength(8.0 * numWann * numWann * count, counts);
        text.File.Context.Memory.Reserve(count * table.BytesPerVector, $"{text.File.Name}, with {counts},");
        return table;
    }

    public static int[] ReadDegeneracies(TextScanner text, int count)
    {
        const string Degeneracy = "the degeneracy of an R vector";
        var weights = new int[count];
        for (int i = 0; i < count; i++)
        {
            text.NextLine(Degeneracy);
            weights[i] = text.Integer(Degeneracy, 1, 99_999);
        }
        // Some programs fill the last line with more degeneracies than there are vectors.
        text.SkipLine();
        return weights;
    }

    private static LatticeVector ReadBlockHeader(TextScanner text, HoppingTable table)
    {
        text.NextLine("an R vector");
        var r = ReadVector(text);
        if (table.Contains(r))
            throw text.Error($"R = {r.Text} comes twice. Check the number of R vectors in the header.");
        text.EndLine();
        return r;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ReadBlock(TextScanner text, HoppingTable table, LatticeVector r, int degeneracy)
    {
        var blocks = table[r];
        var seen = new BitArray(blocks[0].Length);
        for (int i = 0; i < seen.Length; i++)
        {
            text.NextLine(Element);
            ReadElement(text, table.NumWann, blocks, seen, degeneracy);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadRows(
        TextScanner text, HoppingTable table, int count, Func<LatticeVector, int> degeneracyOf, int? alreadyRead = null)
    {
        var known = new Dictionary<LatticeVector, Rows>();
        Rows? rows = null;
        for (long i = 0; i < (long)count * table.NumWann * table.NumWann; i++)
        {
            text.NextLine(Element);
            var r = i == 0 && alreadyRead is { } first ? new(first, Multiple(text), Multiple(text)) : ReadVector(text);
            if (rows?.R != r && !known.TryGetValue(r, out rows))
                rows = known.Count < count
                    ? known[r] = new(r, table[r], new BitArray(table.NumWann * table.NumWann), degeneracyOf(r))
                    : throw text.Error(
                        Invariant($"R = {r.Text} is one more than the {count} R vectors of the header."));
            ReadElement(text, table.NumWann, rows!.Blocks, rows.Seen, rows.Degeneracy);
        }
        text.EndFile(Invariant($"{count} R vectors"));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadElement(TextScanner text, int numWann, Complex[][] blocks, BitArray seen, double degeneracy)
    {
        int element = (text.Integer(Index, 1, numWann) - 1) * numWann + text.Integer(Index, 1, numWann) - 1;
        if (seen[element])
            throw text.Error("this pair of functions comes twice for one R vector.");
        seen[element] = true;
        foreach (var block in blocks)
            block[element] = new(text.Real(Element) / degeneracy, text.Real(Element) / degeneracy);
        text.EndLine();
    }

    private sealed record Rows(LatticeVector R, Complex[][] Blocks, BitArray Seen, int Degeneracy);
}
