namespace WannierBerri.Kernels;

/// <summary>
/// What every k-point of a calculation shares, besides the instructions. It is passed to a GPU by value.
/// </summary>
internal struct KernelParameters
{
    /// <summary>J, the number of Wannier functions and of bands.</summary>
    public int NumWann;

    public int InstructionCount;

    /// <summary>
    /// The offset of the first trace in the store, which is the memory for the matrices and traces at one k. The traces
    /// of the Fermi sea come first, then those of single bands, and then those of transitions.
    /// </summary>
    public int Traces;

    /// <summary>The traces over the Fermi sea, of J + 1 values each.</summary>
    public int SeaTraces;

    /// <summary>The traces of single bands, of J + 1 values each.</summary>
    public int BandTraces;

    /// <summary>The traces of transitions, of J² values each.</summary>
    public int TransitionTraces;

    /// <summary>The tabulated bands. An integral has none.</summary>
    public int FirstBand, BandCount;

    /// <summary>Neighbouring bands closer than this, in eV, form a multiplet.</summary>
    public double DegeneracyThreshold;

    public LevelAxis Levels;

    public TransitionAxis Transitions;

    /// <summary>The numbers that an integral keeps for each node of <see cref="Levels"/>.</summary>
    public readonly int LevelColumns => SeaTraces + BandTraces;

    /// <summary>
    /// The numbers for each Fermi level and node of <see cref="Transitions"/>: the traces, and two plain counts.
    /// </summary>
    public readonly int TransitionColumns => TransitionTraces + 2;

    /// <summary>The offset in the store of a trace of the sea or of bands.</summary>
    public readonly int TraceAt(int column) => Traces + column * (NumWann + 1);

    public readonly int TransitionTraceAt(int column) => TraceAt(LevelColumns) + column * NumWann * NumWann;

    /// <summary>The length of the store, in values of the lane type.</summary>
    public readonly int StoreLength => TransitionTraceAt(TransitionTraces);
}
