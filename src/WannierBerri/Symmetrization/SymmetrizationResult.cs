using static System.FormattableString;

namespace WannierBerri;

/// <summary>A symmetrised model, with its group and how far it has changed.</summary>
public sealed class SymmetrizationResult
{
    internal SymmetrizationResult(WannierModel model, PointGroup group) => (Model, Group) = (model, group);

    /// <summary>The model. Its notes and warnings include those about the symmetrisation.</summary>
    public WannierModel Model { get; }

    /// <summary>The magnetic point group that it obeys.</summary>
    public PointGroup Group { get; }

    /// <summary>The largest shift of a frozen band, in eV, on the q-mesh and at some points off it.</summary>
    public double BandShift { get; internal init; }

    /// <summary>The same on the q-mesh alone, where it should vanish.</summary>
    public double MeshBandShift { get; internal init; }

    /// <summary>The largest shift of a centre, in Å.</summary>
    public double CentreShift { get; internal init; }

    /// <summary>The group and the shifts, in two sentences.</summary>
    public override string ToString() =>
        Invariant($"Symmetrised with the group of order {Group.Order}: {Group}. The bands moved by up to ")
        + Invariant($"{BandShift:g2} eV ({MeshBandShift:g2} eV on the q-mesh), and the centres by {CentreShift:g2} Å.");
}
