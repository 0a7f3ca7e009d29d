using WannierBerri.Formats;

namespace WannierBerri.Models;

/// <summary>What a reader or a builder hands over to be frozen as a <see cref="WannierModel"/>.</summary>
/// <param name="Lattice">The lattice.</param>
/// <param name="PhaseCentres">The τ in the derivative i(R + τₙ − τₘ) of a Fourier sum, in Å.</param>
/// <param name="RVectors">The R vectors of every matrix. With each R, the list holds −R.</param>
/// <param name="Matrices">H, and whatever else is known already.</param>
internal sealed record ModelData(
    Lattice Lattice,
    IReadOnlyList<CartesianVector> PhaseCentres,
    IReadOnlyList<LatticeVector> RVectors,
    IReadOnlyDictionary<MatrixKind, RealSpaceMatrix> Matrices)
{
    public IReadOnlyList<CartesianVector> Centres { get; init; } = PhaseCentres;

    public bool IsTightBinding { get; init; } = !Matrices.ContainsKey(MatrixKind.A);

    public IMatrixSource Source { get; init; } = new NoFurtherMatrices("This model was made without it.");

    public int? SheetAxis { get; init; }

    public int SpinDegeneracy { get; init; } = 1;

    /// <summary>Remarks on the matrices, which a saved model keeps.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Remarks on the options of this one load.</summary>
    public IReadOnlyList<string> Hints { get; init; } = [];

    /// <summary>Doubts about the input that may make a result wrong.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The .win beside the model's files, if there is one.</summary>
    public string? WinPath { get; init; }

    /// <summary>The atoms that a saved or symmetrised model keeps. Others find theirs in the .win.</summary>
    public IReadOnlyList<Atom> Atoms { get; init; } = [];

    /// <summary>The generators of the point group that the model was symmetrised with, if it was.</summary>
    public string? Group { get; init; }

    /// <summary>What the model was made from, as a phrase.</summary>
    public string Origin { get; init; } = "a model built in code";

    /// <summary>The finite differences that made the matrices, if they came from a seed.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>Its limits on memory and threads also hold for the matrices that are prepared later.</summary>
    public LoadOptions Options { get; init; } = new();

    /// <summary>The index of R = 0 among the R vectors, or −1 if it is not there.</summary>
    public int HomeIndex => RVectors.ToList().IndexOf(default);

    /// <summary>Whether a lattice from another file is this model's, but for the digits that it was typed with.
    /// </summary>
    public bool HasLattice(Lattice other) =>
        Lattice.Vectors.Zip(other.Vectors).All(pair => (pair.First - pair.Second).Length < 1e-3 * pair.First.Length);

    /// <summary>Puts tables on one sorted list of R vectors that holds −R with each R. Their blocks are taken over.
    /// </summary>
    public static ModelData FromTables(
        Lattice lattice, IReadOnlyList<CartesianVector> phaseCentres,
        IReadOnlyDictionary<MatrixKind, HoppingTable> tables)
    {
        var vectors = LatticeVector.Closure(tables.Values.SelectMany(table => table.Vectors));
        var matrices = tables.ToDictionary(pair => pair.Key, pair => new RealSpaceMatrix(pair.Value, vectors));
        return new(lattice, phaseCentres, vectors, matrices);
    }
}
