using System.Numerics;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>Looks for evidence that the functions of a model are not pairs of pure spin in a declared order.</summary>
internal sealed class SpinOrderCheck(ModelData model, SpinOrder order)
{
    private readonly int orbitals = model.Centres.Count / 2;

    /// <summary>What a .win says against functions of spin up and down along z, as warnings.</summary>
    public static string[] Doubts(WinFile win)
    {
        if (!win.IsSet("spinors"))
            return win.Keywords.Contains("mp_grid")
                ? [$"{win.Path} does not set spinors, which contradicts --spin-order."]
                : [];
        return OptionalInput.Read(win.Projections)?.Any(projection => projection.SpinAxis.Z < 0.999) == true
            ? [$"The projections of {win.Path} have their spins along another axis than z, and --spin-order takes "
                + "that axis for z. The spin components of the results are then not Cartesian. A .spn gives those."]
            : [];
    }

    /// <summary>The warning if the centres or the hoppings speak against the order, and otherwise null.</summary>
    public string? Warning(string path) => Contradiction() is { } fault
        ? $"{path} contradicts --spin-order {Name(order)}, so its spin may be wrong: {fault}"
        : null;

    private static string Name(SpinOrder order) => order == SpinOrder.Blocked ? "blocked" : "interleaved";

    private int Function(int orbital, int spin) => PureSpin.Function(order, orbitals, orbital, spin);

    private string? Contradiction()
    {
        var otherOrder = order == SpinOrder.Blocked ? SpinOrder.Interleaved : SpinOrder.Blocked;
        var other = new SpinOrderCheck(model, otherOrder);
        string instead = $"The order {Name(otherOrder)} fits.";
        const string Mixed = "Its functions do not seem to be pairs of pure spin.";

        var (apart, otherApart) = (LargestDistance(), other.LargestDistance());
        if (apart > 1 || (apart > 0.3 && otherApart < apart / 5))
            return Invariant($"the two spins of an orbital lie {apart:G3} Å apart. ")
                + (otherApart < apart / 5 ? instead : Mixed);

        var (shares, otherShares) = (Shares(), other.Shares());
        string flips = Invariant($"{100 * shares.Flipping:0}% of the squared hoppings flip the spin. ");
        if (shares.Flipping > 0.05 && otherShares.Flipping < shares.Flipping / 4
            && otherShares.Dependent < shares.Dependent)
            return flips + instead;

        // A model of a few orbitals may well be made of spin-orbit terms alone, but a material is not.
        return orbitals > 4 && shares.Flipping > 0.25 && apart > 1e-3 ? flips + Mixed : null;
    }

    /// <summary>The largest distance between the centres of the two spins of an orbital, in Å.</summary>
    private double LargestDistance() => Enumerable.Range(0, orbitals)
        .Max(i => (model.Centres[Function(i, 0)] - model.Centres[Function(i, 1)]).Length);

    /// <summary>
    /// The fractions of Σ |H_mn(R)|² that flip the spin, and that depend on it at all. The mean energy of each orbital
    /// is left out, since its zero is arbitrary.
    /// </summary>
    private (double Flipping, double Dependent) Shares()
    {
        var h = model.Matrices[MatrixKind.H];
        double flipping = 0, splitting = 0, common = double.Epsilon;
        for (int r = 0; r < h.VectorCount; r++)
            for (int i = 0; i < orbitals; i++)
                for (int j = 0; j < orbitals; j++)
                {
                    Complex Element(int s, int t) => h[r, 0, Function(i, s), Function(j, t)];
                    flipping += Element(0, 1).SquaredMagnitude() + Element(1, 0).SquaredMagnitude();
                    splitting += (Element(0, 0) - Element(1, 1)).SquaredMagnitude() / 2;
                    if (i != j || model.RVectors[r] != default)
                        common += (Element(0, 0) + Element(1, 1)).SquaredMagnitude() / 2;
                }
        double total = flipping + splitting + common;
        return (flipping / total, (flipping + splitting) / total);
    }
}
