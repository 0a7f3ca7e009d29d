using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;

namespace WannierBerri;

/// <summary>
/// A crystal in a basis of Wannier functions or tight-binding orbitals. It never changes, and threads may share it.
/// </summary>
public sealed class WannierModel
{
    private readonly Lock preparing = new();

    // Replaced as a whole when matrices are added, so that readers need no lock.
    private volatile ModelData data;

    internal WannierModel(ModelData data) => this.data = data;

    internal WannierModel(
        Lattice lattice,
        IReadOnlyList<CartesianVector> phaseCentres,
        IReadOnlyList<LatticeVector> rVectors,
        IReadOnlyDictionary<MatrixKind, RealSpaceMatrix> matrices)
        : this(new ModelData(lattice, phaseCentres, rVectors, matrices))
    {
    }

    /// <summary>The lattice.</summary>
    public Lattice Lattice => data.Lattice;

    /// <summary>J, the number of Wannier functions and of bands.</summary>
    public int FunctionCount => PhaseCentres.Count;

    /// <summary>The centre of each Wannier function or orbital, in Å.</summary>
    public IReadOnlyList<CartesianVector> Centres => data.Centres;

    /// <summary>False if the files gave no centres, so that every function was put at the origin of its cell.</summary>
    public bool HasCentres => !MissingCentres.In(data);

    /// <summary>The electrons that each band holds: 1, or 2 for a model without spinors.</summary>
    public int SpinDegeneracy => data.SpinDegeneracy;

    /// <summary>For a sheet, the lattice vector (0, 1 or 2) that leads out of it. Null for a bulk crystal.</summary>
    public int? SheetAxis => data.SheetAxis;

    /// <summary>What the user should know about how the model was read.</summary>
    public IReadOnlyList<string> Notes => [.. data.Notes, .. data.Hints];

    /// <summary>
    /// Doubts about the input that may make a result wrong. More can appear when a quantity reads a further file.
    /// </summary>
    public IReadOnlyList<string> Warnings => data.Warnings;

    /// <summary>The τ of the derivative i(R + τₙ − τₘ). Zero where the matrix A holds the centres already.</summary>
    internal IReadOnlyList<CartesianVector> PhaseCentres => data.PhaseCentres;

    /// <summary>The R vectors of every matrix. With each R, the list holds −R.</summary>
    internal IReadOnlyList<LatticeVector> RVectors => data.RVectors;

    /// <summary>True when the position is diagonal, so that A = B = C = 0 and these are not stored.</summary>
    internal bool IsTightBinding => data.IsTightBinding;

    /// <summary>False for a seed without its .mmn.</summary>
    internal bool HasBerryCurvature => IsTightBinding || CanProvide(MatrixKind.A);

    /// <summary>The paths of the files read so far. <see cref="Require"/> may add to them.</summary>
    internal IReadOnlyList<string> Files => data.Files;

    /// <summary>The .win beside the model's files, if there is one.</summary>
    internal string? WinPath => data.WinPath;

    /// <summary>The atoms that the model keeps, or those of its .win. Empty if they are not known.</summary>
    internal IReadOnlyList<Atom> Atoms => field ??=
        data.Atoms.Count > 0 ? data.Atoms : OptionalInput.Read(AtomsOfWin) ?? [];

    /// <summary>What the model was made from, as a phrase such as "a Wannier90 seed".</summary>
    internal string Origin => data.Origin;

    /// <summary>The model with the matrices prepared so far.</summary>
    internal ModelData Data => data;

    /// <summary>
    /// Reads a model. Files that only some quantities need, such as the .mmn, are read when one asks for them.
    /// </summary>
    /// <param name="path">
    /// A Wannier90 seed name, any file of a seed or a folder with one; a _tb.dat or _hr.dat; a folder saved by
    /// WannierBerri; or a .wbm. Files may be packed as .gz, .bz2 or .tar.gz.
    /// </param>
    /// <param name="options">How to read it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A file is missing, damaged or too large, or does not match another.</exception>
    public static WannierModel Load(
        string path, LoadOptions? options = null, CancellationToken cancellation = default) =>
        new(ModelLoader.Load(path, options ?? new(), cancellation));

    /// <summary>
    /// Reads a model that <see cref="Save(Stream, CancellationToken)"/> wrote, and nothing past its end.
    /// </summary>
    /// <param name="stream">It stays open, and need not seek.</param>
    /// <param name="options">A sheet, a spin degeneracy or a limit on memory. The matrices are made already.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The data are damaged, or of a newer version.</exception>
    internal static WannierModel Load(
        Stream stream, LoadOptions? options = null, CancellationToken cancellation = default) =>
        new(ModelLoader.Load(stream, options ?? new(), cancellation));

    /// <summary>Saves the model as a .wbm, which loads at once, with every matrix that its files can give.</summary>
    /// <param name="path">The file. It appears whole or not at all.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Save(string path, CancellationToken cancellation = default) =>
        WholeFile.Write(path, file => Save(file, cancellation));

    /// <summary>Writes the contents of a .wbm, with every matrix that the model's files can give.</summary>
    /// <param name="stream">It stays open, and need not seek.</param>
    /// <param name="cancellation">Stops the work.</param>
    internal void Save(Stream stream, CancellationToken cancellation = default)
    {
        RequireAll("A saved model", cancellation);
        ModelFile.Write(data with { Atoms = Atoms }, stream, cancellation);
    }

    /// <summary>
    /// Writes the Hamiltonian and the position as a Wannier90 _tb.dat, gzipped if the name ends in .gz.
    /// </summary>
    /// <param name="path">The file. It appears whole or not at all.</param>
    /// <param name="cancellation">Stops the preparation of the position matrix.</param>
    public void WriteTbDat(string path, CancellationToken cancellation = default)
    {
        if (!IsTightBinding)
            Require(new Dictionary<MatrixKind, string> { [MatrixKind.A] = "A _tb.dat" }, cancellation);
        var (h, a, vectors) = (Matrix(MatrixKind.H), IsTightBinding ? null : Matrix(MatrixKind.A), RVectors);
        WriteText(path, stream => TbWriter.Write(
            stream, Lattice, FunctionCount, vectors, (r, _, m, n) => h[r, 0, m, n],
            (r, c, m, n) => (a?[r, c, m, n] ?? 0) + (m == n && vectors[r] == default ? PhaseCentres[n][c] : 0)));
    }

    /// <summary>Writes the Hamiltonian as a Wannier90 _hr.dat, gzipped if the name ends in .gz.</summary>
    /// <param name="path">The file. It appears whole or not at all.</param>
    public void WriteHrDat(string path)
    {
        var h = Matrix(MatrixKind.H);
        WriteText(path, stream => TbWriter.WriteHr(stream, FunctionCount, RVectors, (r, _, m, n) => h[r, 0, m, n]));
    }

    /// <summary>Prepares every matrix that the files at hand can give.</summary>
    internal void RequireAll(string purpose, CancellationToken cancellation) =>
        Require(MatrixKind.All.Where(CanProvide).ToDictionary(kind => kind, _ => purpose), cancellation);

    /// <summary>Whether the matrix is held, or can be made from the files at hand.</summary>
    internal bool CanProvide(MatrixKind kind) =>
        data.Matrices.ContainsKey(kind) || data.Source.WhyUnavailable(kind) is null;

    /// <summary>
    /// Prepares the matrices, in one pass over each file. Fails before any work if a file is missing.
    /// </summary>
    /// <param name="needs">Each matrix, with the name of a quantity that needs it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    internal void Require(IReadOnlyDictionary<MatrixKind, string> needs, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        if (needs.Keys.All(data.Matrices.ContainsKey))
            return;
        lock (preparing)
        {
            var missing = needs.Keys.Where(kind => !data.Matrices.ContainsKey(kind)).ToHashSet();
            foreach (var kind in missing)
                if (data.Source.WhyUnavailable(kind) is { } reason)
                    throw new InputException($"{needs[kind]} needs {reason}");
            if (missing.Count == 0)
                return;
            var context = data.Options.NewContext(cancellation);
            context.Memory.Reserve(data.Matrices.Values.Sum(matrix => matrix.Bytes), "The model");
            var matrices = data.Source.Prepare(missing, context);
            foreach (var (kind, matrix) in data.Matrices)
                matrices[kind] = matrix;
            data = data with
            {
                Matrices = matrices,
                Files = [.. data.Files.Union(context.OpenedFiles)],
                Warnings = [.. data.Warnings.Union(context.Warnings)],
            };
        }
    }

    /// <summary>A matrix that <see cref="Require"/> has prepared. H is always there.</summary>
    internal RealSpaceMatrix Matrix(MatrixKind kind) => data.Matrices[kind];

    /// <summary>32 hexadecimal digits that change with anything in the model that can change a result.</summary>
    /// <param name="kinds">The matrices that count besides H. Those that are not prepared are left out.</param>
    internal string Fingerprint(IEnumerable<MatrixKind> kinds)
    {
        var hash = new XxHash128();
        hash.Append(MemoryMarshal.AsBytes<int>([FunctionCount, RVectors.Count, SpinDegeneracy, SheetAxis ?? -1]));
        hash.Append(MemoryMarshal.AsBytes<CartesianVector>([.. Lattice.Vectors, .. PhaseCentres]));
        hash.Append(MemoryMarshal.AsBytes<LatticeVector>([.. RVectors]));
        foreach (var kind in kinds.Append(MatrixKind.H).Distinct().Order().Where(data.Matrices.ContainsKey))
        {
            hash.Append([(byte)kind.Id]);
            foreach (var block in Matrix(kind).Blocks)
                hash.Append(MemoryMarshal.AsBytes(block.AsSpan()));
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>The fingerprint with every matrix that is prepared now.</summary>
    internal string Fingerprint() => Fingerprint(data.Matrices.Keys);

    private static void WriteText(string path, Action<Stream> write) => WholeFile.Write(path, file =>
    {
        using var packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true)
            : null;
        write(packed ?? file);
    });

    /// <summary>Null without a .win, or if it describes another cell.</summary>
    private IReadOnlyList<Atom>? AtomsOfWin()
    {
        if (WinPath is null)
            return null;
        var win = WinFile.Read(WinPath, new());
        return data.HasLattice(win.Lattice()) && win.Atoms() is { Count: <= Limits.Functions } atoms ? atoms : null;
    }
}
