using ILGPU;
using ILGPU.Util;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// Applies the logged QL sweeps to a unit matrix, which gives the eigenvectors Z of the tridiagonal matrix. A thread
/// keeps one row of Z in shared memory, and applies two sweeps in one pass over it. They come through two pages there:
/// one is applied while the next loads. If a slab has fewer rows than a page has entries, the threads of its further
/// parts only load.
/// </summary>
internal struct ApplySweepsKernel<T, TGroup>(PointBuffers<T> points, SlabShape shape) : IKernel
    where T : unmanaged, IScalar<T>
    where TGroup : struct, IThreadGroup
{
    public PointBuffers<T> Points = points;
    public SlabShape Shape = shape;

    /// <summary>The real numbers of shared memory. An odd length puts the points' pages into different banks.</summary>
    internal static int SharedLength(SlabShape shape, int numWann) =>
        shape.Lines * numWann + shape.Points * (8 * numWann + 1);

    public static void ApplySweeps(ApplySweepsKernel<T, TGroup> kernel)
    {
        var (points, shape) = (kernel.Points, kernel.Shape);
        int numWann = points.NumWann;
        SlabThread own = new(shape, points.Count, numWann);
        DeviceMemory<T> shared = new(SharedMemory.GetDynamic<T>());
        StridedMemory<T> z = new(shared.From(own.Member * shape.Width + own.Index), shape.Lines);
        var pages = shared.From(shape.Lines * numWann + own.Member * (8 * numWann + 1));
        var log = points.AsComplex(own.Point, points.StoreOf(own.Point));
        int passes = kernel.PassesOf(own.Point), most = 0;
        for (int member = 0; member < shape.Points; member++)
            most = Math.Max(most, kernel.PassesOf(Math.Min(own.FirstPoint + member, points.Count - 1)));
        for (int i = 0; i < numWann && own.Part == 0; i++)
            z[i] = Utilities.Select(i == own.Line, T.All(1.0), default);

        // No sweep is longer than the one before it, so only that many entries are loaded.
        int length = numWann;
        int entry = Math.Min(own.Index, numWann - 1);
        Complex<T> first = log[entry], second = log[numWann + entry];
        for (int pass = 0; pass < most; pass++)
        {
            Vector<T, DeviceMemory<T>> page = new(pages.From((pass & 1) * 4 * numWann));
            if (own.Index < length)
            {
                page.Set(2 * own.Index, first);
                page.Set(2 * own.Index + 1, second);
            }
            for (int i = own.Index + shape.Team; i < length; i += shape.Team)
            {
                Complex<T> a = log[2 * pass * numWann + i], b = log[(2 * pass + 1) * numWann + i];
                page.Set(2 * i, a);
                page.Set(2 * i + 1, b);
            }
            ThreadGroup<TGroup>.Synchronize();
            if (pass < passes)
            {
                int last = T.Index(pages[(pass & 1) * 4 * numWann]);
                length = numWann - last;
                var next = log.From(2 * Math.Min(pass + 1, passes - 1) * numWann + Math.Min(own.Index, length - 1));
                first = next[0];
                second = next[numWann];
                if (own.Part == 0)
                    Apply(page, z, numWann, last);
            }
        }

        var target = points.WorkspaceOf(own.Point).Scratch.From(own.Line);
        for (int column = 0; column < numWann && own.Stores && own.Part == 0; column++)
            target[column * numWann] = z[column];
    }

    private readonly int PassesOf(int point) => T.Index(Points.WorkspaceOf(point).QlPasses[0]);

    /// <summary>
    /// Two sweeps on one row. The second follows one element behind the first, and takes what that has finished. The
    /// rotations of the two alternate in the page, each as cosine + i sine.
    /// </summary>
    private static void Apply(Vector<T, DeviceMemory<T>> page, StridedMemory<T> z, int numWann, int last)
    {
        int i = numWann - 2;
        T leading = Carried(page[2], z[i], z[i + 1]), trailing = Finished(page[2], z[i], z[i + 1]);

        // The loads for two elements come before their stores, so that they overlap.
        for (; i > last + 1; i -= 2)
        {
            int at = 2 * (numWann - i);
            Complex<T> b0 = page[at - 1], a0 = page[at], b1 = page[at + 1], a1 = page[at + 2];
            T z0 = z[i - 1], z1 = z[i - 2], between = Carried(a0, z0, leading);
            T y0 = Finished(a0, z0, leading), y1 = Finished(a1, z1, between), behind = Carried(b0, y0, trailing);
            z[i + 1] = Finished(b0, y0, trailing);
            z[i] = Finished(b1, y1, behind);
            leading = Carried(a1, z1, between);
            trailing = Carried(b1, y1, behind);
        }
        if (i > last)
        {
            Complex<T> b = page[2 * (numWann - i) - 1], a = page[2 * (numWann - i)];
            var y = Finished(a, z[i - 1], leading);
            leading = Carried(a, z[i - 1], leading);
            z[i + 1] = Finished(b, y, trailing);
            trailing = Carried(b, y, trailing);
        }
        var final = page[2 * (numWann - last) - 1];
        z[last + 1] = Finished(final, leading, trailing);
        z[last] = Carried(final, leading, trailing);
    }

    /// <summary>Of two elements that are rotated, the one that the sweep is done with.</summary>
    private static T Finished(Complex<T> rotation, T next, T carried) =>
        T.AddProduct(rotation.Im * next, rotation.Re, carried);

    /// <summary>The other, which the sweep's next rotation takes.</summary>
    private static T Carried(Complex<T> rotation, T next, T carried) =>
        T.SubtractProduct(rotation.Re * next, rotation.Im, carried);
}
