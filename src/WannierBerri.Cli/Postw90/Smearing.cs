using System.Globalization;

namespace WannierBerri.Cli.Postw90;

/// <summary>The smearing of one module, from its own keywords or else from those of all modules.</summary>
/// <param name="Fixed">The shape, with the fixed width or the largest adaptive one.</param>
/// <param name="Factor">The factor of adaptive widths, or null for a fixed width.</param>
/// <param name="Reach">The multiple of the width beyond which the shape is below 1e-10 of its peak.</param>
internal sealed record Smearing(Broadening Fixed, double? Factor, double Reach)
{
    /// <summary>The same smearing, as the engine takes it.</summary>
    public Broadening Broadening => Factor is { } factor ? Fixed.Adaptive(factor) : Fixed;

    public bool IsAdaptive => Factor is not null;

    public static Smearing Read(Settings settings, string prefix, bool mayAdapt = true)
    {
        string Keyword(string name) => settings.Win.Value($"{prefix}_{name}") is null ? name : $"{prefix}_{name}";
        bool adapts = mayAdapt && settings.Win.Logical(Keyword("adpt_smr")) != false;
        double width = adapts
            ? settings.Positive(Keyword("adpt_smr_max")) ?? 1
            : settings.NotNegative(Keyword("smr_fixed_en_width")) ?? 0;
        double? factor = adapts ? settings.Positive(Keyword("adpt_smr_fac")) ?? Math.Sqrt(2) : null;

        string type = settings.Word(Keyword("smr_type")) ?? "gauss";
        bool Names(string shape) => type.Contains(shape, StringComparison.Ordinal);
        var shape = Names("m-v") || Names("cold") ? Broadening.Cold(width)
            : Names("f-d") ? Broadening.FermiDirac(width)
            : Names("m-p") && OrderIn(type) is int order and >= 0 and <= 10
                ? order == 0 ? Broadening.Gaussian(width) : Broadening.MethfesselPaxton(width, order)
            : Names("gauss") ? Broadening.Gaussian(width)
            : throw settings.Fault(Keyword("smr_type"), "must be gauss, m-p, m-p0 to m-p10, m-v, cold or f-d");
        return new(shape, factor, Names("f-d") ? 25 : Names("gauss") ? 5 : 7);
    }

    /// <summary>
    /// The longest step of a mesh in 1/Å, which adaptive widths are proportional to. As in postw90.x, the step across a
    /// sheet counts too.
    /// </summary>
    public static double SpacingOf(MeshSize mesh, Lattice lattice) =>
        Enumerable.Range(0, 3).Max(axis => mesh.Step(lattice, axis));

    /// <summary>
    /// The width in eV for an energy that changes by so much from one k-point to the next. Yates, Wang, Vanderbilt and
    /// Souza, Phys. Rev. B 75, 195121 (2007).
    /// </summary>
    public double Width(double levelSpacing) =>
        Factor is { } factor ? Math.Clamp(factor * levelSpacing, 1e-12, Math.Max(Fixed.Width, 1e-12)) : Fixed.Width;

    /// <summary>δ(x) in 1/eV, for an x and a width in eV.</summary>
    public double Delta(double x, double width) => Fixed.Delta(x, width);

    /// <summary>Refuses a fixed width of zero, for a task that has no histogram to fall back on.</summary>
    public void RequireWidth(Settings settings, string prefix)
    {
        if (Fixed.Width == 0)
            throw settings.Fault($"{prefix}_smr_fixed_en_width", "must be above zero, since the smearing is fixed");
    }

    private static int? OrderIn(string type) => type.Split("m-p")[1].Trim() switch
    {
        "" => 1,
        var digits => int.TryParse(digits, CultureInfo.InvariantCulture, out int order) ? order : null,
    };
}
