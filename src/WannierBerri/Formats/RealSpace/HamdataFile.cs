using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// FPLO's +hamdata, in bohr and eV. Each entry is a line "name:" and its values. For each spin and each pair of
/// functions, a block lists T = R + τₙ − τₘ with H_mn(R), and with the three Pauli matrices if it is headed "Sij".
/// </summary>
internal sealed class HamdataFile
{
    private const string Index = "the index of a Wannier function", Component = "a component of Tij";

    /// <summary>How far T − τₙ + τₘ may lie from a lattice vector, in reduced coordinates.</summary>
    private const double Tolerance = 1e-3;

    private readonly TextScanner text;
    private Lattice? lattice;
    private CartesianVector[]? centres;
    private int numWann, spins = 1;

    private HamdataFile(TextScanner text) => this.text = text;

    public static Hoppings Read(string path, ReadContext context)
    {
        using var text = TextScanner.Open(path, context);
        return new HamdataFile(text).Read();
    }

    private Hoppings Read()
    {
        List<Hoppings> channels = [];
        while (text.TryNextLine())
        {
            var line = TextLines.Next(text);
            if (line.Is("spin"))
                channels.Add(ReadSpin(channels.Count + 1));
            else if (line.Is("lattice_vectors"))
                lattice = Lattice.From(
                    $"{text.File.Name}, lattice_vectors", Vector("a lattice vector"), Vector("a lattice vector"),
                    Vector("a lattice vector"));
            else if (line.Is("nwan") && numWann == 0)
                numWann = text.CountLine("the number of Wannier functions", 1, Limits.Functions);
            else if (line.Is("nspin"))
                spins = text.CountLine("the number of spins", 1, 2);
            else if (line.Is("wancenters") && numWann > 0)
                centres = [.. Enumerable.Range(0, numWann).Select(_ => Vector("a centre"))];
        }
        return channels.Count == spins
            ? channels[0] with { Down = channels.ElementAtOrDefault(1) }
            : throw text.File.Error(
                Invariant($"this +hamdata of FPLO announces {spins} spins, and holds {channels.Count}. ")
                + "Is it cut off?");
    }

    private CartesianVector Vector(string what) => AtomicUnits.Bohr * text.VectorLine($"a component of {what}");

    private Hoppings ReadSpin(int spin)
    {
        if (lattice is null || centres is null)
            throw text.Error("in FPLO's +hamdata, lattice_vectors, nwan and wancenters must come before the hoppings.");
        if (spin > spins)
            throw text.Error(Invariant($"the file goes on after the {spins} spins that nspin announces."));
        text.CountLine("the index of the spin", spin, spin);
        SparseTable hamiltonian = new(text, numWann, 1), pauli = new(text, numWann, 3);
        for (TextLine line; !(line = TextLines.Next(text, "'end spin:'")).Is("end");)
        {
            if (!line.Is("Tij"))
                throw line.Error(
                    $"expected 'Tij, Hij:' or 'end spin:', and found '{TextScanner.Printable(line.Text)}'.");
            bool hasSpin = line.Words.ElementAtOrDefault(2)?.Equals("Sij", StringComparison.OrdinalIgnoreCase) == true;
            ReadPair(hamiltonian, hasSpin ? pauli : null, hasMore: line.Words.Length > (hasSpin ? 3 : 2));
        }
        if (hamiltonian.Table.Vectors.Count == 0)
            throw text.Error("this spin has no hoppings.");
        return new("", lattice, hamiltonian.Table.Vectors.ToDictionary(r => r, _ => 1), hamiltonian.Table, null)
        {
            IsFolded = true,
            Centres = centres,
            Spin = pauli.Table.Vectors.Count > 0 && spins == 1 ? pauli.Table : null,
        };
    }

    private void ReadPair(SparseTable hamiltonian, SparseTable? pauli, bool hasMore)
    {
        text.NextLine(Index);
        int m = text.Integer(Index, 1, numWann) - 1, n = text.Integer(Index, 1, numWann) - 1;
        text.EndLine();
        while (true)
        {
            text.NextLine("'end Tij, Hij:'");
            string first = text.Word();
            if (first.Equals("end", StringComparison.OrdinalIgnoreCase))
                break;
            double x = new TextLine(text.File.Name, text.Line, first).Numbers() is [var only] ? only
                : throw text.Error($"expected {Component}, and found '{TextScanner.Printable(first)}'.");
            var bond = AtomicUnits.Bohr * new CartesianVector(x, text.Real(Component), text.Real(Component));
            var cell = lattice!.ReducePosition(bond - centres![n] + centres[m]);
            var r = new LatticeVector(Whole(cell.X1), Whole(cell.X2), Whole(cell.X3));
            hamiltonian.Read(r, m, n);
            pauli?.Read(r, m, n);
            if (hasMore)
                text.SkipLine();
            else
                text.EndLine();
        }
        text.SkipLine();
    }

    private int Whole(double x) => Math.Abs(x - Math.Round(x)) < Tolerance && Math.Abs(x) <= Limits.RComponent
        ? (int)Math.Round(x)
        : throw text.Error(
            Invariant($"Tij does not join the centres of its two functions within {Limits.RComponent} cells, so it ")
            + "contradicts wancenters or lattice_vectors.");
}
