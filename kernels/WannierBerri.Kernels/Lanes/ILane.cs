namespace WannierBerri.Kernels;

/// <summary>Real numbers side by side, with the arithmetic that a linear combination needs.</summary>
internal interface ILinear<T> where T : unmanaged, ILinear<T>
{
    /// <summary>The same value in every lane.</summary>
    static abstract T All(double value);

    /// <summary>The same for a value in single precision, which such lanes take without a conversion.</summary>
    static abstract T AllSingle(float value);

    /// <summary>sum + a b.</summary>
    static abstract T AddProduct(T sum, T a, T b);
}

/// <summary>One real number for each of several k-points: a SIMD register, or a single number on a GPU.</summary>
internal interface ILane<T> : ILinear<T> where T : unmanaged, ILane<T>
{
    /// <summary>The number of k-points side by side.</summary>
    static abstract int Count { get; }

    /// <summary>The width of all lanes together.</summary>
    static abstract int Bits { get; }

    /// <summary>Whether a lane is a float, and not a double.</summary>
    static abstract bool IsSingle { get; }

    /// <summary>A whole number in every lane.</summary>
    static abstract T All(int value);

    /// <summary>A double from memory in every lane. Unlike All, it needs no arithmetic in double precision.</summary>
    static abstract T Stored(double value);

    /// <summary>Reads the value of one lane from memory.</summary>
    static abstract double At(ref T values, int lane);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>sum − a b.</summary>
    static abstract T SubtractProduct(T sum, T a, T b);

    static abstract T Sqrt(T a);

    static abstract T Abs(T a);

    static abstract T Max(T a, T b);

    /// <summary>a &lt; b ? then : otherwise, in each lane. Lanes cannot branch apart.</summary>
    static abstract T IfLess(T a, T b, T then, T otherwise);

    static abstract bool AnyLess(T a, T b);

    static abstract bool AllLess(T a, T b);
}

/// <summary>A lane of one k-point, as a GPU has.</summary>
internal interface IScalar<T> : ILane<T> where T : unmanaged, IScalar<T>
{
    /// <summary>The whole number that a lane holds.</summary>
    static abstract int Index(T value);

    /// <summary>Whether it is finite. This reads the exponent, since ILGPU miscompiles comparisons with NaN.</summary>
    static abstract bool IsFinite(T value);
}

/// <summary>A lane that is a SIMD register.</summary>
internal unsafe interface IWide<T> : ILane<T> where T : unmanaged, IWide<T>
{
    /// <summary>
    /// Transposes <see cref="Wide.Side"/> numbers of each k-point: from a row for each, to one k-point in each lane.
    /// </summary>
    /// <param name="rows">The register of the first k-point.</param>
    /// <param name="stride">The distance from one k-point's register to the next, in registers.</param>
    /// <param name="columns">Takes a register for each of the numbers.</param>
    static abstract void Transpose(T* rows, nint stride, T* columns);
}
