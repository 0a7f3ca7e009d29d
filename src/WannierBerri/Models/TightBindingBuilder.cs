using System.Numerics;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using WannierBerri.Models;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>Builds a tight-binding model from orbitals and hoppings. Terms given for the same place add up.</summary>
/// <param name="lattice">The lattice. A sheet needs a third vector too, of any length.</param>
/// <param name="spinors">
/// Give each orbital two states: orbital i becomes the functions 2i (up) and 2i + 1 (down).
/// </param>
public sealed class TightBindingBuilder(Lattice lattice, bool spinors = false)
{
    private readonly Lattice lattice = lattice ?? throw new ArgumentNullException(nameof(lattice));
    private readonly List<CartesianVector> positions = [];
    private readonly List<(int From, int To, LatticeVector Cell, SpinMatrix Amplitude)> terms = [];

    private int States => spinors ? 2 : 1;

    /// <summary>Adds an orbital, and returns its index, counted from 0.</summary>
    /// <param name="position">In fractions of the lattice vectors.</param>
    /// <param name="energy">The on-site energy in eV.</param>
    public int AddOrbital(ReducedVector position, double energy = 0)
    {
        if (!(lattice.Position(position).Length < Limits.Magnitude) || !(Math.Abs(energy) < Limits.Magnitude))
            throw new InputException("The position and the energy of an orbital must be finite.");
        if ((positions.Count + 1) * States > Limits.Functions)
            throw new InputException(Invariant($"A model can have at most {Limits.Functions} functions."));
        positions.Add(lattice.Position(position));
        AddOnSite(positions.Count - 1, new SpinMatrix(energy));
        return positions.Count - 1;
    }

    /// <summary>Adds an on-site term with real factors, such as an exchange field.</summary>
    /// <param name="orbital">The orbital's index.</param>
    /// <param name="energy">The term, in eV.</param>
    public TightBindingBuilder AddOnSite(int orbital, SpinMatrix energy)
    {
        if (Factors(energy).Any(factor => factor.Imaginary != 0))
            throw new InputException("An on-site term must be Hermitian: its four factors must be real.");
        // Each half gets its conjugate added, like any other term.
        return Add(orbital, orbital, default, new(energy.Identity / 2, energy.X / 2, energy.Y / 2, energy.Z / 2));
    }

    /// <summary>Adds ⟨from, 0|H|to, cell⟩ and its conjugate. Give each bond once.</summary>
    /// <param name="from">The orbital in the home cell.</param>
    /// <param name="to">The orbital in the other cell.</param>
    /// <param name="cell">The other cell.</param>
    /// <param name="amplitude">In eV, the same for both spins.</param>
    public TightBindingBuilder AddHopping(int from, int to, LatticeVector cell, Complex amplitude) =>
        AddHopping(from, to, cell, new SpinMatrix(amplitude));

    /// <summary>Adds ⟨from, 0|H|to, cell⟩ with a dependence on spin, and its conjugate. Give each bond once.</summary>
    /// <param name="from">The orbital in the home cell.</param>
    /// <param name="to">The orbital in the other cell.</param>
    /// <param name="cell">The other cell.</param>
    /// <param name="amplitude">In eV.</param>
    public TightBindingBuilder AddHopping(int from, int to, LatticeVector cell, SpinMatrix amplitude) =>
        from == to && cell == default
            ? throw new InputException(
                "A hopping from an orbital to itself in the same cell is an on-site term: use AddOnSite.")
            : Add(from, to, cell, amplitude);

    /// <summary>The model as it stands. Later changes to the builder do not touch it.</summary>
    /// <param name="spinDegeneracy">2 counts both spins of a model without spinors.</param>
    public WannierModel Build(int spinDegeneracy = 1)
    {
        if (positions.Count == 0)
            throw new InputException("A model needs at least one orbital: call AddOrbital.");
        new LoadOptions { SpinDegeneracy = spinDegeneracy }.Validate();
        if (spinors && spinDegeneracy != 1)
            throw new InputException(
                "A model with spinors holds both spins already, so its spin degeneracy must be 1.");
        int numWann = positions.Count * States;
        var hamiltonian = new HoppingTable(numWann, 1);
        int cells = LatticeVector.Closure(terms.Select(term => term.Cell)).Length, components = spinors ? 4 : 1;
        new MemoryBudget().Reserve(cells * components * hamiltonian.BytesPerVector, "The model");
        FillHamiltonian(hamiltonian);

        var data = ModelData.FromTables(
            lattice, [.. positions.SelectMany(tau => Enumerable.Repeat(tau, States))],
            new Dictionary<MatrixKind, HoppingTable> { [MatrixKind.H] = hamiltonian });
        var matrices = data.Matrices.ToDictionary();
        if (spinors)
            matrices[MatrixKind.S] = PureSpin.Matrix(data, SpinOrder.Interleaved);
        return new(data with
        {
            Matrices = matrices,
            SpinDegeneracy = spinDegeneracy,
            SheetAxis = SheetRecognition.Axis(data),
            Source = new NoFurtherMatrices("Build the model with spinors."),
        });
    }

    private static Complex[] Factors(SpinMatrix term) => [term.Identity, term.X, term.Y, term.Z];

    private void FillHamiltonian(HoppingTable table)
    {
        foreach (var (from, to, cell, amplitude) in terms)
            for (int s = 0; s < States; s++)
                for (int t = 0; t < States; t++)
                {
                    int m = from * States + s, n = to * States + t;
                    table[cell][0][m * table.NumWann + n] += amplitude[s, t];
                    table[cell.Opposite][0][n * table.NumWann + m] += Complex.Conjugate(amplitude[s, t]);
                }
    }

    private TightBindingBuilder Add(int from, int to, LatticeVector cell, SpinMatrix amplitude)
    {
        foreach (int orbital in (int[])[from, to])
            if (orbital < 0 || orbital >= positions.Count)
                throw new InputException(
                    Invariant($"There is no orbital {orbital}: {positions.Count} are added, counted from 0."));
        if (Factors(amplitude).Any(factor => !(factor.Magnitude < Limits.Magnitude)))
            throw new InputException("A hopping or an on-site term must be finite.");
        if (!spinors && amplitude != new SpinMatrix(amplitude.Identity))
            throw new InputException("A term that depends on spin needs a builder with spinors: true.");
        if (cell.MaxComponent > Limits.RComponent)
            throw new InputException(
                Invariant($"A hopping can reach at most {Limits.RComponent} cells along a lattice vector."));
        terms.Add((from, to, cell, amplitude));
        return this;
    }
}
