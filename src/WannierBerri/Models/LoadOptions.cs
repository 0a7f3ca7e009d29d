using WannierBerri.Formats;

namespace WannierBerri;

/// <summary>
/// The finite differences that turn overlaps into position matrices. They agree on a fine ab initio mesh.
/// </summary>
public enum Scheme
{
    /// <summary>Positions are measured from the Wannier centres, as in WannierBerri.</summary>
    Centered,

    /// <summary>As in postw90.x with <c>transl_inv = false</c>.</summary>
    Postw90,

    /// <summary>Exactly translation invariant, as WannierBerri's <c>transl_inv_JM</c>.</summary>
    Lihm,
}

/// <summary>The order of Wannier functions that come in pairs of pure spin up and pure spin down along z.</summary>
public enum SpinOrder
{
    /// <summary>Up, down, up, down, as from Quantum ESPRESSO.</summary>
    Interleaved,

    /// <summary>Every orbital with spin up, and then the same orbitals with spin down, as from VASP 5.</summary>
    Blocked,
}

/// <summary>How <see cref="WannierModel.Load(string, LoadOptions?, CancellationToken)"/> reads a model.</summary>
public sealed record LoadOptions
{
    /// <summary>The finite differences, for a Wannier90 seed.</summary>
    public Scheme Scheme { get; init; }

    /// <summary>
    /// Give each hopping to its replicas of minimal distance. False keeps the Wigner–Seitz supercell.
    /// </summary>
    public bool Mdrs { get; init; } = true;

    /// <summary>Approximate the .uHu by a sum over the bands of the .mmn, and do not read one.</summary>
    public bool UhuFromMmn { get; init; }

    /// <summary>The lattice of an _hr.dat. By default it comes from the .win beside it.</summary>
    public Lattice? Lattice { get; init; }

    /// <summary>
    /// In place of <see cref="Lattice"/>: a .win, a POSCAR, a wt.in, or three lines of three numbers in Å. A wt.in also
    /// gives the centres, if nothing else does.
    /// </summary>
    public string? LatticeFile { get; init; }

    /// <summary>
    /// The orbitals' positions in Å, for files without a position matrix. By default, from the _centres.xyz.
    /// </summary>
    public IReadOnlyList<CartesianVector>? Centres { get; init; }

    /// <summary>In place of <see cref="Centres"/>: the same in fractions of the lattice vectors.</summary>
    public IReadOnlyList<ReducedVector>? ReducedCentres { get; init; }

    /// <summary>
    /// In place of <see cref="Centres"/>: a _centres.xyz, a POSCAR, a wt.in, WannierBerri's list, or three numbers in Å
    /// on each line.
    /// </summary>
    public string? CentresFile { get; init; }

    /// <summary>
    /// Gives a spin matrix to a model that has none, by declaring which functions are up and which down.
    /// </summary>
    public SpinOrder? SpinOrder { get; init; }

    /// <summary>
    /// Declares a sheet: the lattice vector (0, 1 or 2) that leads out of it. By default the hoppings decide.
    /// </summary>
    public int? SheetAxis { get; init; }

    /// <summary>
    /// The electrons that a band holds: 2 for a model without spinors. By default 1, or what a .wbm was saved with.
    /// </summary>
    public int? SpinDegeneracy { get; init; }

    /// <summary>
    /// The most memory that preparing the model may use, in bytes. By default, all that the process is allowed.
    /// </summary>
    public long? MemoryBytes { get; init; }

    /// <summary>
    /// The most threads that preparing the model may use. By default, all that the process is allowed.
    /// </summary>
    public int? Threads { get; init; }

    internal bool GivesLattice => Lattice is not null || LatticeFile is not null;

    internal bool GivesCentres => Centres is not null || ReducedCentres is not null || CentresFile is not null;

    internal ReadContext NewContext(CancellationToken cancellation)
    {
        Validate();
        return new(MemoryBytes, Threads, cancellation);
    }

    internal void Validate()
    {
        if (!Enum.IsDefined(Scheme))
            throw new InputException("The scheme must be centered, postw90 or lihm.");
        if (SheetAxis is < 0 or > 2)
            throw new InputException(
                "The axis across a sheet must be 0, 1 or 2, for the first, second or third lattice vector.");
        if (SpinDegeneracy is < 1 or > 2)
            throw new InputException("The spin degeneracy must be 1, or 2 for a model without spinors.");
        if (MemoryBytes <= 0 || Threads <= 0)
            throw new InputException("The memory limit and the number of threads must be above zero.");
        if (Centres?.Any(centre => !(centre.Length < Limits.Magnitude)) == true)
            throw new InputException("The centres must be finite positions in Å.");
        if (ReducedCentres?.Any(x => !(Math.Abs(x.X1) + Math.Abs(x.X2) + Math.Abs(x.X3) < Limits.RComponent)) == true)
            throw new InputException($"The reduced centres must lie within {Limits.RComponent} cells of the origin.");
        if (new object?[] { Centres, ReducedCentres, CentresFile }.Count(given => given is not null) > 1)
            throw new InputException("The centres are given twice. Keep either --centres or --reduced-centres.");
        if (Lattice is not null && LatticeFile is not null)
            throw new InputException("The lattice is given twice, as vectors and as a file. Keep one of the two.");
        if (SpinOrder is { } order && !Enum.IsDefined(order))
            throw new InputException("The spin order must be interleaved or blocked.");
    }
}
