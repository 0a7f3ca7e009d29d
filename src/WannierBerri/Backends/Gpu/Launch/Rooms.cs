using System.Runtime.CompilerServices;
using ILGPU;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>A place for a group's workspace.</summary>
internal interface IRoom
{
    /// <summary>The doubles of shared memory that it takes.</summary>
    static abstract int Length { get; }

    /// <summary>The room, given the point's workspace in global memory.</summary>
    static abstract DeviceMemory<Scalar> Choose(DeviceMemory<Scalar> global);
}

/// <summary>One build of <see cref="PointKernel{TRoom, TTeam}"/>.</summary>
/// <param name="Length">The doubles of shared memory for the workspace. With 0, it lies in global memory.</param>
/// <param name="Type">The kernel.</param>
/// <param name="Bind">Gives the kernel its arguments.</param>
internal sealed record Room(int Length, Type Type, Func<PointArguments, IKernel> Bind)
{
    public int SharedBytes => sizeof(double) * Length + Rooms.PageLength * Unsafe.SizeOf<Instruction>();
}

/// <summary>
/// The size of shared memory is fixed when a kernel is compiled, and the less a group takes, the more groups run at once.
/// These sizes hold J = 8, 12, 18, 24 and 30. The last two fill the 32 KB that OpenCL promises and the 48 KB of CUDA.
/// </summary>
internal static class Rooms
{
    /// <summary>The instructions that shared memory holds besides the workspace.</summary>
    public const int PageLength = 16;

    public static Room Global { get; } = Of<GlobalRoom, WorkGroup>();

    /// <summary>In rising order.</summary>
    public static IReadOnlyList<Room> Shared { get; } = [Of<Tiny>(), Of<Small>(), Of<Medium>(), Of<Large>(), Of<Full>()];

    /// <summary>For groups of one thread, which need no barrier.</summary>
    public static Room Solitary { get; } = Of<GlobalRoom, Alone>();

    private static Room Of<TSize>() where TSize : struct, ISize => Of<SharedRoom<TSize>, WorkGroup>();

    private static Room Of<TRoom, TTeam>() where TRoom : struct, IRoom where TTeam : struct, ITeam =>
        new(TRoom.Length, typeof(PointKernel<TRoom, TTeam>), arguments => new PointKernel<TRoom, TTeam>(arguments));

    internal interface ISize
    {
        static abstract int Length { get; }
    }

    internal readonly struct Tiny : ISize
    {
        public static int Length => 512;
    }

    internal readonly struct Small : ISize
    {
        public static int Length => 1024;
    }

    internal readonly struct Medium : ISize
    {
        public static int Length => 2176;
    }

    internal readonly struct Large : ISize
    {
        public static int Length => 3968;
    }

    internal readonly struct Full : ISize
    {
        public static int Length => 6016;
    }

    internal readonly struct SharedRoom<TSize> : IRoom where TSize : struct, ISize
    {
        public static int Length => TSize.Length;

        public static DeviceMemory<Scalar> Choose(DeviceMemory<Scalar> global) =>
            new(SharedMemory.Allocate<Scalar>(TSize.Length));
    }

    internal readonly struct GlobalRoom : IRoom
    {
        public static int Length => 0;

        public static DeviceMemory<Scalar> Choose(DeviceMemory<Scalar> global) => global;
    }
}
