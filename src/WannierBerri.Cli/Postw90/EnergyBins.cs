namespace WannierBerri.Cli.Postw90;

/// <summary>
/// A density over equally spaced energies, as postw90.x collects it. A band whose width is below two steps goes wholly
/// to the nearest energy.
/// </summary>
/// <param name="Energies">The energies.</param>
/// <param name="Smearing">The shape and the widths.</param>
internal sealed record EnergyBins(EnergyRange Energies, Smearing Smearing)
{
    /// <summary>postw90.x cuts off every shape at so many widths.</summary>
    private const double CutOff = 10;

    /// <summary>
    /// Whether the engine's dos gives the same numbers. It never cuts a shape off at ten widths, and it puts a narrow
    /// band into the nearest bin only if the widths are adaptive.
    /// </summary>
    public bool SuitsEngine => Smearing.Reach <= CutOff && (Smearing.IsAdaptive || IsWide(Smearing.Fixed.Width));

    /// <summary>Fills in the total weight of a band, and if there is room its parts of spin up and down.</summary>
    public static void SplitBySpin(double weight, double spin, int electronsPerState, Span<double> parts)
    {
        parts[0] = electronsPerState * weight;
        if (parts.Length > 1)
            (parts[1], parts[2]) = (weight * (1 + spin) / 2, weight * (1 - spin) / 2);
    }

    /// <summary>Adds the values of one band to sums of the form [energy][value].</summary>
    public void Add(double energy, double levelSpacing, ReadOnlySpan<double> values, Span<double> sums)
    {
        double width = Smearing.Width(levelSpacing);
        bool isWide = IsWide(width);
        double reach = isWide ? Math.Min(Smearing.Reach, CutOff) * width : 0;
        int last = Math.Min(Nearest(energy + reach), Energies.Count - 1);
        for (int i = Math.Max(Nearest(energy - reach), 0); i <= last; i++)
        {
            double delta = isWide ? Smearing.Delta(Energies[i] - energy, width) : 1 / Energies.Spacing;
            for (int c = 0; c < values.Length; c++)
                sums[i * values.Length + c] += delta * values[c];
        }
    }

    private bool IsWide(double width) => width / Energies.Spacing >= 2;

    private int Nearest(double energy) =>
        (int)Math.Round((energy - Energies.Min) / Energies.Spacing, MidpointRounding.AwayFromZero);
}
