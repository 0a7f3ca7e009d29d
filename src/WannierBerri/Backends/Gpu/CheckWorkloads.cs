using System.Numerics;
using WannierBerri.Kernels;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri.Backends.Gpu;

/// <summary>The work of <see cref="DeviceCheck"/>, on a random crystal with every matrix and no symmetry.</summary>
/// <param name="numWann">J.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class CheckWorkloads(int numWann, CancellationToken cancellation)
{
    /// <summary>The levels cut the middle bands, so that there are also bands below and above them all.</summary>
    private static readonly WorkloadOptions Thermal = new(
        EnergyRange.Linear(-0.4, 0.4, 2), 1000, EnergyRange.Linear(0.5, 2, 3), Broadening.Lorentzian(1));

    private static readonly Lazy<Quantity[]> Integrands = new(() => Covering(
        Quantity.All, (model, quantities) => new IntegralWorkload(model, quantities, Thermal, default)));

    private static readonly Lazy<BandQuantity[]> Tabulated = new(() => Covering(
        BandQuantity.All, (model, quantities) => new TableWorkload(model, quantities, 0, 1, default)));

    private readonly WannierModel model = RandomModel(numWann);

    /// <summary>Quantities that together use every kind of instruction that any integral uses.</summary>
    public IntegralWorkload Integrals() => new(model, Integrands.Value, Thermal, cancellation);

    /// <summary>The same for tables, of the middle third of the bands.</summary>
    public TableWorkload Table() =>
        new(model, Tabulated.Value, numWann / 3, numWann - 2 * (numWann / 3), cancellation);

    /// <summary>The job that is timed: the anomalous Hall conductivity at 1001 levels and zero temperature.</summary>
    public IntegralWorkload Ahc() =>
        new(model, [Quantity.Ahc], new(EnergyRange.Linear(-0.4, 0.4, 1001)), cancellation);

    /// <summary>Each operation of a program, alone and with each of its switches.</summary>
    public static HashSet<(Operation, Enum)> KindsOfInstruction(Workload workload) =>
    [
        .. from step in workload.Program.Instructions
           from detail in Enum.GetValues<Traits>().Where(trait => step.Has(trait)).Cast<Enum>()
               .Append(step.Shape).Append(step.ElementFactor)
           select (step.Operation, detail),
    ];

    /// <summary>Leaves out each quantity whose kinds of instruction the others have, the longest first.</summary>
    private static T[] Covering<T>(IEnumerable<T> quantities, Func<WannierModel, T[], Workload> compile)
    {
        var small = RandomModel(4);
        var kept = (
            from quantity in quantities
            let workload = compile(small, [quantity])
            orderby workload.Program.Instructions.Length descending
            select (Quantity: quantity, Kinds: KindsOfInstruction(workload))).ToList();
        var all = kept.ToArray();
        foreach (var entry in all)
            if (entry.Kinds.All(kind => kept.Count(other => other.Kinds.Contains(kind)) > 1))
                kept.Remove(entry);

        // A step that two quantities share takes the wider shape, which can lose a kind. Others then bring it back.
        T[] Chosen() => [.. kept.Select(entry => entry.Quantity)];
        var present = KindsOfInstruction(compile(small, Chosen()));
        var wanted = all.SelectMany(entry => entry.Kinds).ToHashSet();
        foreach (var entry in Enumerable.Reverse(all).Except(kept.ToArray()))
            if (!entry.Kinds.IsSubsetOf(present)
                && KindsOfInstruction(compile(small, [.. Chosen(), entry.Quantity])) is var more
                && more.Count(wanted.Contains) > present.Count(wanted.Contains))
            {
                kept.Add(entry);
                present = more;
            }

        return Chosen();
    }

    /// <summary>
    /// The bands lie within about 3 eV of zero. A small model reaches far along one axis, since long Fourier sums have
    /// a kernel of their own.
    /// </summary>
    private static WannierModel RandomModel(int numWann)
    {
        Random random = new(numWann);
        double Next() => 2 * random.NextDouble() - 1;
        Lattice lattice = new(new(3.1, 0.2, -0.3), new(0.5, 3.6, 0.4), new(-0.6, 0.3, 4.2));
        var vectors = LatticeVector.Closure(
        [
            default, new(1, 0, 0), new(0, 0, 1),
            .. Enumerable.Range(1, numWann < 4 ? 24 : 1).Select(cells => new LatticeVector(0, cells, 0)),
        ]);
        double size = 2 / Math.Sqrt(numWann * vectors.Length);
        Dictionary<MatrixKind, RealSpaceMatrix> matrices = [];
        foreach (var kind in MatrixKind.All)
        {
            var matrix = matrices[kind] = new(vectors.Length, kind.Components, numWann);
            foreach (var block in matrix.Blocks)
                for (int i = 0; i < block.Length; i++)
                    block[i] = size * new Complex(Next(), Next());
            if (kind.IsHermitian)
                Hermiticity.Impose(matrix, vectors);
        }
        CartesianVector[] centres =
            [.. Enumerable.Range(0, numWann).Select(_ => new CartesianVector(Next(), Next(), Next()))];
        return new(lattice, centres, vectors, matrices);
    }
}
