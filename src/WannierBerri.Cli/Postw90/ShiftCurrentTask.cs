using System.Numerics.Tensors;
using WannierBerri.Formulas;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri.Cli.Postw90;

/// <summary>berry_task = sc: the shift current in A/V², with the sign of a charge +e that postw90.x has.</summary>
internal sealed class ShiftCurrentTask : IModule
{
    private static readonly (int B, int C)[] Fields = [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)];

    private static readonly (int A, int B, int C)[] Components =
        [.. from a in Enumerable.Range(0, 3) from field in Fields select (a, field.B, field.C)];

    private readonly MeshSize mesh;
    private readonly ZonePoints? listed;
    private readonly Transitions transitions;
    private readonly EnergyRange frequencies;
    private readonly ShiftCurrentForm form;
    private readonly double level, softening, cutOff;
    private readonly bool phasesHoldCentres;

    public ShiftCurrentTask(Settings settings, MeshSize mesh, ZonePoints? listed)
    {
        (this.mesh, this.listed, transitions) = (mesh, listed, new(settings, mesh));
        transitions.Smearing.RequireWidth(settings, "kubo");
        (frequencies, level) = (settings.Frequencies("kubo"), settings.FermiLevel("berry_task = sc"));
        (softening, cutOff) = (settings.NotNegative("sc_eta") ?? 0.04, settings.Positive("sc_w_thr") ?? 5);
        phasesHoldCentres = settings.Win.Integer("sc_phase_conv", 1, 2) != 2;
        form = settings.Win.Logical("sc_use_eta_corr") switch
        {
            null => ShiftCurrentForm.AllSoftened,
            false => ShiftCurrentForm.IntermediateSoftened,
            true => ShiftCurrentForm.Corrected,
        };
    }

    public void Run(Calculation calculation, Report report)
    {
        if (form == ShiftCurrentForm.AllSoftened)
            calculation.Terminal.Note(
                "The shift current is that of postw90.x 3.1. For the default of later releases, which does not "
                + "depend on sc_phase_conv, set sc_use_eta_corr = true.");
        if (form == ShiftCurrentForm.IntermediateSoftened)
            calculation.Terminal.Note(
                "With sc_use_eta_corr = false, the shift current depends on the centres in the Bloch phases. With "
                + "sc_phase_conv = 1 it can differ from postw90.x 4.0 by a few percent. With true, both agree.");
        var points = listed ?? calculation.Irreducible(mesh, Quantity.ShiftCurrent);
        if (phasesHoldCentres)
            calculation = calculation with { Model = WithCentresInPhases(calculation) };

        // postw90.x has no threshold for degenerate bands here.
        var request = new PointRequest(new() { ShiftEta = softening, DegeneracyThreshold = 1e-12 });
        foreach (var (a, b, c) in Components)
            request.Pair(PointTrace.Shift, a, b, c, (int)form);
        int velocity = transitions.Velocities(request);
        double[] sums = calculation.Sum("sc", request, points, Components.Length * frequencies.Count, (row, sums) =>
        {
            int occupied = row.Occupied(level);
            for (int l = occupied; l < row.Energies.Length && row.Energies[l] <= transitions.HighestEnergy; l++)
                for (int n = 0; n < occupied; n++)
                {
                    double Δ = row.Energies[l] - row.Energies[n], η = transitions.Width(row, velocity, n, l);
                    AddLine(row.Pair(n, l), row.Weight, Δ, η, sums);
                    AddLine(row.Pair(n, l), row.Weight, -Δ, η, sums);
                }
        });

        double unit = Math.PI * Constants.Conductance / calculation.Volume;
        var tensors = new double[27 * frequencies.Count];
        for (int i = 0; i < frequencies.Count; i++)
            foreach (var (column, (a, b, c)) in Components.Index())
                tensors[27 * i + 9 * a + 3 * b + c] = tensors[27 * i + 9 * a + 3 * c + b] =
                    unit * sums[Components.Length * i + column];
        points.Symmetrize(tensors, Quantity.ShiftCurrent.Tensor);
        foreach (var (a, b, c) in Components)
            report.Write($"-sc_{"xyz"[a]}{"xyz"[b]}{"xyz"[c]}.dat", Enumerable.Range(0, frequencies.Count).Select(i =>
                Fortran.E(frequencies[i], 18, 8, 3) + Fortran.E(tensors[27 * i + 9 * a + 3 * b + c], 18, 8, 3)));
    }

    /// <summary>The same model, with the diagonal of A(0) moved into the phases of the Fourier sums.</summary>
    private static WannierModel WithCentresInPhases(Calculation calculation)
    {
        var model = calculation.Model;
        model.Require(new Dictionary<MatrixKind, string> { [MatrixKind.A] = "sc" }, calculation.Cancellation);
        var (given, origin) = (model.Matrix(MatrixKind.A), model.RVectors.ToList().IndexOf(default));
        var position = new RealSpaceMatrix(given.VectorCount, 3, given.NumWann);
        foreach (var (from, to) in given.Blocks.Zip(position.Blocks))
            from.CopyTo(to, 0);

        var centres = new CartesianVector[given.NumWann];
        for (int n = 0; n < centres.Length; n++)
        {
            centres[n] = new(given[origin, 0, n, n].Real, given[origin, 1, n, n].Real, given[origin, 2, n, n].Real);
            for (int axis = 0; axis < 3; axis++)
                position[origin, axis, n, n] = 0;
        }

        Dictionary<MatrixKind, RealSpaceMatrix> matrices =
            new() { [MatrixKind.H] = model.Matrix(MatrixKind.H), [MatrixKind.A] = position };
        return new(new ModelData(model.Lattice, centres, model.RVectors, matrices) { Warnings = model.Warnings });
    }

    /// <summary>As in postw90.x, a line is cut off at sc_w_thr widths, but keeps one more frequency below.</summary>
    private void AddLine(ReadOnlySpan<double> traces, double weight, double centre, double η, Span<double> sums)
    {
        var (first, end) = frequencies.IndicesBetween(centre - cutOff * η, centre + cutOff * η);
        if (centre - cutOff * η >= frequencies.Max + frequencies.Spacing)
            return;
        for (int i = Math.Max(first - 1, 0); i < end; i++)
        {
            var own = sums.Slice(traces.Length * i, traces.Length);
            TensorPrimitives.MultiplyAdd(
                traces, weight * transitions.Smearing.Delta(frequencies[i] - centre, η), own, own);
        }
    }
}
