using System.Numerics;
using System.Runtime.InteropServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>
/// Builds a model from its matrices X_mn(R) = ⟨m, 0|X|n, R⟩, such that X(k) = Σ_R e^(ik·R) X(R). Both R and −R are
/// given. Without a position matrix the model is tight binding, with each function at its centre.
/// </summary>
/// <remarks>
/// The matrices are H in eV; r, the position in Å; and S, the Pauli matrices. A, B, C, SH, SR, SHR, RR, SA and SHA are
/// those of WannierBerri, whose positions are measured from the centres: A is r without the centres on its diagonal.
/// </remarks>
public sealed class MatrixModelBuilder
{
    private const string Position = "r";

    /// <summary>How far, in Å, the diagonal of the position may lie from the centres without a warning.</summary>
    private const double CentreTolerance = 0.1;

    private readonly Lattice lattice;
    private readonly CartesianVector[] centres;
    private readonly Dictionary<MatrixKind, HoppingTable> tables = [];
    private readonly MemoryBudget memory = new();
    private string? positionName;

    /// <summary>Starts a model that has no matrices yet.</summary>
    /// <param name="lattice">The lattice. A sheet needs a third vector too, of any length.</param>
    /// <param name="centres">The centre of each function, in Å.</param>
    public MatrixModelBuilder(Lattice lattice, IEnumerable<CartesianVector> centres)
    {
        ArgumentNullException.ThrowIfNull(lattice);
        (this.lattice, this.centres) = (lattice, [.. centres]);
        if (this.centres.Length is < 1 or > Limits.Functions)
            throw new InputException(Invariant($"A model needs from 1 to {Limits.Functions} functions."));
        new LoadOptions { Centres = this.centres }.Validate();
    }

    /// <summary>Adds a matrix at one R. Terms given for the same place add up.</summary>
    /// <param name="matrix">Its name, such as "H", "r" or "S".</param>
    /// <param name="cell">R.</param>
    /// <param name="elements">The elements as [m][n][Cartesian indices], with the last index running fastest.</param>
    /// <exception cref="InputException">The name, the cell or the elements cannot be used.</exception>
    public MatrixModelBuilder Add(string matrix, LatticeVector cell, ReadOnlySpan<Complex> elements)
    {
        var kind = KindOf(matrix);
        int size = centres.Length * centres.Length, components = kind.Components;
        if (elements.Length != size * components)
            throw new InputException(
                Invariant($"{matrix} at R = {cell.Text} has {elements.Length} elements, but {centres.Length} centres ")
                + Invariant($"need {centres.Length} × {centres.Length}{(components > 1 ? $" × {components}" : "")}."));
        if (!Limits.Admits(MemoryMarshal.Cast<Complex, double>(elements)))
            throw new InputException($"{matrix} at R = {cell.Text} has an element that is not finite, or too large.");
        if (Enumerable.Range(0, 3).Any(axis => Math.Abs((long)cell[axis]) > Limits.RComponent))
            throw new InputException(
                Invariant($"A matrix can reach at most {Limits.RComponent} cells along a lattice vector."));
        if (kind == MatrixKind.A && (positionName ??= matrix) != matrix)
            throw new InputException("The position is given twice, as r and as A. Keep one of the two.");

        if (!tables.TryGetValue(kind, out var table))
            tables[kind] = table = new(centres.Length, components);
        if (!table.Contains(cell))
            memory.Reserve(2 * table.BytesPerVector, "The model");
        var blocks = table[cell];
        for (int i = 0; i < elements.Length; i++)
            blocks[i % components][i / components] += elements[i];
        return this;
    }

    /// <summary>The model as it stands. Later changes to the builder do not touch it.</summary>
    /// <param name="spinDegeneracy">2 counts both spins of a model without spinors.</param>
    /// <param name="spinOrder">In place of S: declares which functions are up and which down.</param>
    /// <param name="sheetAxis">
    /// Declares a sheet: the lattice vector (0, 1 or 2) that leads out of it. By default the hoppings decide.
    /// </param>
    /// <exception cref="InputException">H is missing or not Hermitian, or an argument does not fit.</exception>
    public WannierModel Build(int spinDegeneracy = 1, SpinOrder? spinOrder = null, int? sheetAxis = null)
    {
        var options = new LoadOptions { SpinDegeneracy = spinDegeneracy, SpinOrder = spinOrder, SheetAxis = sheetAxis };
        var context = options.NewContext(CancellationToken.None);
        if (!tables.ContainsKey(MatrixKind.H))
            throw new InputException("A model needs its Hamiltonian, H.");
        if (spinDegeneracy != 1 && tables.ContainsKey(MatrixKind.S))
            throw new InputException("A model with a spin matrix holds both spins, so its spin degeneracy must be 1.");

        var data = ModelData.FromTables(lattice, centres, tables.ToDictionary(pair => pair.Key, Copy)) with
        {
            SpinDegeneracy = spinDegeneracy,
            Source = new NoFurtherMatrices("Give that matrix when you build the model.", DeclaredSpin.Advice),
        };
        List<string> notes = [];
        Hermiticity.ImposeOnHamiltonian(data, "H", notes);
        foreach (var (kind, matrix) in data.Matrices.Where(pair => pair.Key.IsHermitian && pair.Key != MatrixKind.H))
            if (Hermiticity.Impose(matrix, data.RVectors) is var worst && worst.Size > 0.5 * worst.LargestElement)
                context.Warnings.Add(
                    $"{(kind == MatrixKind.A ? positionName : kind.Name)} is far from Hermitian at R = "
                    + $"{worst.R.Text}, and its Hermitian part is used. Give it at both R and −R.");
        if (positionName is not null)
            MeasureFromCentres(data, context.Warnings);
        if (spinOrder is { } order)
            data = DeclaredSpin.Apply(data, order, "the model", context);
        if (sheetAxis is { } axis && !SheetRecognition.IsDecoupled(data, axis, SheetRecognition.Tiny))
            context.Warnings.Add(
                "The model has hoppings from one sheet to the next, so results depend on the k-point taken across "
                + "the sheet.");
        return new(data with
        {
            SheetAxis = sheetAxis ?? SheetRecognition.Axis(data),
            Notes = notes,
            Warnings = [.. context.Warnings],
        });
    }

    private static MatrixKind KindOf(string name) => name == Position
        ? MatrixKind.A
        : MatrixKind.All.FirstOrDefault(kind => kind.Name == name) ?? throw new InputException(
            $"There is no matrix '{name}'. The matrices are {Position}, {string.Join(", ", MatrixKind.All)}.");

    private static HoppingTable Copy(KeyValuePair<MatrixKind, HoppingTable> entry)
    {
        var (table, copy) = (entry.Value, new HoppingTable(entry.Value.NumWann, entry.Value.Components));
        foreach (var r in table.Vectors)
            for (int c = 0; c < table.Components; c++)
                table[r][c].CopyTo(copy[r][c], 0);
        return copy;
    }

    /// <summary>The centres count once, in the phases of the Fourier sum, so they leave the diagonal of r.</summary>
    private void MeasureFromCentres(ModelData data, List<string> warnings)
    {
        var (position, home) = (data.Matrices[MatrixKind.A], data.HomeIndex);
        double furthest = 0;
        for (int n = 0; n < centres.Length; n++)
            for (int c = 0; c < 3; c++)
            {
                if (positionName == Position)
                    position[home, c, n, n] -= centres[n][c];
                furthest = Math.Max(furthest, Math.Abs(position[home, c, n, n].Real));
            }
        // Centres that are all zero leave the whole position to the matrix, as in Wannier90.
        if (furthest > CentreTolerance && centres.Any(centre => centre != default))
            warnings.Add(
                Invariant($"The diagonal of {positionName} at R = 0 puts a function {furthest:G3} Å from its centre. ")
                + "The matrix r holds the centres on its diagonal, and A does not.");
    }
}
