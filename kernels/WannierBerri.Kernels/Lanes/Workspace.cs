using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>The sizes of what one thread group keeps, counted in values of the lane type.</summary>
internal static class Workspace
{
    /// <summary>The J² real numbers of a Hermitian matrix, rounded up to whole registers of any width.</summary>
    [MethodImpl(Compile.Inline)]
    public static int ChannelLength(int numWann) => (numWann * numWann + 7) & ~7;

    /// <summary>The length of a <see cref="Workspace{T, TMemory}"/>.</summary>
    public static int Length(int numWann) => ScratchStart(numWann) + 2 * ChannelLength(numWann);

    /// <summary>The offset of U. That of every matrix is even, so that a GPU loads a complex number at once.</summary>
    [MethodImpl(Compile.Inline)]
    public static int MatricesStart(int numWann) => (numWann + 3) & ~3;

    [MethodImpl(Compile.Inline)]
    public static int ScratchStart(int numWann) =>
        MatricesStart(numWann) + 4 * numWann * numWann + ((10 * numWann + 5) & ~3);
}

/// <summary>The memory that every stage at one k works in.</summary>
/// <remarks>
/// It holds the energies, U, X, some slots of J real numbers each, and the scratch matrix, in that order. A complex
/// vector takes two slots. Views whose lifetimes do not overlap share a slot:
/// <code>
/// slots  view               written by          last read by
/// 0      Diagonal           Householder.Reduce  Sort
/// 0      MultipletStarts    Bands.Find          the scan or the table
/// 1      Subdiagonal        Householder.Reduce  TridiagonalQl
/// 1      MultipletEnergies  Bands.Find          the scan
/// 2-3    Taus               Householder.Reduce  Householder.BackTransform
/// 4-5    HouseholderV       Householder.Reduce  Householder.Reduce
/// 4      SortedIndices      FindSortedIndices   Sort
/// 6-7    HouseholderP       Householder.Reduce  Householder.Reduce
/// 8-9    HouseholderW       Householder.Reduce  Householder.Reduce
/// 10     QlPasses           a GPU's QL sweeps   the kernel that applies them (this slot is only two values long)
/// </code>
/// </remarks>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Workspace<T, TMemory>(TMemory memory, int numWann)
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    private readonly TMemory memory = memory;

    /// <summary>J, the number of Wannier functions.</summary>
    public readonly int NumWann = numWann;

    /// <summary>The eigenvalues in rising order, in eV.</summary>
    public TMemory Energies { [MethodImpl(Compile.Inline)] get => memory; }

    /// <summary>The eigenvectors, as columns. Until they are sorted, the QL sweeps log their rotations here.</summary>
    public Matrix<T, TMemory> U { [MethodImpl(Compile.Inline)] get => new(Matrices, NumWann); }

    /// <summary>The matrix that is being diagonalised or rotated.</summary>
    public Matrix<T, TMemory> X
    {
        [MethodImpl(Compile.Inline)]
        get => new(Matrices.From(2 * NumWann * NumWann), NumWann);
    }

    /// <summary>Space for one complex matrix or two channels, which any stage may overwrite.</summary>
    public TMemory Scratch
    {
        [MethodImpl(Compile.Inline)]
        get => memory.From(Workspace.ScratchStart(NumWann));
    }

    /// <summary>The diagonal of the tridiagonal matrix, which the QL sweeps turn into its eigenvalues.</summary>
    public TMemory Diagonal { [MethodImpl(Compile.Inline)] get => Slot(0); }

    /// <summary>The subdiagonal of the tridiagonal matrix.</summary>
    public TMemory Subdiagonal { [MethodImpl(Compile.Inline)] get => Slot(1); }

    /// <summary>The factor τ of each Householder reflector.</summary>
    public Vector<T, TMemory> Taus { [MethodImpl(Compile.Inline)] get => new(Slot(2)); }

    /// <summary>The vector v of the current reflector.</summary>
    public Vector<T, TMemory> HouseholderV { [MethodImpl(Compile.Inline)] get => new(Slot(4)); }

    /// <summary>p = τ X v, for the current reflector.</summary>
    public Vector<T, TMemory> HouseholderP { [MethodImpl(Compile.Inline)] get => new(Slot(6)); }

    /// <summary>w = ½ τ (p†v) v − p, for the current reflector.</summary>
    public Vector<T, TMemory> HouseholderW { [MethodImpl(Compile.Inline)] get => new(Slot(8)); }

    /// <summary>On a GPU, the number of passes in the log of the QL sweeps. A pass is two sweeps.</summary>
    public TMemory QlPasses { [MethodImpl(Compile.Inline)] get => Slot(10); }

    /// <summary>For each eigenvalue, its index in rising order.</summary>
    public TMemory SortedIndices { [MethodImpl(Compile.Inline)] get => Slot(4); }

    /// <summary>For each band, the first band of its multiplet.</summary>
    public TMemory MultipletStarts { [MethodImpl(Compile.Inline)] get => Slot(0); }

    /// <summary>For each band, the mean energy of its multiplet, in eV.</summary>
    public TMemory MultipletEnergies { [MethodImpl(Compile.Inline)] get => Slot(1); }

    private TMemory Matrices { [MethodImpl(Compile.Inline)] get => memory.From(Workspace.MatricesStart(NumWann)); }

    [MethodImpl(Compile.Inline)]
    private TMemory Slot(int number) => Matrices.From(number * NumWann + 4 * NumWann * NumWann);
}
