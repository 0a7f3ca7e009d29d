using System.CommandLine;
using WannierBerri.Cli.Arguments;
using WannierBerri.Cli.Output;
using WannierBerri.Models;
using WannierBerri.SymmetryAnalysis;

namespace WannierBerri.Cli.Commands;

/// <summary>wberri info: what a model holds, and the symmetry that it obeys.</summary>
internal sealed class InfoCommand : Subcommand
{
    private readonly ModelFlags system = new();
    private readonly ComputeFlags compute = new();
    private readonly Flag<double> tolerance = MeshFlags.SymmetryTolerance();

    public InfoCommand() : base("info", "Show a model's lattice, functions, R vectors, matrices and symmetry.")
    {
        Add(system.Source);
        AddAll([tolerance, .. system.All, .. SymmetrizeFlags.GroupFlags(), .. compute.Limits]);
    }

    public override string MoreHelp => """
        Example:
          wberri info Fe_tb.dat.gz
        """;

    public override void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        var request = new SymmetryRequest(PointGroup.Auto, Tolerance: tolerance.Read(parsed))
        {
            Compute = compute.ReadLimits(parsed),
        };
        var model = system.Load(parsed, request.Compute, terminal, cancellation);
        void Print(string title, params IEnumerable<string> lines)
        {
            foreach (var (index, line) in lines.Index())
                terminal.Print($"{(index == 0 ? title : ""),-19}{line}");
        }

        Print("model", $"{system.Path(parsed)}: {model.Origin}");
        Print("lattice (Å)", model.Lattice.Vectors.Select(Row));
        Print("volume", $"{model.Lattice.Volume:F4} Å³");
        if (model.SheetAxis is int across)
            Print("sheet", $"two-dimensional; lattice vector {across + 1} leads out of it");
        Print("Wannier functions", $"{model.FunctionCount}, with a spin degeneracy of {model.SpinDegeneracy}");
        Print("centres (Å)", CentreRows(model.Centres));
        var reach = Enumerable.Range(0, 3).Select(axis => model.RVectors.Max(r => r[axis]));
        Print("R vectors",
            $"{model.RVectors.Count}, reaching {string.Join(", ", reach)} cells along the lattice vectors");
        Print("matrices", string.Join(", ", MatrixKind.All.Where(model.CanProvide).Select(kind => kind.Label)));
        var available = Quantity.All.Where(quantity => quantity.IsAvailableFor(model));
        Print("quantities", available.Chunk(5).Select(row => string.Join(' ', row.AsEnumerable())));

        if (model.Data.Group is { } imposed)
            Print("symmetrised with", imposed);
        var found = ModelSymmetry.Find(model, request, cancellation);
        // The search reads the .mmn, which may bring warnings of its own.
        ModelFlags.Report(model, terminal);
        var group = found.Group;
        Print("symmetry", group.Order == 1 ? "order 1: none" : TextFormat.Group(group));
        Print("", $"(measured, with energies to {request.Tolerance} eV)");
        if (CrystalSymmetry.Of(model) is not { } crystal)
            return;
        var labels = model.Atoms.CountBy(atom => atom.Label).Select(label => $"{label.Value} {label.Key}");
        Print("atoms", $"{string.Join(", ", labels)}, with {crystal.Operations.Count} point operations");
        if (found.Broken.Count > 0)
            Print("broken operations", BrokenOperation.List(found.Broken), found.Warnings.Count > 0
                ? "(--symmetrize restores them, if the functions are still the projected orbitals)"
                : "(a magnetic order can break them; --symmetrize restores those that it does not)");
    }

    private static string Row(CartesianVector v) =>
        string.Concat(new[] { v.X, v.Y, v.Z }.Select(x => $"{Math.Round(x, 6) + 0.0,11:F6}"));

    private static IEnumerable<string> CentreRows(IReadOnlyList<CartesianVector> centres)
    {
        const int MostRows = 24;
        var rows = centres.Select((centre, n) => $"{Row(centre)}   {n}").Take(MostRows);
        return centres.Count > MostRows ? rows.Append($"and {centres.Count - MostRows} more") : rows;
    }
}
