using System.Runtime.InteropServices;
using WannierBerri.Kernels;

namespace WannierBerri.Backends;

/// <summary>Zeroed memory that starts on a cache line, never moves, and may be larger than an array.</summary>
internal sealed unsafe class AlignedMemory : SafeHandle
{
    private const int CacheLine = 64;

    public AlignedMemory(long bytes) : base(0, ownsHandle: true) =>
        SetHandle((nint)NativeMemory.AllocZeroed((nuint)bytes + CacheLine));

    public override bool IsInvalid => handle == 0;

    public HostMemory<T> As<T>() where T : unmanaged => new((T*)((handle + CacheLine - 1) & -CacheLine));

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }
}
