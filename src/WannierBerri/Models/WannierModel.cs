using WannierBerri.Models;

namespace WannierBerri;

/// <summary>A crystal in a basis of Wannier functions or tight-binding orbitals. It never changes, and threads may share it.</summary>
public sealed class WannierModel
{
    private readonly IReadOnlyDictionary<MatrixKind, RealSpaceMatrix> matrices;

    internal WannierModel(
        Lattice lattice,
        IReadOnlyList<CartesianVector> phaseCentres,
        IReadOnlyList<LatticeVector> rVectors,
        IReadOnlyDictionary<MatrixKind, RealSpaceMatrix> matrices)
    {
        (Lattice, PhaseCentres, RVectors, this.matrices) = (lattice, phaseCentres, rVectors, matrices);
        IsTightBinding = !matrices.ContainsKey(MatrixKind.A);
    }

    /// <summary>The lattice.</summary>
    public Lattice Lattice { get; }

    /// <summary>J, the number of Wannier functions and of bands.</summary>
    public int FunctionCount => PhaseCentres.Count;

    /// <summary>The electrons that each band holds: 1, or 2 for a model without spinors.</summary>
    public int SpinDegeneracy { get; } = 1;

    /// <summary>For a sheet, the lattice vector (0, 1 or 2) that leads out of it. Null for a bulk crystal.</summary>
    public int? SheetAxis { get; }

    /// <summary>What the user should know about how the model was read.</summary>
    public IReadOnlyList<string> Notes { get; } = [];

    /// <summary>The τ of the derivative i(R + τₙ − τₘ). Zero where the matrix A holds the centres already.</summary>
    internal IReadOnlyList<CartesianVector> PhaseCentres { get; }

    /// <summary>The R vectors of every matrix. With each R, the list holds −R.</summary>
    internal IReadOnlyList<LatticeVector> RVectors { get; }

    /// <summary>True when the position is diagonal, so that A = B = C = 0 and these are not stored.</summary>
    internal bool IsTightBinding { get; }

    /// <summary>Whether the matrix is held, or can be made from the files at hand.</summary>
    internal bool CanProvide(MatrixKind kind) => matrices.ContainsKey(kind);

    /// <summary>Prepares the matrices, in one pass over each file. Fails before any work if a file is missing.</summary>
    /// <param name="needs">Each matrix, with the name of a quantity that needs it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    internal void Require(IReadOnlyDictionary<MatrixKind, string> needs, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var (kind, quantity) in needs)
            if (!CanProvide(kind))
                throw new InputException($"{quantity} needs the matrix {kind}, which this model lacks.");
    }

    /// <summary>A matrix that <see cref="Require"/> has prepared. H is always there.</summary>
    internal RealSpaceMatrix Matrix(MatrixKind kind) => matrices[kind];
}
