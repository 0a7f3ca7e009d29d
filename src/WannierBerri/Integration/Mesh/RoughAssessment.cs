using WannierBerri.Backends;
using WannierBerri.Foundation;
using WannierBerri.Grids;
using WannierBerri.Integration.Checkpoints;

namespace WannierBerri.Integration.Mesh;

/// <summary>Collects the sums of a mesh as they arrive, and finds from them its rough errors and warnings.</summary>
internal sealed class RoughAssessment(IntegrationProblem problem, Sweeper sweeper)
{
    /// <summary>The largest share of the memory that is spent on the errors. The result itself comes first.</summary>
    private const double MemoryShare = 0.25;

    private readonly SubMeshSums subMeshes = new();
    private readonly DominantPointSearch search = new();
    private readonly List<string> warnings = [];
    private double[] errors = [];

    /// <summary>Whether memory was lacking at any time since the mesh began.</summary>
    private bool lacksMemory;

    /// <summary>The error of each value, or null if there is none.</summary>
    public double[]? Errors => errors.Length > 0 ? errors : null;

    public IReadOnlyList<string> Warnings => lacksMemory
        ? [$"The result has no rough error, which would take more than {MemoryShare * 100}% of the memory allowed."]
        : warnings;

    public void Serialize(StateSerializer serializer)
    {
        serializer.Value(ref lacksMemory);
        subMeshes.Serialize(serializer);
        search.Serialize(serializer);
        serializer.Array(ref errors);
        serializer.List(warnings, serializer.Text);
    }

    /// <summary>The memory of the sums and the curves, or 0 if the run cannot spare it.</summary>
    public double MostBytes(Integrand integrand)
    {
        // Besides the sums of each sub-mesh there are their total, and the total without one.
        double sums = integrand.Workload.Tetrahedra?.PartLength ?? integrand.Workload.SumLength;
        double bytes = sizeof(double) * ((SubMeshes.Count + 2) * sums + 3.0 * integrand.Length);
        return bytes <= MemoryShare * new MemoryBudget(problem.Options.Compute.MemoryBytes).FreeBytes ? bytes : 0;
    }

    /// <summary>Forgets the mesh, which is to be summed again.</summary>
    public void Reset()
    {
        subMeshes.Clear();
        search.Clear();
        warnings.Clear();
        (errors, lacksMemory) = ([], false);
    }

    /// <summary>Gives up if the memory does not suffice. It is called before each sweep.</summary>
    public void Prepare(Integrand integrand)
    {
        if (MostBytes(integrand) > 0)
            return;
        Reset();
        lacksMemory = true;
    }

    /// <summary>Takes a chunk of an unrefined mesh.</summary>
    public void Add(Integrand integrand, MeshSweep sweep, TaskChunk chunk, ReadOnlySpan<double> sums)
    {
        if (lacksMemory)
            return;
        search.Add(integrand, chunk, sums);
        if (sweep.SubMeshOf is null)
            subMeshes.AddParts(integrand.Workload.Tetrahedra!, sums);
        else
            subMeshes.Add(sweep.SubMeshOf(chunk.First), chunk.Weight, sums);
    }

    /// <summary>Takes a chunk of a K-cell, which refinement adds to one sub-mesh or takes out of it.</summary>
    public void Add(Integrand integrand, int subMesh, TaskChunk chunk, ReadOnlySpan<double> sums)
    {
        if (!lacksMemory)
            subMeshes.Add(subMesh, chunk.Weight, integrand.Workload.Tetrahedra is { } parts ? parts.Total(sums) : sums);
    }

    /// <summary>Finds the errors and the warnings, unless that is done and the sums are gone.</summary>
    /// <param name="integrand">The quantities.</param>
    /// <param name="total">Their curves.</param>
    /// <param name="searched">The points that were summed, or null to look for no dominant one.</param>
    /// <param name="keepsSums">Whether further refinement can change the sums.</param>
    public void Finish(Integrand integrand, double[] total, ISampling? searched, bool keepsSums)
    {
        if (subMeshes.IsEmpty)
            return;
        double[] values = [.. total], sums = subMeshes.Total;
        integrand.Derive(values);
        errors = subMeshes.Errors(integrand, values);
        string[] found =
        [
            .. new MeshWarnings(problem, integrand, values, errors).Find(
                sums, () => searched is null ? [] : search.Candidates(integrand, searched, sums, sweeper)),
        ];
        warnings.Clear();
        warnings.AddRange(found);
        if (!keepsSums)
            subMeshes.Clear();
    }
}
