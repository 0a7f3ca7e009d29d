using WannierBerri.Models;

namespace WannierBerri.Symmetrization;

/// <summary>The lattice and the centres that follow a group exactly.</summary>
internal static class SymmetricGeometry
{
    /// <summary>
    /// The mean of W⁻¹(W aᵢ), with the rotation in Cartesian coordinates and W aᵢ on the given lattice.
    /// </summary>
    public static Lattice Lattice(Lattice lattice, IReadOnlyList<OrbitalAction> group)
    {
        CartesianVector Mean(int i) => 1.0 / group.Count * group.Select(action => action.Operation)
            .Select(g => g.Point.Inverse.Position(lattice.Position(g.LatticeImages.Row(i))))
            .Aggregate((sum, image) => sum + image);
        bool isExact = Enumerable.Range(0, 3).All(i => (Mean(i) - lattice.Vectors[i]).Length < 1e-13);
        return isExact ? lattice : new(Mean(0), Mean(1), Mean(2));
    }

    /// <summary>
    /// Centres that follow the group: if an operation turns function n partly into function m, it takes the centre of n
    /// to that of m. Functions that the group mixes, such as p_x and p_y under a threefold axis, thus share one centre.
    /// Hybrids that it only permutes keep their own.
    /// </summary>
    public static CartesianVector[] Centres(
        ModelData model, Lattice lattice, Site[] sites, IReadOnlyList<OrbitalAction> group)
    {
        var (centres, areKnown) = (new CartesianVector[model.Centres.Count], !MissingCentres.In(model));
        foreach (var site in sites)
            foreach (int n in site.Functions)
            {
                var centre = areKnown ? model.Lattice.ReducePosition(model.Centres[n]) : site.Position;
                var (cell, distance) = lattice.Separation(centre, site.Position);
                bool isNearer = distance < (lattice.Position(centre) - lattice.Position(site.Position)).Length / 2;
                centres[n] = lattice.Position(centre) - (isNearer ? lattice.Position(cell) : default);
            }

        // In tight binding the centres are the whole position, so a mixing that only comes from rounded axes must not
        // merge them. Otherwise the position matrix takes up whatever they move.
        double least = model.IsTightBinding ? 1e-2 : 1e-10;
        var links = (
            from action in @group
            from a in Enumerable.Range(0, sites.Length)
            let shift = lattice.Position(action.Operation.Translation) - lattice.Position(action.Cells[a])
            from element in action.Elements[a]
            where element.Value.Magnitude > least
            select (To: sites[action.SiteImages[a]].Functions[element.To], From: sites[a].Functions[element.From],
                action.Operation, Shift: shift)).ToArray();
        // Each centre moves to the mean of the images that should coincide with it, until none moves any more.
        double change = 1;
        for (int step = 0; step < 1000 && change > 1e-14; step++)
        {
            var (moves, counts) = (new CartesianVector[centres.Length], new int[centres.Length]);
            foreach (var (to, from, operation, shift) in links)
                (moves[to], counts[to]) =
                    (moves[to] + (operation.Point.Position(centres[from]) + shift - centres[to]), counts[to] + 1);
            change = moves.Zip(counts, (move, count) => move.Length / count).Max();
            centres = [.. centres.Select((centre, n) => centre + 1.0 / counts[n] * moves[n])];
        }
        return centres;
    }
}
