namespace WannierBerri.Symmetry;

/// <summary>What tells a space-group operation from all others, up to a lattice translation.</summary>
/// <param name="LatticeImages">Its rotation, as in <see cref="SpaceOperation"/>.</param>
/// <param name="FirstAtomImage">The atom to which the first atom goes, which fixes the translation.</param>
/// <param name="TimeReversal">Whether it reverses time.</param>
internal readonly record struct OperationKey(IntegerMatrix LatticeImages, int FirstAtomImage, bool TimeReversal)
{
    public static OperationKey Identity => new(IntegerMatrix.Identity, 0, TimeReversal: false);
}

/// <summary>An element of a magnetic space group: x → W x + t, perhaps with time reversal.</summary>
/// <param name="Point">W and the time reversal.</param>
/// <param name="LatticeImages">Row i holds the reduced coordinates of W aᵢ.</param>
/// <param name="Translation">t, in fractions of the lattice vectors.</param>
/// <param name="AtomImages">The atom to which each atom goes.</param>
/// <param name="KeepsLabels">False if it exchanges atoms of one element with different labels, as Mn1 and Mn2.</param>
internal sealed record SpaceOperation(
    SymmetryOperation Point, IntegerMatrix LatticeImages, ReducedVector Translation, int[] AtomImages,
    bool KeepsLabels)
{
    public OperationKey Key => new(LatticeImages, AtomImages[0], Point.TimeReversal);

    public bool IsIdentity => Key == OperationKey.Identity;

    public string Name => LatticeImages == IntegerMatrix.Identity && AtomImages[0] != 0
        ? (Point.TimeReversal ? "TimeReversal with a translation" : "a translation")
        : Point.Name;

    public SpaceOperation TimeReversed => this with { Point = Point with { TimeReversal = !Point.TimeReversal } };

    /// <summary>The key of the operation <paramref name="first"/>, followed by this one.</summary>
    public OperationKey After(SpaceOperation first) => new(
        new(Rotate(first.LatticeImages.Row1), Rotate(first.LatticeImages.Row2), Rotate(first.LatticeImages.Row3)),
        AtomImages[first.AtomImages[0]], Point.TimeReversal ^ first.Point.TimeReversal);

    /// <summary>W R.</summary>
    public LatticeVector Rotate(LatticeVector r) =>
        LatticeImages.Row1.Times(r.N1) + LatticeImages.Row2.Times(r.N2) + LatticeImages.Row3.Times(r.N3);

    /// <summary>W x + t.</summary>
    public ReducedVector Apply(ReducedVector x)
    {
        double Along(int axis) =>
            x.X1 * LatticeImages[0, axis] + x.X2 * LatticeImages[1, axis] + x.X3 * LatticeImages[2, axis]
            + Translation[axis];
        return new(Along(0), Along(1), Along(2));
    }
}
