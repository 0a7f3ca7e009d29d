namespace WannierBerri.Quantities;

/// <summary>The parts of the sums in single precision. All but the first add up single less double.</summary>
internal enum RoundingPart
{
    /// <summary>The integral itself.</summary>
    Result,

    /// <summary>The strongest hot spot of each task that stayed in single precision, with its own weight.</summary>
    Strongest,

    /// <summary>
    /// A sample of the points, weighted to stand for all. It shows errors that points have in common.
    /// </summary>
    Bias,

    /// <summary>The same sample with random signs, weighted to have the variance of all.</summary>
    Noise,
}

/// <summary>
/// The layout of sums, or of curves, in single precision: each <see cref="RoundingPart"/> in turn, and then one more
/// number. All are linear in the weights of the k-points, so they pass through ranks, checkpoints, refinement and
/// replicates as the result does.
/// </summary>
/// <param name="PartLength">The length in double precision.</param>
internal sealed record RoundingSums(int PartLength)
{
    public const int Parts = (int)RoundingPart.Noise + 1;

    /// <summary>One point in this many belongs to the sample. It is a power of two.</summary>
    public const int PointsPerSample = 128;

    /// <summary>The place of the total weight of the points that were redone in double precision.</summary>
    public static Index WeightInDouble => ^1;

    public int Length => checked(Parts * PartLength + 1);

    public Range this[RoundingPart part] => Start(part)..(Start(part) + PartLength);

    /// <summary>The layout of a workload's sums, or null in double precision.</summary>
    /// <exception cref="InputException">The precision does not suit the other options.</exception>
    public static RoundingSums? For(WorkloadOptions options, int partLength, int mostSums) => options switch
    {
        { Precision: Precision.Double } => null,
        { Precision: not Precision.Single } => throw new InputException($"There is no precision {options.Precision}."),
        { Tetrahedra: true } => throw new InputException(
            "Tetrahedra need double precision. Leave out either --tetrahedra or --precision single."),
        _ when partLength > mostSums / Parts => throw new InputException(
            $"Single precision keeps {Parts} copies of the sums, and this scan is too long for that. "
            + "Use --precision double, or fewer Fermi levels or frequencies."),
        _ => new(partLength),
    };

    public int Start(RoundingPart part) => (int)part * PartLength;
}
