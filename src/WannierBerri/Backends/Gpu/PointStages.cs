using System.Runtime.CompilerServices;
using ILGPU;
using WannierBerri.Backends.Gpu.Drivers;
using WannierBerri.Backends.Gpu.Launch;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu;

/// <summary>
/// The launches that take the points of a batch from their channels to their traces, each in the shape that suits its
/// stage. The shapes depend on J and on the device alone, so a point's bits do not depend on its batch.
/// </summary>
internal abstract class PointStages<T> where T : unmanaged, IScalar<T>
{
    /// <param name="device">The device.</param>
    /// <param name="limits">What a thread group may take.</param>
    /// <param name="numWann">J.</param>
    /// <param name="scale">The size of the elements of H.</param>
    public static PointStages<T> For(GpuDevice device, GroupLimits limits, int numWann, double scale) =>
        limits.Threads == 1
            ? new PointStages<T, SingleThreadGroup>(device, limits, numWann, scale)
            : new PointStages<T, WorkGroup>(device, limits, numWann, scale);

    /// <summary>The eigenproblems, and then the given ranges of instructions, one launch for each.</summary>
    public abstract IEnumerable<KernelLaunch> Launches(
        PointBuffers<T> points, ArrayView<int> failure, ArrayView<Instruction> program,
        IEnumerable<IndexRange> steps);
}

/// <summary>The stages for thread groups of one kind.</summary>
internal sealed class PointStages<T, TGroup> : PointStages<T>
    where T : unmanaged, IScalar<T>
    where TGroup : struct, IThreadGroup
{
    private const int Warp = GroupLimits.Warp, MostSlabThreads = 256;

    private static readonly int RealBytes = Unsafe.SizeOf<T>(), ComplexBytes = 2 * RealBytes;

    private readonly GroupLimits limits;
    private readonly int numWann, sweepThreads;
    private readonly T scale;
    private readonly List<(ReduceStage Stage, int Threads, bool IsShared)> reductions = [];
    private readonly SlabShape rows, columns;
    private readonly Index2D formulaThreads;
    private readonly bool usesTensorCores;

    public PointStages(GpuDevice device, GroupLimits limits, int numWann, double scale)
    {
        (this.limits, this.numWann, this.scale) = (limits, numWann, T.All(scale));
        int Most<TKernel>() => Math.Min(limits.Threads, device.MostThreads(typeof(TKernel)));

        // The back transformation needs the most for a single thread.
        if (ComplexBytes * BackTransformKernel<T, TGroup>.SharedLength(new(1, 1, 1, 1), numWann) > limits.Bytes)
            throw new DeviceException($"{device.Name} has too little shared memory for {numWann} Wannier functions.");

        for (int size = numWann; size > 0; size = reductions[^1].Stage.Remaining)
            reductions.Add(Reduction(
                size, Most<ReduceKernel<T, InSharedMemory, TGroup>>(),
                Most<ReduceKernel<T, InGlobalMemory, TGroup>>));
        sweepThreads = Math.Min(Math.Min(Warp, Most<SweepKernel<T>>()), limits.Bytes / (ComplexBytes * numWann));
        int mostForRows = Math.Min(Most<ApplySweepsKernel<T, TGroup>>(), MostSlabThreads);
        rows = BestSlabs(
            1, mostForRows, shape => RealBytes * ApplySweepsKernel<T, TGroup>.SharedLength(shape, numWann));
        rows = rows with { Parts = Math.Min(rows.Slabs, mostForRows / rows.Lines) };
        columns = BestSlabs(
            Math.Clamp((numWann + 6) / 18, 1, 8),
            Math.Min(Most<BackTransformKernel<T, TGroup>>(), MostSlabThreads),
            shape => ComplexBytes * BackTransformKernel<T, TGroup>.SharedLength(shape, numWann));

        usesTensorCores = limits.HasTensorCores && !T.IsSingle;
        formulaThreads = usesTensorCores ? TensorThreads()
            : GpuTuning.Fit(PanelThreads(), Most<FormulaKernel<T, PanelProduct<T, TGroup>, TGroup>>());
    }

    public override IEnumerable<KernelLaunch> Launches(
        PointBuffers<T> points, ArrayView<int> failure, ArrayView<Instruction> program,
        IEnumerable<IndexRange> steps)
    {
        int count = points.Count;
        foreach (var (stage, threads, isShared) in reductions)
            yield return new(
                isShared ? new ReduceKernel<T, InSharedMemory, TGroup>(points, stage, scale)
                    : new ReduceKernel<T, InGlobalMemory, TGroup>(points, stage, scale),
                Ceiling(count, stage.Points), new(threads, 1), Complexes(stage.Points * stage.Room));
        yield return new(
            new SweepKernel<T>(points, failure, scale), Ceiling(count, sweepThreads), new(sweepThreads, 1),
            SharedMemoryConfig.RequestDynamic<T>(2 * numWann * sweepThreads));
        yield return new(
            new ApplySweepsKernel<T, TGroup>(points, rows), rows.Groups(count), new(rows.Threads, 1),
            SharedMemoryConfig.RequestDynamic<T>(ApplySweepsKernel<T, TGroup>.SharedLength(rows, numWann)));
        yield return new(
            new BackTransformKernel<T, TGroup>(points, columns), columns.Groups(count), new(columns.Threads, 1),
            Complexes(BackTransformKernel<T, TGroup>.SharedLength(columns, numWann)));
        foreach (var range in steps)
            yield return usesTensorCores
                ? new(
                    new FormulaKernel<Scalar, TensorCoreProduct, WorkGroup>(
                        (PointBuffers<Scalar>)(object)points, program, range),
                    count, formulaThreads)
                : new(
                    new FormulaKernel<T, PanelProduct<T, TGroup>, TGroup>(points, program, range), count,
                    formulaThreads, Complexes(PanelProduct<T, TGroup>.SharedLength(numWann)));
    }

    private static int Ceiling(int items, int each) => (items + each - 1) / each;

    private static SharedMemoryConfig Complexes(int length) =>
        SharedMemoryConfig.RequestDynamic<Complex<T>>(length);

    /// <summary>Whole warps, with about a thread for every 2 × 2 elements of half a matrix.</summary>
    private Index2D PanelThreads() => Warps(Math.Min(Ceiling(numWann * numWann, 8 * Warp), 8));

    /// <summary>About as many warps as a product of half the bands with the other half has tiles.</summary>
    private Index2D TensorThreads() =>
        Warps(numWann <= 24 ? 1 : numWann <= 40 ? 2 : numWann <= 56 ? 4 : numWann <= 100 ? 8 : 16);

    /// <summary>The rows and columns in which some warps go over the elements of a matrix.</summary>
    private static Index2D Warps(int count) => count <= 2 ? new(8, count * Warp / 8) : new(16, count * Warp / 16);

    /// <summary>
    /// The stage that begins with a block of some size. A large block lets few points share a multiprocessor, so it is
    /// handed on to another stage once it has lost half of its elements.
    /// </summary>
    private (ReduceStage, int Threads, bool IsShared) Reduction(int size, int mostThreads, Func<int> mostInGlobal)
    {
        static int Room(int size, int sums, bool isShared) => (4 * size + sums + (isShared ? size * size : 0)) | 1;
        bool Fits(int size) => ComplexBytes * Room(size, size, true) <= limits.Bytes;
        int SumsThatFit(bool isShared) => limits.Bytes / ComplexBytes - Room(size, 0, isShared) - 1;

        if (!Fits(size))
        {
            int most = mostInGlobal(), sums = Math.Max(size, Math.Min(most, SumsThatFit(false)));
            int remaining = Enumerable.Range(2, size).TakeWhile(Fits).LastOrDefault();
            return (new(size, remaining, 1, sums, Room(size, sums, false)), most, false);
        }
        int bytes = ComplexBytes * Room(size, size, true), resident = limits.Resident(bytes, size);
        int parts = Math.Clamp(512 / (resident * size), 1, 8);
        int points = parts > 1 ? 1 : Math.Clamp(Math.Min(128, mostThreads) / size, 1, limits.Bytes / bytes);
        int threads = Math.Min(Ceiling(points * parts * size, Warp) * Warp, mostThreads);
        int room = points > 1 ? size : Math.Max(size, Math.Min(threads, SumsThatFit(true)));
        return (new(size, size > 32 ? size * 2 / 3 : 0, points, room, Room(size, room, true)), threads, true);
    }

    /// <summary>The shape that keeps the most threads of a multiprocessor at work, in the fullest warps.</summary>
    private SlabShape BestSlabs(int mostParts, int mostThreads, Func<SlabShape, int> bytes)
    {
        double Merit(SlabShape shape)
        {
            int warps = Ceiling(shape.Threads, Warp);
            double lanes = (double)shape.Points * numWann * shape.Parts / shape.Slabs / (warps * Warp);

            // The first four warps each get a scheduler. Further ones only hide waits, and twenty hide them all.
            int resident = Math.Min(limits.Resident(bytes(shape), shape.Threads) * warps, 20);
            double pace = Math.Min(resident, 2 * Math.Sqrt(resident));

            // Each slab loads all the pages again.
            return pace * lanes * shape.Team / (shape.Team + 0.25 * numWann);
        }

        return (from parts in new[] { mostParts, 1 }
                from slabs in Enumerable.Range(1, numWann)
                from points in Enumerable.Range(1, slabs == 1 ? Warp : 1)
                let width = Ceiling(numWann, slabs)
                let shape = new SlabShape(points, Ceiling(numWann, width), width, parts)
                where shape.Threads <= mostThreads && bytes(shape) <= limits.Bytes
                select shape).MaxBy(Merit);
    }
}
