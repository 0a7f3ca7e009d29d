using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>Two registers as one, so that a factor is loaded once for both. It pays where there are 32 registers.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Twice<T>(T first, T second) : ILinear<Twice<T>> where T : unmanaged, ILinear<T>
{
    private readonly T first = first, second = second;

    [MethodImpl(Compile.Inline)]
    public static Twice<T> All(double value)
    {
        var all = T.All(value);
        return new(all, all);
    }

    [MethodImpl(Compile.Inline)]
    public static Twice<T> AddProduct(Twice<T> sum, Twice<T> a, Twice<T> b) =>
        new(T.AddProduct(sum.first, a.first, b.first), T.AddProduct(sum.second, a.second, b.second));
}
