using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>How ILGPU compiles the kernels.</summary>
internal static class KernelCompilation
{
    /// <summary>
    /// At O2, ILGPU marks divergent branches as uniform in PTX. Calls that are not inlined fail on PoCL.
    /// </summary>
    public static Context NewContext(Action<Context.Builder> addDevices) => Context.Create(builder =>
        addDevices(builder.Optimize(OptimizationLevel.O1).Inlining(InliningMode.Aggressive).EnableAlgorithms()
            .WithTensorCores()));

    /// <summary>
    /// Every kernel that a real GPU may run. Only CUDA has <see cref="TensorCoreProduct"/>, and only OpenCL has the
    /// <see cref="AliasKernel"/> that feeds VkFFT.
    /// </summary>
    public static IReadOnlyList<Type> Kernels { get; } =
    [
        .. InEitherPrecision<Scalar>(),
        typeof(AliasKernel), typeof(FormulaKernel<Scalar, TensorCoreProduct, WorkGroup>),
        typeof(ScanKernel), typeof(TotalKernel), typeof(TableKernel),
    ];

    /// <summary>Every kernel of single precision.</summary>
    public static IReadOnlyList<Type> SingleKernels { get; } =
        [.. InEitherPrecision<SingleScalar>(), typeof(PackKernel)];

    /// <summary>Limits the registers of a CUDA kernel to what the largest thread group leaves each thread.</summary>
    public static KernelSpecialization ForCuda(Type kernel) =>
        new(kernel == typeof(ScanKernel) ? ScanKernel.MostThreads : GroupLimits.MostThreads, 1);

    public static EntryPointDescription EntryPoint(Type kernel) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(
            kernel.GetMethods(BindingFlags.Public | BindingFlags.Static).Single());

    public static bool IsSingle(Type kernel) =>
        kernel == typeof(PackKernel) || kernel.GenericTypeArguments.Contains(typeof(SingleScalar));

    private static Type[] InEitherPrecision<T>() where T : unmanaged, IScalar<T> =>
    [
        typeof(AxisKernel<T>), typeof(LineKernel<T>),
        typeof(ReduceKernel<T, InGlobalMemory, WorkGroup>), typeof(ReduceKernel<T, InSharedMemory, WorkGroup>),
        typeof(SweepKernel<T>), typeof(ApplySweepsKernel<T, WorkGroup>), typeof(BackTransformKernel<T, WorkGroup>),
        typeof(FormulaKernel<T, PanelProduct<T, WorkGroup>, WorkGroup>),
    ];
}
