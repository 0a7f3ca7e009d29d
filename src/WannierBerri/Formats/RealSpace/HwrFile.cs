using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// OpenMX's .HWR, in bohr and hartree: a header, and for each spin and each R of the Wigner–Seitz supercell a line
/// "R ( n₁ n₂ n₃ ) degeneracy" and J² lines "m n Re Im".
/// </summary>
internal static class HwrFile
{
    /// <summary>The matrices, and the Fermi level of the header in eV.</summary>
    public static (Hoppings Hoppings, double FermiLevel) Read(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        var line = TextLines.Next(text);
        if (!line.Is("Number"))
            line = TextLines.Next(text, "the number of Wannier functions");
        int numWann = Count(line, "Number of Wannier Function", Limits.Functions);
        int count = Count(TextLines.Next(text), "Number of Wigner-Seitz supercell", Limits.RVectors);
        Expect(TextLines.Next(text), "Bohr");
        CartesianVector Vector() => AtomicUnits.Bohr * text.VectorLine("a component of a lattice vector");
        var lattice = Lattice.From($"{path}, the lattice", Vector(), Vector(), Vector());
        int spins = Count(TextLines.Next(text), "spinsize", 2);
        line = Expect(TextLines.Next(text), "Fermi level");
        double level = line.Numbers(2) is [var only] ? only : throw line.Error("expected one Fermi level.");
        text.File.RequireLength(
            8.0 * numWann * numWann * count * spins, Invariant($"{numWann} functions and {count} R vectors"));

        var up = ReadSpin(text, lattice, numWann, count);
        var down = spins == 2 ? ReadSpin(text, lattice, numWann, count) : null;
        text.EndFile(Invariant($"{count} R vectors"));
        return (up with { Down = down }, level * AtomicUnits.Hartree);
    }

    private static Hoppings ReadSpin(TextScanner text, Lattice lattice, int numWann, int count)
    {
        var table = new HoppingTable(numWann, 1);
        text.File.Context.Memory.Reserve(count * table.BytesPerVector, text.File.Name);
        var degeneracies = new Dictionary<LatticeVector, int>();
        for (int i = 0; i < count; i++)
        {
            var line = TextLines.Next(text, "an R vector");
            line = new(line.Path, line.Number, line.Text.Replace('(', ' ').Replace(')', ' '));
            if (!line.Is("R") || line.Words.Length != 5)
                throw line.Error("expected a line 'R ( n1 n2 n3 ) degeneracy'.");
            int[] numbers = Array.ConvertAll(line.Words[1..], line.Integer);
            var r = new LatticeVector(numbers[0], numbers[1], numbers[2]);
            if (r.MaxComponent > Limits.RComponent || numbers[3] < 1 || !degeneracies.TryAdd(r, numbers[3]))
                throw line.Error(
                    Invariant($"R = {r.Text} comes twice, lies beyond {Limits.RComponent} cells, or has a ")
                    + "degeneracy below 1.");
            HoppingFiles.ReadBlock(text, table, r, numbers[3]);
            table.Scale(r, AtomicUnits.Hartree);
        }
        return new("", lattice, degeneracies, table, null) { IsAbInitio = true };
    }

    private static TextLine Expect(TextLine line, string phrase) =>
        string.Join(' ', line.Words).Contains(phrase, StringComparison.OrdinalIgnoreCase)
            ? line
            : throw line.Error(
                $"OpenMX's .HWR has '{phrase}' here, and this file '{TextScanner.Printable(line.Text)}'.");

    private static int Count(TextLine line, string phrase, int most) =>
        Expect(line, phrase).Integer(line.Words[^1]) is >= 1 and var count && count <= most
            ? count
            : throw line.Error(Invariant($"{phrase} must be from 1 to {most}."));
}
