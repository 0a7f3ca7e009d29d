using WannierBerri.SymmetryAnalysis;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>
/// Measures how far symmetrising has moved the bands. Any set of matrices D gives a symmetric model, so the symmetry of
/// the result proves nothing. But the bands on the q-mesh are symmetric already, and only the right D leaves them
/// alone. The mean at one q-point takes in its whole orbit, so one point of each orbit checks the whole mesh.
/// </summary>
internal static class BandCheck
{
    /// <summary>The largest shifts in eV, throughout the Brillouin zone and on the q-mesh.</summary>
    /// <exception cref="InputException">The bands on the q-mesh have moved.</exception>
    public static (double Anywhere, double OnMesh) Run(
        WannierModel before, WannierModel after, PointGroup group, CrystalInput input, double tolerance,
        List<string> warnings, CancellationToken cancellation)
    {
        var cpu = new CpuEvaluation(before.Data.Options, cancellation);
        var actions = group.On(before.Lattice).Distinct().ToList();
        var mesh = input.Mesh ?? new(new(1, 1, 1));

        // If the mesh is unknown, or holds no whole orbit, Γ stands in for it.
        ReducedVector[] orbits = input.Mesh?.OnePointOfEachOrbit(actions) ?? [];
        bool isChecked = orbits.Length > 0;
        ReducedVector[] points = [.. orbits, .. AbInitioMesh.Scattered(24), default];
        double[][] old = cpu.Energies(before, points), moved = cpu.Energies(after, points);

        // If no band lies in the frozen window, all bands are compared.
        if (!old.Any(energies => energies.Any(mesh.IsFrozen)))
            mesh = new(mesh.Size, mesh.Origin);
        Shift[] shifts = [.. points.Select((q, i) => LargestShift(q, old[i], moved[i], mesh))];
        Shift[] onMesh = isChecked ? shifts[..orbits.Length] : shifts[^1..];
        var worst = onMesh.MaxBy(shift => shift.Size);

        // Bands that are not symmetric to begin with may move by about as much as they break the group.
        double asymmetry = worst.Size < 1e-4 ? 0
            : (isChecked ? mesh : mesh with { Size = new(6, 6, 6), Origin = default })
                .Changes(before, actions, cpu, worst.Q).Values.Max();
        double limit = tolerance + 1.5 * asymmetry;
        if (worst.Size > limit)
            throw new InputException(
                Invariant($"Symmetrising would move the bands {(isChecked ? "on the q-mesh" : "at Γ")} by ")
                + Invariant($"{worst.Size:g3} eV, where they should stay within {limit:g2} eV. ")
                + Cause(onMesh, worst, mesh, input)
                + " --symmetrize-tolerance (Tolerance in the library) accepts a larger shift. To keep these functions, "
                + "leave out --symmetrize and give the generators with --symmetry, which symmetrises the results.");
        if (!isChecked)
            warnings.Add(
                (input.Mesh is null
                    ? $"{input.Path} has no mp_grid"
                    : "The q-mesh does not have the crystal's symmetry")
                + ", so the symmetrised bands were checked only at Γ. Compare them with the original ones.");
        else if (worst.Size > tolerance)
            warnings.Add(
                Invariant($"Even on the q-mesh the bands break the group by {asymmetry:g2} eV, and they have moved by ")
                + Invariant($"{worst.Size:g2} eV. That is right for random errors, and wrong if the electrons have ")
                + "less symmetry than the atoms, or if the functions are not the declared orbitals. Compare the bands "
                + "with those of the DFT run.");
        return (shifts.Max(shift => shift.Size), worst.Size);
    }

    /// <summary>Only bands that were frozen count. Others may move, and even enter the window at its edge.</summary>
    private static Shift LargestShift(ReducedVector q, double[] old, double[] moved, AbInitioMesh mesh) =>
        old.Zip(moved, (from, to) => new Shift(q, from, mesh.IsFrozen(from) ? Math.Abs(to - from) : 0))
            .MaxBy(shift => shift.Size);

    /// <summary>
    /// Wrong orbitals move the bands at nearly every q-point. A frozen state that has no overlap with the projections
    /// moves them only where symmetry makes that overlap vanish, since Wannier90's gauge is arbitrary there.
    /// </summary>
    private static string Cause(Shift[] onMesh, Shift worst, AbInitioMesh mesh, CrystalInput input)
    {
        int large = onMesh.Count(shift => shift.Size > worst.Size / 30);
        if (double.IsInfinity(mesh.Window.Most) || 4 * large > onMesh.Length)
            return $"So the Wannier functions are not the orbitals that {input.Path} declares. Check that its atoms "
                + $"and projections are those of the run.{input.IterationAdvice}";
        var q = worst.Q;
        return Invariant($"They move much at only {large} of {onMesh.Length} inequivalent q-points, and most at ")
            + Invariant($"q = ({q.X1:0.###}, {q.X2:0.###}, {q.X3:0.###}), in the band at {worst.Energy:0.00} eV. ")
            + "There, the frozen window probably holds a state that the projections cannot describe. Lower "
            + $"dis_froz_max in {input.Path} and run wannier90.x again, or add orbitals.";
    }

    /// <summary>The band that moves most at a q-point: its energy before, and how far it moves, in eV.</summary>
    private readonly record struct Shift(ReducedVector Q, double Energy, double Size);
}
