using System.Runtime.InteropServices;
using WannierBerri.Backends.Gpu.Launch;

namespace WannierBerri.Backends.Gpu;

/// <summary>The passes of a batch along one axis, each with its table of phases.</summary>
internal sealed class PassList(FourierStage stage)
{
    private readonly List<Pass> passes = [];
    private readonly List<double> phases = [];

    public FourierStage Stage => stage;

    public ReadOnlySpan<Pass> Passes => CollectionsMarshal.AsSpan(passes);

    public ReadOnlySpan<double> Phases => CollectionsMarshal.AsSpan(phases);

    /// <summary>The planes, lines or points that the passes make.</summary>
    public int Outputs { get; private set; }

    /// <summary>Asks for one more output. Consecutive outputs of one input share passes.</summary>
    public void Add(int input, double coordinate)
    {
        if (passes.Count == 0 || passes[^1].Input != input || passes[^1].Count == stage.CoordinatesAtOnce)
        {
            passes.Add(new(input, Outputs, 0));
            CollectionsMarshal.SetCount(phases, phases.Count + stage.PhaseCount);
            CollectionsMarshal.AsSpan(phases)[^stage.PhaseCount..].Clear();
        }
        stage.SetPhases(CollectionsMarshal.AsSpan(phases)[^stage.PhaseCount..], passes[^1].Count, coordinate);
        passes[^1] = passes[^1] with { Count = passes[^1].Count + 1 };
        Outputs++;
    }

    public void Clear()
    {
        passes.Clear();
        phases.Clear();
        Outputs = 0;
    }
}
