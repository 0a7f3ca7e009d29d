using System.Numerics;
using WannierBerri.Algebra;

namespace WannierBerri.Formulas;

/// <summary>One part of a component of an integral: a factor times the mean of a trace over the zone.</summary>
/// <param name="Weighting">How the bands or transitions count.</param>
/// <param name="Factor">Converts from eV and Å to the unit of the quantity.</param>
/// <param name="Trace">The trace, or null for a plain count of transitions.</param>
internal sealed record Term(BandWeighting Weighting, double Factor, Trace? Trace)
{
    /// <summary>Whether the trace is taken for each multiplet near the Fermi level.</summary>
    public bool IsOfSurface => Weighting is FermiWeighting { Derivative: > 0 };

    /// <summary>Whether the term depends on the photon energy, as a sum over transitions does.</summary>
    public bool IsSpectral => Weighting is SpectralWeighting;

    /// <summary>The weighting in the scan over Fermi levels, or null for a term in the table of transitions.</summary>
    public FermiWeighting? LevelWeighting => (Weighting as PhotonWeighting)?.Bands ?? Weighting as FermiWeighting;

    /// <summary>How the occupations weight a term in the table of transitions.</summary>
    public Occupancy Occupancy => (Weighting as ResponseWeighting)?.Occupancy ?? Occupancy.Difference;

    /// <summary>Whether it is a part of a spectrum with ∂f/∂E, which is left out at zero temperature.</summary>
    public bool IsOfCarriers =>
        Occupancy != Occupancy.Difference || Weighting is PhotonWeighting { Bands.Derivative: > 0 };

    /// <summary>The trace for each frequency, if it depends on that. <see cref="Trace"/> is then one of them.</summary>
    public ITraceOfFrequency? Traces { get; private init; }

    /// <summary>A term whose trace must be computed anew for each frequency.</summary>
    public static Term AtEachFrequency(PhotonWeighting weighting, double factor, ITraceOfFrequency traces) =>
        new(weighting, factor, traces.At(new(1, 1))) { Traces = traces };

    /// <summary>This term times the Fermi level, before the temperature smears it.</summary>
    public Term TimesMu => this with { Weighting = (FermiWeighting)Weighting with { TimesFermiLevel = true } };

    /// <summary>⟨trace⟩ over the occupied bands.</summary>
    public static Term FermiSea(double factor, Trace trace) => new(FermiWeighting.Sea, factor, trace);

    /// <summary>
    /// ⟨Σ_G δ(E_G − μ) Re tr(v_a X)⟩ over the multiplets G. By parts, it equals ⟨∂_a tr X⟩ over the occupied bands.
    /// </summary>
    public static Term FermiSurface(double factor, int a, BandMatrix x) =>
        new(FermiWeighting.Surface, factor, Trace.Of(BandMatrix.V(a).WithinMultiplets * x));
}

/// <summary>A trace that depends on the frequency. Objects that compare as equal are evaluated only once.</summary>
internal interface ITraceOfFrequency
{
    /// <summary>The trace at z = ħω + iη, in eV.</summary>
    Trace At(Complex z);
}
