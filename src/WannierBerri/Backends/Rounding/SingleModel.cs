using WannierBerri.Algebra;
using WannierBerri.Kernels;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Rounding;

/// <summary>
/// A workload as single precision evaluates it. Its energies count from the middle of the Fermi levels, since a float
/// has no digits to spare for an arbitrary zero of energy.
/// </summary>
internal sealed class SingleModel : IDisposable
{
    public SingleModel(IntegralWorkload workload, FourierTable exact)
    {
        var (program, levels) = (workload.Program, workload.Options.FermiLevels);
        bool canShift = exact.Plan.Vectors[0] == default && !program.Instructions.Any(ReadsEnergyItself);
        double origin = canShift ? (levels.Min + levels.Max) / 2 : 0;
        (Layout, Table) = (workload.Rounding!, new(exact, origin));
        Hopping = Math.Sqrt(Table.LargestHoppings().Sum(largest => largest * largest));
        Scans = [.. workload.Scans.Select(scan => scan with { Parameters = From(origin, scan.Parameters) })];
        Program = program with
        {
            Parameters = From(origin, program.Parameters),
            Instructions = Array.ConvertAll(program.Instructions, step =>
                step.ElementFactor == ElementFactor.BelowEnergy ? step with { Shift = step.Shift - origin } : step),
        };
    }

    public RoundingSums Layout { get; }

    public FourierTable Table { get; }

    /// <summary>The size in eV of the terms that make an element of H(k), however small their sum.</summary>
    public double Hopping { get; }

    public KernelProgram Program { get; }

    public Scan[] Scans { get; }

    public void Dispose() => Table.Dispose();

    /// <summary>
    /// Whether a step reads H or an energy, and not only differences of energies. Its zero must then stay that of the
    /// other matrices that hold H, as in the orbital magnetisation.
    /// </summary>
    private static bool ReadsEnergyItself(Instruction step) =>
        step is { Operation: Operation.Fetch, Left: 0 }
        || step.ElementFactor is ElementFactor.RowEnergy or ElementFactor.ColumnEnergy or ElementFactor.MultipletEnergy;

    private static KernelParameters From(double origin, KernelParameters parameters)
    {
        parameters.Levels.Bottom -= origin;
        parameters.Transitions.FirstLevel -= origin;
        parameters.Transitions.HighestEnergy -= origin;
        if (parameters.Transitions.CollectsBands != 0)
        {
            parameters.Transitions.Bottom -= origin;
            parameters.Transitions.FirstTarget -= origin;
        }
        return parameters;
    }
}
