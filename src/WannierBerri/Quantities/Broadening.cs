using System.Globalization;
using WannierBerri.Kernels;
using static System.FormattableString;

namespace WannierBerri;

/// <summary>
/// A function of finite width that replaces a δ-function: δ(Δ − ħω) in spectra, for a transition of energy Δ, or
/// δ(μ − E) as a smearing of the Fermi level. The static spin Hall conductivity takes only its width.
/// </summary>
public sealed record Broadening
{
    private const int HighestOrder = 10;
    private const double UsualFactor = 1.4142135623730951;

    private Broadening(DeltaKind kind, double width, int order = 0)
    {
        if (!(width is >= 0 and <= 1e3))
            throw new InputException(
                Invariant($"The broadening {width} eV cannot be used: give a width from 0 to 1000 eV."));
        if (order is < 0 or > HighestOrder)
            throw new InputException(
                Invariant($"The Methfessel-Paxton order {order} cannot be used: give from 0 to {HighestOrder}."));
        (Shape, Width) = (new() { Kind = kind, Order = order }, width);
    }

    /// <summary>Whether the shape is a Gaussian.</summary>
    public bool IsGaussian => Shape is { Kind: DeltaKind.MethfesselPaxton, Order: 0 };

    /// <summary>η, in eV. If the width is adaptive, this is its limit.</summary>
    public double Width { get; }

    /// <summary>The factor of <see cref="Adaptive"/>, or null if the width is fixed.</summary>
    public double? AdaptiveFactor { get; private init; }

    internal DeltaShape Shape { get; }

    internal bool IsLorentzian => Shape.Kind == DeltaKind.Lorentzian;

    internal bool IsAdaptive => AdaptiveFactor is not null;

    /// <summary>Whether δ is negative somewhere, so that an occupation can exceed 1.</summary>
    internal bool Overshoots => Shape.Kind == DeltaKind.Cold || Shape.Order > 0;

    /// <summary>How many times more nodes than a Gaussian the shape needs, since higher orders oscillate.</summary>
    internal double Resolution => Shape.Kind == DeltaKind.Cold ? 1.3 : Math.Sqrt(1 + Shape.Order);

    /// <summary>The text that <see cref="Parse"/> reads. Checkpoints store it, so it never changes.</summary>
    internal string Text => Shape.Kind switch
    {
        DeltaKind.Lorentzian => "lorentzian",
        DeltaKind.Cold => "cold",
        DeltaKind.FermiDirac => "fermi-dirac",
        _ => IsGaussian ? "gaussian" : Invariant($"mp{Shape.Order}"),
    } + Invariant($":{Width}") + AdaptiveFactor switch
    {
        null => "",
        UsualFactor => ":adaptive",
        var factor => Invariant($":adaptive={factor}"),
    };

    /// <summary>δ(x) = exp(−x²/η²) / (η√π), with the width η in eV.</summary>
    public static Broadening Gaussian(double width) => new(DeltaKind.MethfesselPaxton, width);

    /// <summary>δ(x) = η / π(x² + η²), with the width η in eV.</summary>
    public static Broadening Lorentzian(double width) => new(DeltaKind.Lorentzian, width);

    /// <summary>The function of Methfessel and Paxton, of an order from 0 to 10, with the width η in eV.</summary>
    public static Broadening MethfesselPaxton(double width, int order = 1) =>
        new(DeltaKind.MethfesselPaxton, width, order);

    /// <summary>The cold smearing of Marzari and Vanderbilt, with the width η in eV.</summary>
    public static Broadening Cold(double width) => new(DeltaKind.Cold, width);

    /// <summary>−∂f/∂x of the Fermi function, with η = k_B T in eV.</summary>
    public static Broadening FermiDirac(double width) => new(DeltaKind.FermiDirac, width);

    /// <summary>
    /// This shape with a width for each band or transition: the factor times the slope of its energy times the spacing
    /// of the mesh, but at most <see cref="Width"/>.
    /// </summary>
    /// <param name="factor">By default √2, as in postw90.x.</param>
    public Broadening Adaptive(double factor = UsualFactor) =>
        !(factor is >= 1e-3 and <= 1e3)
            ? throw new InputException(
                Invariant($"The factor {factor} of an adaptive width cannot be used: give from 0.001 to 1000."))
            : Width >= 1e-6 ? this with { AdaptiveFactor = factor }
            : throw new InputException("An adaptive width needs a limit of at least 1e-6 eV. A usual one is 1 eV.");

    /// <summary>δ(x) in 1/eV, for an x and a width in eV that the caller chooses.</summary>
    internal double Delta(double x, double width) => Shape.Delta(x / width) / width;

    /// <summary>Reads SHAPE:WIDTH, which :adaptive or :adaptive=FACTOR may follow.</summary>
    /// <exception cref="FormatException">The message says what was expected.</exception>
    internal static Broadening Parse(string text)
    {
        static FormatException Expected() => new(
            "gaussian:WIDTH or lorentzian:WIDTH, in eV, such as gaussian:0.1. Other shapes are mp1 to mp10, cold and "
            + "fermi-dirac, and :adaptive or :adaptive=FACTOR may follow");
        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
                ? x
                : throw Expected();
        string[] words = text.ToUpperInvariant().Split(':', StringSplitOptions.TrimEntries);
        double width = words.Length is 2 or 3 ? Number(words[1]) : throw Expected();
        var shape = words[0] switch
        {
            "GAUSSIAN" => Gaussian(width),
            "LORENTZIAN" => Lorentzian(width),
            "COLD" => Cold(width),
            "FERMI-DIRAC" => FermiDirac(width),
            "MP" => MethfesselPaxton(width),
            ['M', 'P', .. var digits] when int.TryParse(digits, CultureInfo.InvariantCulture, out int order) =>
                MethfesselPaxton(width, order),
            _ => throw Expected(),
        };
        return words.ElementAtOrDefault(2)?.Split('=') switch
        {
            null => shape,
            ["ADAPTIVE"] => shape.Adaptive(),
            ["ADAPTIVE", var factor] => shape.Adaptive(Number(factor)),
            _ => throw Expected(),
        };
    }
}
