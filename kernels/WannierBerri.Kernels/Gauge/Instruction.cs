namespace WannierBerri.Kernels;

/// <summary>One step in evaluating the formulas at one k. The host compiles the formulas to a list of these.</summary>
/// <remarks>No step reads what another thread writes in the same step.</remarks>
internal struct Instruction
{
    /// <summary>The gap in eV below which the spin current takes two bands as degenerate, as postw90.x does.</summary>
    public const double DegenerateGap = 1e-7;

    public Operation Operation;

    public Traits Traits;

    /// <summary>
    /// The small fields, as <see cref="Encode"/> packs them. They share one integer, because every thread of a GPU
    /// reads every instruction. The element factor has a whole byte: Oclgrind 21.10 misreads a switch on fewer bits.
    /// </summary>
    public int Code;

    /// <summary>The offsets of the result and of the two operands in the store of the k-point.</summary>
    public int Target, Left, Right;

    /// <summary>The complex factor of the step.</summary>
    public double Re, Im;

    /// <summary>The complex energy z = Shift + iη of an element factor that has one, in eV. Width is η.</summary>
    public double Shift, Width;

    public readonly ElementFactor ElementFactor => (ElementFactor)(Code & 255);

    public readonly Shape Shape => (Shape)((Code >> 8) & 3);

    public readonly BandRanges Rows => (BandRanges)((Code >> 12) & 7);

    public readonly BandRanges Columns => (BandRanges)((Code >> 15) & 7);

    /// <summary>The bands that a product sums over.</summary>
    public readonly BandRanges Depth => (BandRanges)((Code >> 18) & 7);

    public readonly bool Has(Traits trait) => (Traits & trait) != 0;

    public static int Encode(
        ElementFactor elementFactor, Shape shape, BandRanges rows, BandRanges columns, BandRanges depth) =>
        (int)elementFactor | (int)shape << 8 | (int)rows << 12 | (int)columns << 15 | (int)depth << 18;
}

/// <summary>What an instruction does. Below, n and l are bands, and N is a number of occupied bands.</summary>
internal enum Operation
{
    /// <summary>Copies Right values of the channels, from the offset Left onwards, into the scratch matrix.</summary>
    Fetch,

    /// <summary>Makes the matrix X from the fetched channels. The factor is the sign of a second channel.</summary>
    Unpack,

    /// <summary>The first product of U† X U, into the scratch matrix.</summary>
    BeginRotation,

    /// <summary>The second product of U† X U, into Target.</summary>
    EndRotation,

    /// <summary>Target = Left† Right.</summary>
    Multiply,

    /// <summary>Target_nl = factor × element factor_nl × Left_nl.</summary>
    Scale,

    /// <summary>Target = 1.</summary>
    Identity,

    /// <summary>pair_nl = Re(factor × Left_nl × Right_nl*) for n &lt; l, in the scratch matrix.</summary>
    Pair,

    /// <summary>pair_nN ← Re(factor × Left_nn) + Σ_(l ≥ N) pair_nl.</summary>
    SumOverEmpty,

    /// <summary>Target_N = Σ_(n &lt; N) pair_nN, which is the trace with N bands occupied.</summary>
    SumOverOccupied,

    /// <summary>Target_n = Re(factor × Left_nn).</summary>
    KeepDiagonal,

    /// <summary>Target_nl = pair_nl.</summary>
    KeepPairs,
}

/// <summary>A factor for the element n, l of a matrix, where Δ = E_l − E_n.</summary>
internal enum ElementFactor
{
    One,

    /// <summary>E_n.</summary>
    RowEnergy,

    /// <summary>E_l.</summary>
    ColumnEnergy,

    /// <summary>The mean of the energies of the two bands' multiplets.</summary>
    MultipletEnergy,

    /// <summary>1 within a multiplet, and 0 between multiplets.</summary>
    WithinMultiplets,

    /// <summary>1/Δ between multiplets, and 0 within one.</summary>
    BetweenMultiplets,

    /// <summary>1 where |Δ| &lt; 1e-7 eV, otherwise 0. All such pairs must lie within multiplets.</summary>
    Degenerate,

    /// <summary>1/Δ where |Δ| ≥ 1e-7 eV, otherwise 0.</summary>
    NotDegenerate,

    /// <summary>Δ/(Δ² + η²) between multiplets, and 0 within one.</summary>
    Broadened,

    /// <summary>η²/(Δ² + η²) between multiplets, and 0 within one.</summary>
    Lorentzian,

    /// <summary>1/(z + Δ), the only factor that is complex.</summary>
    Resolvent,

    /// <summary>As <see cref="Broadened"/>, with η = min(Shift × |slope of Δ|, Width).</summary>
    AdaptivelyBroadened,

    /// <summary>1 if neither multiplet lies above the energy Shift, and otherwise 0.</summary>
    BelowEnergy,

    /// <summary>1 if n is not below the band with the index Shift, and otherwise 0.</summary>
    RowFromBand,

    /// <summary>1 if l is not below the band with the index Shift, and otherwise 0.</summary>
    ColumnFromBand,

    /// <summary>
    /// No factor: the step writes the mean of the diagonal over the multiplet of n to Target + 3n. It gives the slopes
    /// for adaptive widths, which lie at the start of the store.
    /// </summary>
    KeepSlope,
}

/// <summary>Which elements of a block are needed. Each shape includes those before it.</summary>
internal enum Shape
{
    Diagonal,

    /// <summary>The elements as near to the diagonal as those within the largest multiplet.</summary>
    Multiplets,
    Full,
}

/// <summary>
/// Consecutive bands, named by where they lie relative to the window. The window holds the bands that cross the range
/// of Fermi levels, or those that are tabulated.
/// </summary>
[Flags]
internal enum BandRanges
{
    None = 0,
    Below = 1,
    Window = 2,
    Above = 4,

    /// <summary>The bands that are occupied at some Fermi level.</summary>
    Occupied = Below | Window,

    /// <summary>The bands that are empty at some Fermi level.</summary>
    Empty = Window | Above,
    All = Below | Window | Above,
}

/// <summary>Switches that modify an <see cref="Operation"/>.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>The step adds to its target and does not overwrite it.</summary>
    Adds = 1,

    /// <summary>The rotated matrix is Hermitian.</summary>
    Hermitian = 2,

    /// <summary>Only the elements of Left within multiplets count.</summary>
    LeftWithinMultiplets = 4,

    /// <summary>Only the elements of Right within multiplets count.</summary>
    RightWithinMultiplets = 8,

    /// <summary>The trace has no pairs.</summary>
    NoPairs = 16,

    /// <summary>The trace has no diagonal.</summary>
    NoDiagonal = 32,
}
