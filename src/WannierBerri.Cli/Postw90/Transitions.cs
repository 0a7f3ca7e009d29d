namespace WannierBerri.Cli.Postw90;

/// <summary>
/// The keywords kubo_*, which say which transitions count in a spectrum and how wide their lines are.
/// </summary>
internal sealed class Transitions(Settings settings, MeshSize? mesh)
{
    private readonly double spacing = mesh is { } size ? Smearing.SpacingOf(size, settings.Lattice) : 0;

    public Smearing Smearing { get; } = Smearing.Read(settings, "kubo");

    /// <summary>No band above this energy takes part, in eV.</summary>
    public double HighestEnergy { get; } = settings.Win.Real("kubo_eigval_max") ?? settings.DefaultTop;

    /// <summary>Asks for the velocities if the widths need them. The result is for <see cref="Width"/>.</summary>
    public int Velocities(PointRequest request) => Smearing.IsAdaptive ? request.Vector(BandQuantity.Velocity) : -1;

    /// <summary>The width of the transition between two bands, in eV.</summary>
    public double Width(PointRow row, int velocity, int n, int l) =>
        Smearing.Width(velocity < 0 ? 0 : spacing * (row.Vector(velocity, l) - row.Vector(velocity, n)).Length);

    /// <summary>The principal value of 1/x, broadened to x/(x² + η²).</summary>
    public static double PrincipalValue(double x, double η) => x / (x * x + η * η);
}
