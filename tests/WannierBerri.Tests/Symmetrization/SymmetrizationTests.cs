using System.Numerics;
using WannierBerri.Models;
using WannierBerri.Symmetrization;
using WannierBerri.SymmetryAnalysis;
using WannierBerri.Tests.Inputs;
using static WannierBerri.Tests.Symmetrization.SampleCrystal;

namespace WannierBerri.Tests.Symmetrization;

public class SymmetrizationTests : InputTest
{
    private static readonly ReducedVector K = new(0.13, 0.27, 0.41);
    private static readonly Lattice Cube = new(new(3, 0, 0), new(0, 3, 0), new(0, 0, 3));
    private static readonly Lattice Fcc = new(new(0, 2, 2), new(2, 0, 2), new(2, 2, 0));

    public static TheoryData<string, int> Orders => new()
    {
        { "screw", 12 }, { "local axes", 12 }, { "f", 48 }, { "hybrids", 96 }, { "bonds", 96 }, { "ferromagnet", 16 },
        { "noncollinear", 12 }, { "altermagnet", 16 }, { "antiferromagnet", 32 },
    };

    [Theory]
    [MemberData(nameof(Orders))]
    public void ASymmetricModelStaysAndANoisyOneGetsItsGroupBack(string name, int order)
    {
        var crystal = Crystal(name);
        var exact = crystal.Build();
        var same = Symmetrize(crystal, exact);
        Assert.Equal(order, same.Group.Order);
        Assert.InRange(same.BandShift, 0, 1e-10);
        Assert.Empty(same.Model.Warnings);

        var restored = Symmetrize(crystal, WithNoise(exact, 1e-3));
        Assert.True(restored.Group.Order == order && same.Group.Operations.All(restored.Group.Contains), $"{restored}");
        Assert.InRange(restored.BandShift, 1e-4, 0.1);
        var request = new SymmetryRequest(restored.Group, Tolerance: 1e-10);
        Assert.Empty(SymmetryCheck.Resolve(restored.Model, request, [BandQuantity.BerryCurvature], Token).Warnings);
    }

    [Fact]
    public void NoisyIronComesBackAndASecondPassChangesNothing()
    {
        var options = new SymmetrizationOptions { ProjectionsFile = Repository.Data("iron.win") };
        var first = WithNoise(Load(Repository.Iron), 0.01).Symmetrize(options, Token);
        Assert.Equal((16, 16), (first.Group.Order, first.Model.FindSymmetry(1e-9, Token).Order));
        var second = first.Model.Symmetrize(options, Token);
        Assert.Equal(16, second.Group.Order);
        Assert.Equal(first.Model.RVectors, second.Model.RVectors);
        AssertSame(first.Model, second.Model, 1e-12, MatrixKind.H, MatrixKind.A);
    }

    [Theory]
    [InlineData(2e-4, 0)]
    [InlineData(3e-3, 1e-3)]
    public void AWeakMagnetKeepsItsHallEffect(double field, double noise)
    {
        var crystal = Tellurium().With("Te", "p", P, [.. Enumerable.Repeat(new CartesianVector(0, 0, field), 3)]);
        var result = Symmetrize(crystal, WithNoise(crystal.Build(), noise));
        Assert.Equal("C3z,TimeReversal*C2x", $"{result.Group}");
        Assert.Contains(result.Model.Warnings, warning => warning.Contains("weak magnet", StringComparison.Ordinal));
        Assert.False(result.Group.Symmetrizer(Quantity.Ahc.Tensor).IsZero);
    }

    [Fact]
    public void AFluxWithoutSpinIsKept()
    {
        var model = TestModels.Haldane(mass: 0, t2: 1e-3);
        var sites = model.Centres.Select(centre => ("C", model.Lattice.ReducePosition(centre)));
        var crystal = new SampleCrystal(model.Lattice, [.. sites]) { Spinors = false }.With("C", "pz", S);
        var result = Symmetrize(crystal, model);
        Assert.Equal(24, result.Group.Order);
        Assert.InRange(result.BandShift, 0, 1e-12);
    }

    [Fact]
    public void SpinsMayComeInBlocks()
    {
        var crystal = Crystal("altermagnet");
        var model = crystal.Build();
        int count = model.FunctionCount;
        int[] old = [.. Enumerable.Range(0, count).OrderBy(n => n % 2)];
        var h = new RealSpaceMatrix(model.RVectors.Count, 1, count);
        foreach (var (from, to) in model.Matrix(MatrixKind.H).Blocks.Zip(h.Blocks))
            for (int i = 0; i < to.Length; i++)
                to[i] = from[old[i / count] * count + old[i % count]];
        var result = Symmetrize(crystal, new(
            model.Lattice, [.. old.Select(n => model.Centres[n])], model.RVectors,
            new Dictionary<MatrixKind, RealSpaceMatrix> { [MatrixKind.H] = h }));
        Assert.Equal(16, result.Group.Order);
        Assert.InRange(result.BandShift, 0, 1e-10);
    }

    [Fact]
    public void FunctionsMayLieInOtherCellsThanTheirProjections()
    {
        var (crystal, wrapped) = (Crystal("screw"), Folder["wrapped.win"]);
        Edit(crystal.WriteWin(wrapped), text => text.Replace("-0.2700000", "0.7300000", StringComparison.Ordinal));
        Assert.InRange(crystal.Build().Symmetrize(new() { ProjectionsFile = wrapped }, Token).BandShift, 0, 1e-10);
    }

    [Fact]
    public void PositionsFromUnknownCentresAreMeasuredFromTheSites()
    {
        // No operation fixes the distance of tellurium's sites from the screw axis, so the average cannot supply it.
        var crystal = Crystal("screw");
        var exact = crystal.Build();
        var matrices = exact.Data.Matrices.ToDictionary();
        var position = matrices[MatrixKind.A] = new(exact.RVectors.Count, 3, exact.FunctionCount);
        int home = exact.Data.HomeIndex;
        position[home, 0, 0, 2] = position[home, 0, 2, 0] = 0.05;
        WannierModel With(IReadOnlyList<CartesianVector> centres) =>
            new(exact.Lattice, centres, exact.RVectors, matrices);

        With(new CartesianVector[exact.FunctionCount]).WriteTbDat(Folder["bare_tb.dat"], Token);
        var bare = Load(Folder["bare_tb.dat"]);
        Assert.False(bare.HasCentres);

        var (expected, actual) = (Symmetrize(crystal, With(exact.Centres)).Model, Symmetrize(crystal, bare).Model);
        Assert.True(actual.HasCentres);
        var curvature = BandQuantity.BerryCurvature;
        AssertNear([.. expected.Evaluate(curvature, K).SelectMany(x => x)], actual.Evaluate(curvature, K), curvature);
    }

    [Fact]
    public void OtherOrbitalsThanTheDeclaredOnesAreRefused()
    {
        var swapped = Tellurium().With("Te", "p", [P[1], P[2], P[0]]);
        AssertRefused(() => Symmetrize(swapped, swapped.Build()), "q-mesh", "num_iter = 0", "s.win");
        var partial = Tellurium().With("Te", "px", [P[1]]);
        AssertRefused(() => Symmetrize(partial, partial.Build()), "not among them", "--symmetry 'TimeReversal,C2x'");
        AssertRefused(() => Symmetrize(partial, swapped.Build()), "18 functions", "declares 6");
        AssertRefused(() => swapped.Build().Symmetrize(null, Token), "no .win");
    }

    [Fact]
    public void IterationsThatAreOffAlreadyAreNotBlamed()
    {
        var swapped = Tellurium().With("Te", "p", [P[1], P[2], P[0]]);
        File.AppendAllText(swapped.WriteWin(Folder["s.win"]), "num_wann = 18\nnum_bands = 20\nnum_iter = 0\n");
        AssertRefused(
            () => swapped.Build().Symmetrize(new() { ProjectionsFile = Folder["s.win"] }, Token),
            "not the orbitals", "set dis_num_iter = 0 in");
    }

    [Fact]
    public void EveryOrbitOfTheMeshIsChecked()
    {
        // The 8×8×8 mesh of a face-centred cubic crystal has 29 inequivalent points.
        var actions = PointGroup.Generate("Inversion,C4z,C3[1,1,1]").On(Fcc);
        Assert.Equal(29, new AbInitioMesh(new(8, 8, 8)).OnePointOfEachOrbit(actions).Length);
    }

    [Fact]
    public void AWrongGaugeAtOneQPointIsFoundAndNamed()
    {
        // Two functions change places at K′ alone, which leaves every band on the 6×6×6 mesh as it was.
        var crystal = Crystal("screw");
        var exact = crystal.Build();
        var swapped = Hamiltonian(exact, new(2.0 / 3, 2.0 / 3, 0));
        var original = swapped.Clone();
        MathNet.Numerics.Permutation swap = new([2, 1, 0, .. Enumerable.Range(3, exact.FunctionCount - 3)]);
        swapped.PermuteRows(swap);
        swapped.PermuteColumns(swap);

        var builder = new MatrixModelBuilder(exact.Lattice, exact.Centres);
        foreach (var (r, cell) in exact.RVectors.Index())
            builder.Add("H", cell, exact.Matrix(MatrixKind.H).Block(r, 0));
        foreach (var r in Enumerable.Range(0, 343).Select(i => new LatticeVector(i / 49 - 3, i / 7 % 7 - 3, i % 7 - 3)))
        {
            double weight = Math.Pow(0.5, Enumerable.Range(0, 3).Count(axis => Math.Abs(r[axis]) == 3)) / 216;
            var phase = Complex.FromPolarCoordinates(weight, -Math.Tau * 2 * (r.N1 + r.N2) / 3);
            builder.Add("H", r, ((swapped - original) * phase).ToRowMajorArray());
        }
        File.AppendAllText(crystal.WriteWin(Folder["s.win"]), "num_wann = 18\nnum_bands = 20\ndis_froz_max = 99\n");
        AssertRefused(
            () => builder.Build().Symmetrize(new() { ProjectionsFile = Folder["s.win"] }, Token),
            "only 1 of", "q = (0.333, 0.333, 0)", "Lower dis_froz_max");
    }

    [Fact]
    public void WrongProjectionsDoNotPassForAMagneticOrder()
    {
        string win = Folder["iron.win"];
        File.Copy(Repository.Data("iron.win"), win);
        Edit(win, text => text.Replace("sp3d2;dxy;dxz;dyz", "s;p;d", StringComparison.Ordinal));
        AssertRefused(
            () => Load(Repository.Iron).Symmetrize(new() { ProjectionsFile = win }, Token), "The bands obey",
            "not those orbitals");
    }

    [Fact]
    public void GeneratorsChooseTheGroupUnlessTheyAreFalse()
    {
        var (magnet, screw) = (Crystal("ferromagnet"), Crystal("screw"));
        Assert.Equal(4, Symmetrize(magnet, magnet.Build(), "C4z").Group.Order);
        AssertRefused(() => Symmetrize(magnet, magnet.Build(), "TimeReversal"), "magnetic order contradicts");
        AssertRefused(() => Symmetrize(screw, screw.Build(), "Inversion"), "atoms do not have");
    }

    [Fact]
    public void EveryMatrixBecomesSymmetric()
    {
        var crystal = Tellurium().With("Te", "p", P);
        var exact = crystal.Build();
        var rough = TestModels.Random(exact.FunctionCount);
        var h = new RealSpaceMatrix(rough.RVectors.Count, 1, exact.FunctionCount);
        foreach (var (r, vector) in rough.RVectors.Index())
            if (exact.RVectors.ToList().IndexOf(vector) is >= 0 and var place)
                exact.Matrix(MatrixKind.H).Block(place, 0).CopyTo(h.Block(r, 0));
        var matrices = rough.Data.Matrices.ToDictionary();
        matrices[MatrixKind.H] = h;
        CartesianVector[] centres = [.. exact.Centres.Zip(rough.Centres, (site, shift) => site + 0.05 * shift)];
        var result = Symmetrize(crystal, new(exact.Lattice, centres, rough.RVectors, matrices));

        Assert.Equal(12, result.Group.Order);
        foreach (var g in result.Group.GeneratorOperations)
            foreach (var quantity in BandQuantity.All)
            {
                double[] mapped = [.. result.Model.Evaluate(quantity, K).SelectMany(band => band)];
                g.MapOf(quantity.Tensor).Apply(mapped);
                AssertNear(mapped, result.Model.Evaluate(quantity, g.On(exact.Lattice)!.Value * K), quantity);
            }
    }

    [Theory]
    [InlineData(SpinCurrent.Qiao)]
    [InlineData(SpinCurrent.Ryoo)]
    public void MovingTheCentresChangesNoObservable(SpinCurrent current)
    {
        // The orbital moment and the spin current are invariant if H leads to no band outside the model, as within a
        // frozen window. Then B = H A and SH = S H, which are simple products if A and S are on-site.
        var model = TestModels.Random(3);
        int home = model.Data.HomeIndex;
        var (h, a, s) = (model.Matrix(MatrixKind.H), model.Matrix(MatrixKind.A), model.Matrix(MatrixKind.S));
        for (int r = 0; r < model.RVectors.Count; r++)
            for (int i = 0; i < 27; i++)
            {
                var (c, m, n) = (i / 9, i / 3 % 3, i % 3);
                Complex Sum(Func<int, Complex> term) => term(0) + term(1) + term(2);
                model.Matrix(MatrixKind.B)[r, c, m, n] = Sum(l => h[r, 0, m, l] * a[home, c, l, n]);
                model.Matrix(MatrixKind.SH)[r, c, m, n] = Sum(l => s[home, c, m, l] * h[r, 0, l, n]);
                if (r != home)
                    a[r, c, m, n] = s[r, c, m, n] = 0;
            }
        CartesianVector[] centres = [new(0.3, -1, 0.2), new(2, 0.1, 0), new(0, 0.5, -0.7)];
        var shift = new PositionShift(model.Data, centres);
        var matrices = MatrixKind.All.ToDictionary(kind => kind, kind => shift.Apply(kind, model.Data.Matrices));
        var moved = new WannierModel(model.Lattice, centres, model.RVectors, matrices);
        foreach (var quantity in BandQuantity.All)
        {
            var options = new TabulationOptions
            {
                Quantities = [quantity],
                KPoints = [K],
                Formulas = new() { SpinCurrent = current, CompleteMetric = true },
            };
            using BandTable before = model.Tabulate(options, null, Token), after = moved.Tabulate(options, null, Token);
            AssertNear(before.At(quantity, 0, 1), [after.At(quantity, 0, 1)], quantity);
        }
    }

    [Fact]
    public void TheSearchNamesWhatTheModelBreaksAndKeepsToTheAtoms()
    {
        var crystal = Crystal("screw");
        var model = new WannierModel(
            WithNoise(crystal.Build(), 0.01).Data with { WinPath = crystal.WriteWin(Folder["s.win"]) });
        Assert.Equal(5, ModelSymmetry.Find(model, new(PointGroup.Auto), Token).Broken.Count);
        var flat = new SampleCrystal(crystal.Build().Lattice, ("X", default)).With("X", "s", S).Build();
        Assert.Equal(48, flat.FindSymmetry(cancellation: Token).Order);
        var withAtoms = new WannierModel(flat.Data with { WinPath = Folder["s.win"] });
        Assert.Equal(12, withAtoms.FindSymmetry(cancellation: Token).Order);

        var stretched = new TightBindingBuilder(Cube);
        stretched.AddHopping(stretched.AddOrbital(default), 0, new(0, 0, 1), 0.1);
        var warned = new WannierModel(stretched.Build().Data with { SheetAxis = null, Atoms = [new("X", default)] });
        Assert.Matches(
            @"breaks 32 of the 48 .* by 0\.\d+ eV.*--symmetrize",
            Assert.Single(ModelSymmetry.Find(warned, new(PointGroup.Auto), Token).Warnings));
        var iron = new WannierModel(Load(Repository.Iron).Data with { WinPath = Repository.Data("iron.win") });
        Assert.Empty(ModelSymmetry.Find(iron, new(PointGroup.Auto), Token).Warnings);
    }

    [Fact]
    public void FilesKeepTheSymmetrisedModel()
    {
        var crystal = Crystal("screw");
        var model = Symmetrize(crystal, WithNoise(crystal.Build(), 0.01)).Model;
        model.Save(Folder["m.wbm"], Token);
        var saved = Load(Folder["m.wbm"]);
        Assert.Equal(model.Atoms, saved.Atoms);
        Assert.Equal(model.Warnings, saved.Warnings);
        Assert.Equal(12, saved.Symmetrize(null, Token).Group.Order);
        model.WriteHrDat(Folder["s_hr.dat.gz"]);
        AssertSame(model, Load(Folder["s_hr.dat.gz"]), 1e-15, MatrixKind.H);
        Assert.Equal(12, Load(Folder["s_hr.dat.gz"]).Symmetrize(null, Token).Model.FindSymmetry(1e-9, Token).Order);
    }

    [Fact]
    public void AFileOfVersion2StillLoads()
    {
        var model = Load(Repository.Data("model-version-2.wbm"));
        Assert.Equal(["C", "C"], model.Atoms.Select(atom => atom.Label));
        Assert.Equal(new(1.0 / 3, 1.0 / 3, 0), model.Atoms[0].Position);
        Assert.Equal(48, PointGroup.Parse(model.Data.Group!).Order);
        Assert.Contains("no mp_grid", Assert.Single(model.Warnings), StringComparison.Ordinal);
        Assert.Equal(8.1, model.Evaluate(BandQuantity.Energy, default)[1][0], 1e-12);
    }

    private static void AssertNear(double[] expected, double[][] bands, BandQuantity quantity)
    {
        double error = expected.Zip(bands.SelectMany(band => band), (a, b) => Math.Abs(a - b)).Max();
        Assert.True(error < 1e-8 * (1 + expected.Max(Math.Abs)), $"{quantity} differs by {error}.");
    }

    private static SampleCrystal Tellurium() => new(
        new(new(4.4, 0, 0), new(-2.2, 2.2 * Math.Sqrt(3), 0), new(0, 0, 6)),
        ("Te", new(0.27, 0.27, 0)), ("Te", new(-0.27, 0, 1.0 / 3)), ("Te", new(0, -0.27, 2.0 / 3)));

    private static SampleCrystal Crystal(string name)
    {
        CartesianVector z = new(0, 0, 0.4);
        static CartesianVector At(double degrees) => new(double.CosPi(degrees / 180), double.SinPi(degrees / 180), 0);
        static Func<CartesianVector, double> Lobe(double x, double y, double z) =>
            n => 1 + Math.Sqrt(3) * n.Dot(new(x, y, z));
        SampleCrystal Diamond() => new(Fcc, ("C", default), ("C", new(0.25, 0.25, 0.25)));
        return name switch
        {
            "screw" => Tellurium().With("Te", "p", P),
            "local axes" => Tellurium()
                .With(new ReducedVector(0.27, 0.27, 0), "px:x=0.5,0.866,0", [n => n.Dot(At(60))])
                .With(new ReducedVector(-0.27, 0, 1.0 / 3), "pz:z=1,0,0", [n => n.X])
                .With(new ReducedVector(0, -0.27, 2.0 / 3), "px:x=0.5,-0.866,0", [n => n.Dot(At(-60))]),
            "f" => new SampleCrystal(Fcc, ("Ce", default), ("N", new(0.25, 0.25, 0.25))).With(
                "Ce", "f;d", [.. D, .. F]),
            "hybrids" => Diamond().With("C", "sp3", [Lobe(1, 1, 1), Lobe(1, -1, -1), Lobe(-1, 1, -1), Lobe(-1, -1, 1)]),
            "bonds" => new ReducedVector[] { new(1, 1, 1), new(-3, 1, 1), new(1, -3, 1), new(1, 1, -3) }
                .Aggregate(
                    Diamond(), (crystal, x) => crystal.With(new ReducedVector(x.X1 / 8, x.X2 / 8, x.X3 / 8), "s", S)),
            "ferromagnet" => new SampleCrystal(Cube, ("Fe", default)).With("Fe", "s;p", [.. S, .. P], z),

            // Mn₃Ir, whose moments point to the centres of the triangles in the planes (111).
            "noncollinear" => new SampleCrystal(
                    Cube, ("Ir", default), ("Mn", new(0, 0.5, 0.5)), ("Mn", new(0.5, 0, 0.5)), ("Mn", new(0.5, 0.5, 0)))
                .With("Mn", "s", S, new(-0.4, 0.2, 0.2), new(0.2, -0.4, 0.2), new(0.2, 0.2, -0.4)),

            // Rutile, in which a fourfold screw with time reversal exchanges the sublattices.
            "altermagnet" => new SampleCrystal(
                    new(new(4.5, 0, 0), new(0, 4.5, 0), new(0, 0, 3.1)), ("Ru1", default), ("Ru2", new(0.5, 0.5, 0.5)),
                    ("O", new(0.3, 0.3, 0)), ("O", new(0.7, 0.7, 0)), ("O", new(0.2, 0.8, 0.5)),
                    ("O", new(0.8, 0.2, 0.5)))
                .With("Ru", "d", D, z, -1 * z),

            // Time reversal holds with a translation.
            _ => new SampleCrystal(Cube, ("Cr", default), ("Cr", new(0.5, 0.5, 0.5))).With("Cr", "p", P, z, -1 * z),
        };
    }

    private SymmetrizationResult Symmetrize(SampleCrystal crystal, WannierModel model, string group = "auto") =>
        model.Symmetrize(
            new() { ProjectionsFile = crystal.WriteWin(Folder["s.win"]), Group = PointGroup.Parse(group) }, Token);
}
