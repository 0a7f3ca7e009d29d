using WannierBerri.SymmetryAnalysis;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>
/// Measures how far symmetrising has moved the bands. Any set of matrices D gives a symmetric model, so the symmetry of
/// the result proves nothing. But the bands on the q-mesh are symmetric already, and only the right D leaves them
/// alone.
/// </summary>
internal static class BandCheck
{
    /// <summary>The largest shifts in eV, throughout the Brillouin zone and on the q-mesh.</summary>
    /// <exception cref="InputException">The bands on the q-mesh have moved.</exception>
    public static (double Anywhere, double OnMesh) Run(
        WannierModel before, WannierModel after, PointGroup group, CrystalInput input, double tolerance,
        List<string> warnings, CancellationToken cancellation)
    {
        var cpu = new CpuEvaluation(before.Data.Options.Compute, cancellation);
        var actions = group.On(before.Lattice).Distinct().ToList();
        var mesh = input.Mesh ?? new(new(1, 1, 1));

        // A point counts only if the mesh holds all its images.
        ReducedVector[] onMesh = [.. mesh.Sample().Where(q => actions.TrueForAll(action => mesh.Contains(action * q)))];
        ReducedVector[] points = [.. onMesh, .. AbInitioMesh.Scattered(24), default];
        double[][] old = cpu.Energies(before, points);
        // If no band lies in the frozen window, all bands are compared.
        if (!old.Any(energies => energies.Any(mesh.IsFrozen)))
            mesh = new(mesh.Size, mesh.Origin);
        double[] shifts = [.. old.Zip(cpu.Energies(after, points), mesh.Difference)];

        // Without such a point, Γ stands in. Bands that are not symmetric to begin with may move by about as much.
        bool isChecked = input.Mesh is not null && onMesh.Length > 0;
        double shift = isChecked ? shifts.Take(onMesh.Length).Max() : shifts[^1];
        double asymmetry = shift < 1e-4 ? 0
            : (isChecked ? mesh : mesh with { Size = new(6, 6, 6), Origin = default })
                .Changes(before, actions, cpu).Values.Max();
        var (limit, place) = (tolerance + 1.5 * asymmetry, isChecked ? "on the q-mesh" : "at Γ");
        if (shift > limit)
            throw new InputException(
                Invariant($"Symmetrising would move the bands {place} by {shift:g3} eV, where they should stay within ")
                + Invariant($"{limit:g2} eV. So the Wannier functions are not the orbitals that {input.Path} ")
                + "declares. Check that its atoms and projections are those of the run. Localisation mixes the "
                + "orbitals: set num_iter = 0 in the .win (and dis_num_iter = 0, if that is not enough), and run "
                + "wannier90.x again. --symmetrize-tolerance (Tolerance in the library) accepts a larger shift. To "
                + "keep these functions, leave out --symmetrize and give the generators with --symmetry, which "
                + "symmetrises the results.");
        if (!isChecked)
            warnings.Add(
                (input.Mesh is null
                    ? $"{input.Path} has no mp_grid"
                    : "The q-mesh does not have the crystal's symmetry")
                + ", so the symmetrised bands were checked only at Γ. Compare them with the original ones.");
        else if (shift > tolerance)
            warnings.Add(
                Invariant($"Even on the q-mesh the bands break the group by {asymmetry:g2} eV, and they have moved by ")
                + Invariant($"{shift:g2} eV. That is right for random errors, and wrong if the electrons have less ")
                + "symmetry than the atoms, or if the functions are not the declared orbitals. Compare the bands with "
                + "those of the DFT run.");
        return (shifts.Max(), shift);
    }
}
