using WannierBerri.Formats;

namespace WannierBerri.Models;

internal static class ModelLoader
{
    public static ModelParts Load(string path, LoadOptions options, CancellationToken cancellation)
    {
        options.Validate();
        var context = new ReadContext(options.MemoryBytes, cancellation);
        var h = HoppingFiles.ReadTb(path, context);
        string ws = path.Replace("_tb.dat", "_wsvec.dat");
        if (options.Mdrs && ws != path && File.Exists(ws))
            h = WsvecFile.Fold(h, path, ws, context).Folded;
        var tables = new Dictionary<MatrixKind, HoppingTable> { [MatrixKind.H] = h.Hamiltonian };
        if (h.Position is not null)
            tables[MatrixKind.A] = h.Position;
        var parts = ModelParts.FromTables(h.Lattice!, new CartesianVector[h.Hamiltonian.Order], tables);
        var notes = new List<string>();
        Hermiticity.ImposeOnHamiltonian(parts, path, notes);
        if (h.Position is not null)
            Hermiticity.Impose(parts.Matrices[MatrixKind.A], parts.RVectors);
        return parts with
        {
            Notes = notes,
            Files = context.OpenedFiles,
            SheetAxis = options.SheetAxis ?? SheetRecognition.Axis(parts),
            SpinDegeneracy = options.SpinDegeneracy ?? 1,
        };
    }
}
