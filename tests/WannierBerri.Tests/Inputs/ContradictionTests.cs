using System.Numerics;
using WannierBerri.Formats;
using WannierBerri.Models;

namespace WannierBerri.Tests.Inputs;

/// <summary>Files that hold the same fact twice, and disagree.</summary>
public class ContradictionTests : CaseFolderTest
{
    [Theory]
    [InlineData("layer_centres.xyz")]
    [InlineData("layer_wsvec.dat")]
    [InlineData("layer_centres.xyz", "layer_wsvec.dat", "layer.win")]
    public void ALayerInTheMiddleOfItsCellIsMendedFromItsHoppingsAlone(params string[] lost)
    {
        string layer = Copy("layer-in-mid-cell", "layer_tb.dat.gz");
        double[] expected = Curvature(Load(layer));
        Array.ForEach(lost, name => File.Delete(Folder[name]));
        var model = Load(layer);
        Assert.Equal(0.9, model.Centres[1].Z - model.Centres[0].Z, 1e-6);
        if (!lost.Contains("layer_wsvec.dat"))
            AssertClose(expected, Curvature(model));
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void ACentreOnTheBranchCutIsPutOnOneBranch()
    {
        // Of three q-points, the last has z = −10 where the others have +10.
        LatticeVector[] vectors = [new(-1, 0, 0), default, new(1, 0, 0)];
        var position = new HoppingTable(1, 3);
        foreach (var r in vectors)
            position[r][2][0] = (r == default ? 10.1 : 0) - Complex.FromPolarCoordinates(
                20.0 / 3, -Math.Tau * r.N1 * 2 / 3);
        var lattice = new Lattice(new(3, 0, 0), new(0, 3, 0), new(0, 0, 20));
        var hoppings = new Hoppings("", lattice, vectors.ToDictionary(r => r, _ => 1), new(1, 1), position);
        Assert.Equal(1, PositionBranch.CorrectDiagonal(hoppings, new(3, 1, 1)));
        Assert.All(vectors, r => Assert.Equal(0, (position[r][2][0] - (r == default ? 10.1 : 0)).Magnitude, 1e-12));
    }

    [Theory]
    [InlineData(10, 0, -0.3)]
    [InlineData(1, 0, 0.3)]
    [InlineData(10, 1, 0.3)]
    public void PositionsAcrossAnUprightLayerAreReversedInMidCell(double height, double tilt, double expected)
    {
        var position = new HoppingTable(2, 3);
        (position[default][0][1], position[default][2][1], position[default][2][0]) = (0.2, 0.3, height);
        var lattice = new Lattice(new(3, 0, 0), new(0, 3, 0), new(tilt, 0, 20));
        var hoppings = new Hoppings("", lattice, new() { [default] = 1 }, new(2, 1), position);
        CartesianVector[] centres = [new(0, 0, height), new(1, 0, height - 1)];
        int[] corrected = PositionBranch.CorrectOffDiagonal(hoppings, new(4, 4, 1), centres);
        AssertClose([0.2, expected, height], new[] { (0, 1), (2, 1), (2, 0) }.Select(
            at => position[default][at.Item1][at.Item2].Real));
        Assert.Equal(tilt != 0, PositionBranch.Doubts(hoppings, new(4, 4, 1), centres, corrected, "layer").Any());
    }

    [Fact]
    public void AWsvecThatMisplacesAWeakHoppingIsWarnedOf()
    {
        string layer = Copy("layer-in-mid-cell", "layer_tb.dat.gz");
        var tb = HoppingFiles.ReadTb(layer, new());
        var (cell, element) = (
            from r in tb.Degeneracies.Keys
            from i in Enumerable.Range(0, 9)
            let size = tb.Hamiltonian[r][0][i].Magnitude
            where r != default && size > 0.04
            orderby size
            select (r, i)).First();
        List<string> lines = ["## written on"];
        using (var wsvec = new WsvecFile(Folder["layer_wsvec.dat"], new()))
            wsvec.ReadAll(tb, layer, (r, i, shifts) =>
            {
                int further = (r, i) == (cell, element) ? 4
                    : (r.Opposite, i % 3 * 3 + i / 3) == (cell, element) ? -4 : 0;
                lines.Add(FormattableString.Invariant($"{r.N1} {r.N2} {r.N3} {i / 3 + 1} {i % 3 + 1}"));
                lines.Add(FormattableString.Invariant($"{shifts.Length}"));
                foreach (var t in shifts)
                    lines.Add(FormattableString.Invariant($"{t.N1 + further} {t.N2} {t.N3}"));
            });
        Write("layer_wsvec.dat", string.Join('\n', lines) + "\n");
        AssertWarns(Load(layer), "contradicts the centres");
    }

    [Fact]
    public void CentresOfAnotherRunAreWarnedOf()
    {
        string layer = Copy("layer-in-mid-cell", "layer_tb.dat.gz");
        SetLine(Folder["layer_centres.xyz"], 3, "X 0.6 0 9.9");
        AssertWarns(Load(layer), "contradict the positions");
    }

    [Theory]
    [InlineData("num_wann = 3", "num_wann = 4", "num_wann = 4")]
    [InlineData("mp_grid = 4 4 1", "mp_grid = 6 6 1", "mp_grid")]
    [InlineData("20.0000000000", "22.0", "vector 3 differs by 2")]
    public void AWinOfAnotherRunIsWarnedOf(string before, string after, string warning)
    {
        string layer = Copy("layer-in-mid-cell", "layer_tb.dat.gz");
        Edit(Folder["layer.win"], text => text.Replace(before, after, StringComparison.Ordinal));
        AssertWarns(Load(layer), warning);
    }

    [Fact]
    public void CentresInOtherCellsAreMovedToTheirFunctions()
    {
        var (hr, lattice, centres) = LayerAsHr();
        double[] expected = Curvature(Load(hr, new() { Lattice = lattice, Centres = centres }));
        centres[1] += lattice.Vectors[0] + lattice.Vectors[0] + lattice.Vectors[1];
        var model = Load(hr, new() { Lattice = lattice, Centres = centres });
        AssertWarns(model, "in other cells");
        AssertClose(expected, Curvature(model));
    }

    [Fact]
    public void ALatticeThatDoesNotFitTheRVectorsIsWarnedOf()
    {
        var (hr, lattice, _) = LayerAsHr();
        Assert.Empty(Load(hr, new() { Lattice = lattice }).Warnings);
        var sixty = new Lattice(lattice.Vectors[0], lattice.Vectors[0] + lattice.Vectors[1], lattice.Vectors[2]);
        AssertWarns(Load(hr, new() { Lattice = sixty }), "Wigner–Seitz");
    }

    [Fact]
    public void PositionsMeasuredFromUnknownCentresAreRecognised() =>
        Assert.False(Load(Copy("positions-without-centres", "model_tb.dat")).HasCentres);

    [Fact]
    public void WithoutCentresTheQuantitiesThatNeedThemAreNamedEvenAfterSaving()
    {
        Load(Copy("sparse-hr", "model_hr.dat")).Save(Folder["saved.wbm"], Token);
        Quantity[] quantities = [Quantity.Parse("dos"), Quantity.Parse("optical_conductivity")];
        Assert.Contains(
            "so optical_conductivity will",
            MissingCentres.Warning(
                Load(Folder["saved.wbm"]), quantities.Select(q => (q.Name, q.Matrices.AsEnumerable()))));
    }

    /// <summary>The Hamiltonian of the layer, with the title and the degeneracies of Wannier90.</summary>
    private (string Path, Lattice Lattice, CartesianVector[] Centres) LayerAsHr()
    {
        string layer = Copy("layer-in-mid-cell", "layer_tb.dat.gz");
        var tb = HoppingFiles.ReadTb(layer, new());
        var rows = from r in tb.Degeneracies
                   from i in Enumerable.Range(0, 9)
                   let h = tb.Hamiltonian[r.Key][0][i] * r.Value
                   select FormattableString.Invariant(
                       $"{r.Key.N1} {r.Key.N2} {r.Key.N3} {i / 3 + 1} {i % 3 + 1} {h.Real} {h.Imaginary}\n");
        string header = $"{tb.Title}\n3\n19\n{string.Join(' ', tb.Degeneracies.Values)}\n";
        return (Write("only_hr.dat", header + string.Concat(rows)), tb.Lattice!, [.. Load(layer).Centres]);
    }
}
