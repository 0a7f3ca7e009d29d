using System.Numerics;
using WannierBerri.Kernels;
using WannierBerri.Models;

namespace WannierBerri.Algebra;

/// <summary>
/// Turns traces into instructions. Whatever they share is computed once, only on the elements that are read, and its
/// place in the store is reused after its last reader.
/// </summary>
internal sealed class Compiler
{
    private readonly int numWann;
    private readonly Schedule schedule;
    private readonly List<Instruction> instructions = [];
    private readonly List<Channel> channels = [new(Operator.Of(MatrixKind.H), false)];
    private readonly Dictionary<ExpressionKey, (int Place, int Readers)> stored = [];
    private readonly Stack<int> freePlaces = [];
    private int storeEnd;

    private Compiler(int numWann, Schedule schedule) => (this.numWann, this.schedule) = (numWann, schedule);

    /// <param name="numWann">J.</param>
    /// <param name="sea">Traces over the occupied bands.</param>
    /// <param name="bands">Traces whose diagonal is kept for each band.</param>
    /// <param name="transitions">Traces whose pairs are kept for each transition.</param>
    /// <param name="keepsSlopes">Whether the store begins with the slopes of all bands, for adaptive widths.</param>
    public static KernelProgram Compile(
        int numWann, IReadOnlyList<Trace> sea, IReadOnlyList<Trace> bands, IReadOnlyList<Trace> transitions,
        bool keepsSlopes = false)
    {
        Output[] outputs =
        [
            .. sea.Select(trace => new Output(trace, Operation.SumOverOccupied)),
            .. bands.Select(trace => new Output(trace, Operation.KeepDiagonal)),
            .. transitions.Select(trace => new Output(trace, Operation.KeepPairs)),
        ];
        Node[] velocities = [.. Enumerable.Range(0, keepsSlopes ? 3 : 0).Select(a => BandMatrix.V(a).Factored().Node)];
        var compiler = new Compiler(numWann, new([
            .. velocities.Select(node => (node, Demand.Diagonal(BandRanges.All))),
            .. outputs.SelectMany(output => output.Roots)]));
        compiler.EmitSlopes(velocities);
        int[] lastSteps = [.. outputs.Select(compiler.Emit)];

        var parameters = new KernelParameters
        {
            NumWann = numWann,
            InstructionCount = compiler.instructions.Count,
            Traces = compiler.storeEnd,
            SeaTraces = sea.Count,
            BandTraces = bands.Count,
            TransitionTraces = transitions.Count,
        };
        Instruction[] steps = [.. compiler.instructions];
        for (int i = 0; i < lastSteps.Length; i++)
            steps[lastSteps[i]].Target = i < parameters.LevelColumns ? parameters.TraceAt(i)
                : parameters.TransitionTraceAt(i - parameters.LevelColumns);
        return new(parameters, steps, compiler.channels);
    }

    /// <summary>The model's matrices that some traces read.</summary>
    public static IEnumerable<MatrixKind> MatricesOf(IEnumerable<Trace> traces) =>
        PartsOf(traces).Select(part => part.Kind).Append(MatrixKind.H).Distinct().Order();

    /// <summary>The terms of all operators that some traces read.</summary>
    public static IEnumerable<Operator.Part> PartsOf(IEnumerable<Trace> traces) =>
        new Schedule([.. traces.SelectMany(trace => new Output(trace, Operation.SumOverOccupied).Roots)]).Operators
            .SelectMany(x => x.Parts);

    /// <summary>Comes before all other steps. The 3 J slopes get 4 J places, so that matrices stay aligned.</summary>
    private void EmitSlopes(Node[] velocities)
    {
        storeEnd = velocities.Length > 0 ? 4 * numWann : 0;
        foreach (var (axis, node) in velocities.Index())
        {
            Emit(node);
            instructions.Add(Step(Operation.Scale, default) with
            {
                Code = Instruction.Encode(
                    ElementFactor.KeepSlope, Shape.Diagonal, BandRanges.All, BandRanges.All, BandRanges.All),
                Target = axis,
                Left = Read(node),
            });
        }
    }

    /// <summary>Emits the steps of a trace, and returns the index of the last, which writes it.</summary>
    private int Emit(Output output)
    {
        // The pairs pile up in the scratch matrix, so every rotation must come before the first of them.
        foreach (var (node, _) in output.Roots)
            Emit(node);
        for (int i = 0; i < output.Pairs.Count; i++)
        {
            var (factor, left, right) = output.Pairs[i];
            instructions.Add(Step(Operation.Pair, default, factor, OfTerm(i)) with
            {
                Left = Read(left),
                Right = Read(right),
            });
        }

        var (diagonalFactor, diagonal) = output.Diagonal is { } x ? (x.Factor, Read(x.Node)) : (Complex.Zero, 0);
        var absent = (output.Pairs.Count == 0 ? Traits.NoPairs : Traits.None)
            | (output.Diagonal is null ? Traits.NoDiagonal : Traits.None);
        if (output.Last == Operation.SumOverOccupied)
            instructions.Add(Step(Operation.SumOverEmpty, default, diagonalFactor, absent) with { Left = diagonal });
        instructions.Add(Step(output.Last, default, diagonalFactor) with { Left = diagonal });
        return instructions.Count - 1;
    }

    private void Emit(Node node)
    {
        if (stored.ContainsKey(node.Key))
            return;
        if (node is SumNode sum)
        {
            EmitSum(sum);
            return;
        }
        foreach (var source in node.Sources)
            Emit(source);
        int target = Allocate(node);
        var demand = schedule.DemandOn(node);
        switch (node)
        {
            case RotatedNode rotated:
                EmitRotation(rotated, demand, target);
                break;
            case ProductNode product:
                var (depth, traits) = demand.OfProduct(product);
                instructions.Add(Step(Operation.Multiply, demand, traits: traits) with
                {
                    Code = Instruction.Encode(ElementFactor.One, demand.Shape, demand.Rows, demand.Columns, depth),
                    Target = target,
                    Left = Read(product.Left),
                    Right = Read(product.Right),
                });
                break;
            case ScaledNode scaled:
                instructions.Add(Scale(scaled, demand, factor: 1, Traits.None) with { Target = target });
                break;
            default:
                instructions.Add(Step(Operation.Identity, demand) with { Target = target });
                break;
        }
    }

    /// <summary>
    /// Adds each term as soon as it is computed, while it is in the cache. An element factor that nothing else reads
    /// is applied in the same step.
    /// </summary>
    private void EmitSum(SumNode sum)
    {
        int? target = null;

        // The first term overwrites the target, so it must cover every element.
        foreach (var (i, (factor, node)) in sum.Terms.OrderBy(term => term.Node.IsWithinMultiplets).Index())
        {
            var fused = schedule.ReadersOf(node) == 1 ? node as ScaledNode : null;
            Emit(fused?.Source ?? node);
            target ??= Allocate(sum);
            var demand = schedule.DemandOn(sum).OnTerm(sum, node);
            var step = fused is null
                ? Step(Operation.Scale, demand, factor, OfTerm(i)) with { Left = Read(node) }
                : Scale(fused, demand, factor, OfTerm(i));
            instructions.Add(step with { Target = target.Value });
        }
    }

    private Instruction Scale(ScaledNode node, Demand demand, Complex factor, Traits traits) =>
        Step(Operation.Scale, demand, factor, traits) with
        {
            Code = Instruction.Encode(node.Factor, demand.Shape, demand.Rows, demand.Columns, BandRanges.All),
            Shift = node.Z.Real,
            Width = node.Z.Imaginary,
            Left = Read(node.Source),
        };

    private void EmitRotation(RotatedNode node, Demand demand, int target)
    {
        bool hermitian = node.Operator.IsHermitian;
        int first = channels.FindIndex(channel => channel.Operator.Key == node.Operator.Key);
        if (first < 0)
        {
            first = channels.Count;
            channels.Add(new(node.Operator, IsImaginaryPart: false));
            if (!hermitian)
                channels.Add(new(node.Operator, IsImaginaryPart: true));
        }
        int length = Workspace.ChannelLength(numWann);
        var traits = hermitian ? Traits.Hermitian : Traits.None;
        instructions.AddRange(
            Step(Operation.Fetch, default) with
            {
                Left = checked(first * length),
                Right = hermitian ? length : 2 * length,
            },
            Step(Operation.Unpack, demand, node.IsAdjoint ? -1 : 1, traits),
            Step(Operation.BeginRotation, demand, traits: traits),
            Step(Operation.EndRotation, demand, traits: traits) with { Target = target });
    }

    /// <summary>The first term of a sum overwrites its target, and the others add to it.</summary>
    private static Traits OfTerm(int index) => index > 0 ? Traits.Adds : Traits.None;

    /// <summary>Gives a node a place in the store.</summary>
    private int Allocate(Node node)
    {
        if (!freePlaces.TryPop(out int place))
            (place, storeEnd) = (storeEnd, checked(storeEnd + 2 * numWann * numWann));
        stored[node.Key] = (place, schedule.ReadersOf(node));
        return place;
    }

    /// <summary>The place of a node in the store. After its last reader, the place is free again.</summary>
    private int Read(Node node)
    {
        var (place, readers) = stored[node.Key];
        stored[node.Key] = (place, readers - 1);
        if (readers == 1)
            freePlaces.Push(place);
        return place;
    }

    /// <summary>An instruction without its operands.</summary>
    private static Instruction Step(
        Operation operation, Demand demand, Complex factor = default, Traits traits = Traits.None) => new()
        {
            Operation = operation,
            Traits = traits,
            Code = Instruction.Encode(ElementFactor.One, demand.Shape, demand.Rows, demand.Columns, BandRanges.All),
            Re = factor.Real,
            Im = factor.Imaginary,
        };

    /// <summary>
    /// A trace in terms of nodes. Q_ln is read as (Q†)_nl*, so that both factors of a pair lie in the same block.
    /// </summary>
    private sealed class Output(Trace trace, Operation last)
    {
        public Operation Last => last;

        public (Complex Factor, Node Node)? Diagonal { get; } =
            trace.Diagonal.IsZero ? null : trace.Diagonal.Factored();

        public IReadOnlyList<(Complex Factor, Node Left, Node Right)> Pairs { get; } =
        [
            .. from pair in trace.Pairs
               let p = pair.P.Factored()
               let q = pair.Q.Adjoint.Factored()
               select (p.Factor * Complex.Conjugate(q.Factor), p.Node, q.Node),
        ];

        public IEnumerable<(Node Node, Demand Demand)> Roots
        {
            get
            {
                foreach (var (_, left, right) in Pairs)
                {
                    yield return (left, Demand.Across);
                    yield return (right, Demand.Across);
                }
                if (Diagonal is { } diagonal)
                    yield return (diagonal.Node, Demand.Diagonal(
                        last == Operation.KeepDiagonal ? BandRanges.Window : BandRanges.Occupied));
            }
        }
    }
}
