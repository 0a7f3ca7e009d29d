using WannierBerri.Backends;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;

namespace WannierBerri.Integration.Mesh;

/// <summary>
/// The mean over a given mesh, Tsirkin (2021), Eq. (12), followed by recursive adaptive refinement, which replaces the
/// most important K-cells by their children at the points of Eq. (20).
/// </summary>
internal sealed class MeshIntegration(IntegrationProblem problem, Sweeper sweeper, RunControl control)
    : IIntegrationMethod
{
    /// <summary>The most frequencies at which a cell is scored. Thousands would cost more than its k-points.</summary>
    private const int ScoredFrequencies = 64;

    /// <summary>
    /// The copies of the curves besides the history: the total, a sweep's, a quantity's and the result.
    /// </summary>
    private const int WorkingCurves = 4;

    private readonly int steps = problem.Options.RefinementSteps;
    private readonly CellScores scores = new(problem.Quantities);
    private readonly List<(int Step, double[] Values)> history = [];

    /// <summary>
    /// The cells of the step under way: each that is split, with a negative weight, and their children.
    /// </summary>
    private readonly List<WeightedCell> pending = [];

    private readonly RoughAssessment assessment = new(problem, sweeper);
    private double[] total = [];

    /// <summary>The refinement steps that are done, or −1 until the mesh itself is summed.</summary>
    private int stepsDone = -1;

    /// <summary>
    /// Whether the mesh is summed cell by cell, as refinement needs. A resumed run may have begun otherwise.
    /// </summary>
    private bool scoresCells = problem.Options.RefinementSteps > 0;

    /// <summary>Whether release 1.0.0 began the run. It is then finished by that release's rules.</summary>
    private bool isOfVersion1;

    /// <summary>The integrand by which cells are scored.</summary>
    private Integrand? scored;

    public string PartName => "mesh";

    public AxisOrder Axes => scoresCells || isOfVersion1 ? Layout.Box.Axes : SweepOf(Layout).Sampling.Axes;

    private CellLayout Layout => problem.Layout(problem.Mesh!.Value, scoresCells);

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref scoresCells);
        serializer.Value(ref stepsDone);
        serializer.Array(ref total);
        serializer.List(pending);
        scores.Serialize(serializer);
        serializer.List(history, entry =>
        {
            entry.Values ??= [];
            serializer.Value(ref entry.Step);
            serializer.Array(ref entry.Values);
            return entry;
        });
        if (serializer.Version == 1)
            isOfVersion1 = true;
        else
        {
            serializer.Value(ref isOfVersion1);
            assessment.Serialize(serializer);
        }

        problem.SkipsCellsOfBrokenGroup = isOfVersion1;
    }

    public double MostBytes(Integrand integrand)
    {
        // The result holds a second copy of the history.
        double curves = WorkingCurves + 2 * Enumerable.Range(0, steps).Count(IsKept) + (steps > 0 ? 2 : 0);
        double cells = steps == 0 ? 0 : (double)Layout.CellCount / problem.SampledZone.Matrices.Distinct().Count();
        return sizeof(double) * curves * integrand.Length + assessment.MostBytes(integrand)
            + cells * scores.BytesPerCell;
    }

    public MethodResult Run(Integrand integrand)
    {
        int begun = stepsDone + (pending.Count > 0 ? 1 : 0);
        if (begun > steps)
            throw new InputException(
                $"The checkpoint has reached refinement step {begun}, and this run asks for {steps}. "
                + "Steps cannot be taken back: ask for at least as many, or use another output folder.");
        if (steps > 0 && !scoresCells)
        {
            // The run that is being extended did not score its cells, so its mesh is summed again.
            sweeper.Reset();
            (scoresCells, stepsDone, total) = (true, -1, []);
            assessment.Reset();
        }
        var layout = Layout;
        if (stepsDone < steps)
            assessment.Prepare(integrand);
        if (stepsDone < 0)
            SumMesh(integrand, layout);
        // A single K-cell has no sub-meshes that refinement could change, so its errors come from the plain mesh.
        if (!scoresCells || layout.CellCount == 1)
            assessment.Finish(integrand, total, scoresCells ? null : SweepOf(layout).Sampling, keepsSums: false);
        while (stepsDone < steps)
            Refine(integrand, layout);
        // Refinement splits the cell of a dominant point by itself.
        assessment.Finish(integrand, total, searched: null, keepsSums: true);
        control.Warnings.Add(assessment.Warnings);
        return new(total)
        {
            Layout = layout,
            RoughErrors = steps > 0 && layout.CellCount == 1 ? WidenedByRefinement(integrand) : assessment.Errors,
            History = steps == 0 ? [] : [.. history, (steps, total)],
        };
    }

    /// <summary>
    /// The errors of the plain mesh, each raised to the change that refinement made, since a new point may hit a spike.
    /// </summary>
    private double[]? WidenedByRefinement(Integrand integrand)
    {
        if (assessment.Errors is not { } errors)
            return null;
        double[] plain = [.. history[0].Values], refined = [.. total];
        integrand.Derive(plain);
        integrand.Derive(refined);
        return [.. errors.Select((error, i) => Math.Max(error, Math.Abs(refined[i] - plain[i])))];
    }

    /// <summary>The curves after the steps 0, 1, 2, 5, 10, 20, 50 and so on are kept for the plot.</summary>
    private bool IsKept(int step) =>
        problem.Options.KeepsEveryStep || $"{step}".TrimEnd('0') is "" or "1" or "2" or "5";

    private void SumMesh(Integrand integrand, CellLayout layout)
    {
        control.Begin("mesh");
        if (scoresCells && (layout.CellCount > 1 || isOfVersion1))
            Add(integrand, layout, layout.CellCount, layout.Root);
        else if (isOfVersion1)
            total = sweeper.Sum(integrand, layout.Sample(layout.CellCount, layout.Root), isUniform: true).Values;
        else
        {
            var sweep = SweepOf(layout);
            total = sweeper.Sum(
                integrand, sweep.Sampling, isUniform: true, sweep.Period,
                (chunk, sums) => assessment.Add(integrand, sweep, chunk, sums)).Values;
            if (scoresCells)
                scores.Add(layout.Root(0), integrand, total);
        }

        stepsDone = 0;
    }

    private MeshSweep SweepOf(CellLayout layout) => MeshSweep.Of(layout, problem.Options.Tetrahedra);

    private void Refine(Integrand integrand, CellLayout layout)
    {
        control.Begin("refinement", (double)stepsDone / steps, (stepsDone + 1.0) / steps);
        if (pending.Count == 0)
        {
            if (IsKept(stepsDone))
                history.Add((stepsDone, [.. total]));
            var parents = scores.TakeMostImportant();
            // A parent is evaluated again to take it out of the sum. Keeping the curve of every cell instead would need
            // memory that grows with the mesh.
            pending.AddRange(parents.Select(parent => parent with { Weight = -parent.Weight }));
            pending.AddRange(parents.SelectMany(layout.Split).GroupBy(child => layout.Representative(child.Cell))
                .Select(orbit => new WeightedCell(orbit.Key, orbit.Sum(child => child.Weight))));
        }
        if (pending.Count > 0)
            Add(integrand, layout, pending.Count, index => pending[index]);
        pending.Clear();
        stepsDone++;
    }

    /// <summary>Adds some K-cells to the total, and scores those of positive weight.</summary>
    private void Add(Integrand integrand, CellLayout layout, int count, Func<int, WeightedCell> cellAt)
    {
        if (total.Length == 0)
            total = new double[integrand.Length];
        scored ??= isOfVersion1
            ? integrand
            : integrand.WithFewerFrequencies(ScoredFrequencies, problem.Symmetry.Group, control.Token);
        var cells = layout.Sample(count, cellAt);
        var ofCells = MeshSweep.SubMeshesOfCells(layout);
        void Score(int index, double[] sums)
        {
            if (cellAt(index) is { Weight: > 0 } cell)
                scores.Add(cell, scored, scored.Values(sums));
        }

        void AddToSubMesh(TaskChunk chunk, ReadOnlySpan<double> sums) => assessment.Add(
            integrand, ofCells.Of(layout.RootOf(cellAt(chunk.First / layout.TasksPerCell).Cell)), chunk, sums);

        ChunkResult? observe = layout.CellCount > 1 && !isOfVersion1 ? AddToSubMesh : null;
        Vectors.Add(total, sweeper.SumEach(integrand, cells, layout.TasksPerCell, stepsDone < 0, Score, observe));
    }
}
