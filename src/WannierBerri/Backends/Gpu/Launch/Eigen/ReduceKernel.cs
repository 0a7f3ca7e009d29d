using ILGPU;
using WannierBerri.Kernels;

namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>One stage of Householder's reduction, which takes the trailing block of H to a smaller one.</summary>
/// <param name="Size">The rows of the block at the start.</param>
/// <param name="Remaining">The rows that are left to the next stage, or 0 in the last.</param>
/// <param name="Points">The points of a thread group.</param>
/// <param name="Sums">The partial sums of H u that a point has room for, at least one for each row.</param>
/// <param name="Room">The complex numbers of shared memory for a point.</param>
internal readonly record struct ReduceStage(int Size, int Remaining, int Points, int Sums, int Room);

/// <summary>Where the block that is being reduced lies.</summary>
internal interface IBlockPlacement
{
    static abstract bool IsShared { get; }
}

internal readonly struct InSharedMemory : IBlockPlacement
{
    public static bool IsShared => true;
}

/// <summary>For a first stage whose block is too large for shared memory. It works in place, in X.</summary>
internal readonly struct InGlobalMemory : IBlockPlacement
{
    public static bool IsShared => false;
}

/// <summary>
/// Reduces H to a real tridiagonal matrix, with the reflectors of <see cref="Householder{T, TMemory}"/>. Column
/// k of X gets τ_k on the diagonal, and v_k below it.
/// </summary>
/// <remarks>
/// A step passes over the block once: it applies the previous step's update H += v w† + w v†, and multiplies by the
/// next column u before that is made into a reflector. The rows that are left are shared out anew at each step, so
/// idle threads form whole warps. A row is cut into parts if there are threads to spare.
/// </remarks>
internal struct ReduceKernel<T, TPlacement, TGroup>(PointBuffers<T> points, ReduceStage stage, T scale) : IKernel
    where T : unmanaged, IScalar<T>
    where TPlacement : struct, IBlockPlacement
    where TGroup : struct, IThreadGroup
{
    /// <summary>A sum over more than twice this many rows is first taken by this many threads.</summary>
    private const int SummingThreads = 8;

    private const int MostParts = 8, LeastColumnsInPart = 6;

    public PointBuffers<T> Points = points;
    public ReduceStage Stage = stage;

    /// <summary>H is divided by this, so that no square overflows or underflows.</summary>
    public T Scale = scale;

    private readonly int FirstPoint => WorkGroup.Number * Stage.Points;

    private readonly int Members => Math.Min(Stage.Points, Points.Count - FirstPoint);

    /// <summary>The row and column of H at which the block begins.</summary>
    private readonly int Corner => Points.NumWann - Stage.Size;

    public static void Tridiagonalise(ReduceKernel<T, TPlacement, TGroup> kernel)
    {
        DeviceMemory<Complex<T>> shared = new(SharedMemory.GetDynamic<Complex<T>>());
        kernel.Load(shared);
        ThreadGroup<TGroup>.Synchronize();
        kernel.Begin(shared);
        ThreadGroup<TGroup>.Synchronize();
        int size = kernel.Stage.Size, steps = size - Math.Max(kernel.Stage.Remaining, 1);
        for (int k = 0; k < steps; k++)
        {
            int rows = size - 1 - k;
            Divisor byRows = new(rows);
            int parts = Math.Max(
                1, Math.Min(byRows.Quotient(kernel.Stage.Sums), Math.Min(rows / LeastColumnsInPart, MostParts)));
            kernel.UpdateAndMultiply(shared, k, byRows, parts);
            ThreadGroup<TGroup>.Synchronize();
            if (parts > 1)
            {
                kernel.AddParts(shared, k, byRows, parts);
                ThreadGroup<TGroup>.Synchronize();
            }
            if (rows > 2 * SummingThreads)
            {
                kernel.AddTerms(shared, rows);
                ThreadGroup<TGroup>.Synchronize();
            }
            kernel.Reflect(shared, k, byRows, rows > 2 * SummingThreads ? SummingThreads : rows);
            ThreadGroup<TGroup>.Synchronize();
        }
        kernel.Store(shared, steps);
    }

    private readonly DeviceMemory<Complex<T>> XOf(int member) =>
        Points.AsComplex(FirstPoint + member, Points.WorkspaceOf(FirstPoint + member).X.Memory)
            .From(Corner * (Points.NumWann + 1));

    private readonly Vectors VectorsOf(DeviceMemory<Complex<T>> shared, int member) =>
        new(shared.From(member * Stage.Room), Stage.Size);

    /// <summary>The block of a point, column by column.</summary>
    private readonly DeviceMemory<Complex<T>> BlockOf(DeviceMemory<Complex<T>> shared, int member) =>
        TPlacement.IsShared ? VectorsOf(shared, member).Sums.From(Stage.Sums) : XOf(member);

    private readonly void Load(DeviceMemory<Complex<T>> shared)
    {
        int size = Stage.Size, numWann = Points.NumWann;
        Divisor bySize = new(size);
        int parts = bySize.Quotient(Stage.Sums);
        var inverse = T.All(1.0) / Scale;
        for (int item = WorkGroup.ThreadIndex; item < Members * parts * size; item += WorkGroup.Size)
        {
            int team = bySize.Quotient(item), i = item - team * size, member = team / parts;
            var row = BlockOf(shared, member).From(i);
            if (size == numWann)
            {
                HermitianFactor<T> h = new(Points.ChannelsOf(FirstPoint + member), numWann, triangular: false);
                for (int j = team - member * parts; j < size; j += parts)
                    row[j * size] = inverse * h.Decode(h.Load(i, j), i, j);
            }
            else
            {
                var stored = XOf(member).From(i);
                for (int j = team - member * parts; j < size; j += parts)
                    row[j * size] = stored[j * numWann];
            }
        }
    }

    private readonly void Begin(DeviceMemory<Complex<T>> shared)
    {
        for (int item = WorkGroup.ThreadIndex; item < Members * Stage.Size; item += WorkGroup.Size)
        {
            int member = item / Stage.Size, i = item - member * Stage.Size;
            var u = BlockOf(shared, member)[i];
            VectorsOf(shared, member).Set(i, default, default);
            VectorsOf(shared, member).SetU(i, u);
            if (i == 0)
                Points.WorkspaceOf(FirstPoint + member).Diagonal[Corner] = u.Re;
        }
    }

    /// <summary>H += v w† + w v†, and then y = H u, on the rows and columns after k.</summary>
    private readonly void UpdateAndMultiply(DeviceMemory<Complex<T>> shared, int k, Divisor byRows, int parts)
    {
        int size = Stage.Size, rows = size - 1 - k, length = rows;
        if (parts > 1)
            length = (rows + parts - 1) / parts;
        for (int item = WorkGroup.ThreadIndex; item < Members * parts * rows; item += WorkGroup.Size)
        {
            int member = byRows.Quotient(item), row = item - member * rows, i = k + 1 + row, part = 0;
            if (parts > 1)
            {
                part = member % parts;
                member /= parts;
            }
            var own = VectorsOf(shared, member);
            var h = BlockOf(shared, member).From(i);
            Complex<T> v = own.V(i), w = own.W(i), y = default, other = default;
            int j = k + 1 + part * length, end = Math.Min(j + length, size);

            // The loads of four elements come before their stores, so that they overlap.
            for (; j + 3 < end; j += 4)
            {
                var at = h.From(j * size);
                Complex<T> h0 = own.Updated(at[0], v, w, j), h1 = own.Updated(at[size], v, w, j + 1);
                Complex<T> h2 = own.Updated(at[2 * size], v, w, j + 2), h3 = own.Updated(at[3 * size], v, w, j + 3);
                y = y.Plus(h0, own.U(j)).Plus(h2, own.U(j + 2));
                other = other.Plus(h1, own.U(j + 1)).Plus(h3, own.U(j + 3));
                at[0] = h0;
                at[size] = h1;
                at[2 * size] = h2;
                at[3 * size] = h3;
            }
            for (; j < end; j++)
            {
                var element = own.Updated(h[j * size], v, w, j);
                y = y.Plus(element, own.U(j));
                h[j * size] = element;
            }
            y += other;
            own.Sums[part * rows + row] = y;
            if (parts == 1)
                own.Terms[row] = Term(own.U(i), y);
        }
    }

    private readonly void AddParts(DeviceMemory<Complex<T>> shared, int k, Divisor byRows, int parts)
    {
        int rows = Stage.Size - 1 - k;
        for (int item = WorkGroup.ThreadIndex; item < Members * rows; item += WorkGroup.Size)
        {
            int member = byRows.Quotient(item), row = item - member * rows;
            var own = VectorsOf(shared, member);
            var y = Sum(own.Sums, row, parts * rows, rows);
            own.Sums[row] = y;
            own.Terms[row] = Term(own.U(k + 1 + row), y);
        }
    }

    private readonly void AddTerms(DeviceMemory<Complex<T>> shared, int rows)
    {
        for (int item = WorkGroup.ThreadIndex; item < Members * SummingThreads; item += WorkGroup.Size)
        {
            var terms = VectorsOf(shared, item / SummingThreads).Terms;
            int first = item & (SummingThreads - 1);
            terms[first] = Sum(terms, first, rows, SummingThreads);
        }
    }

    /// <summary>Makes the reflector of step k from u and y, then the vectors of its update, and the next u.</summary>
    /// <remarks>
    /// With e the unit vector of the first row, v = (u − β e)/(u₁ − β) and τ = (β − u₁)/β. So p = τ H v = H e − y/β,
    /// and w = a v − p with the real a = ½ τ p†v = ½ (u†y/β² − 2 Re y₁/β + H₁₁).
    /// </remarks>
    private readonly void Reflect(DeviceMemory<Complex<T>> shared, int k, Divisor byRows, int terms)
    {
        int size = Stage.Size, rows = size - 1 - k;
        for (int item = WorkGroup.ThreadIndex; item < Members * rows; item += WorkGroup.Size)
        {
            int member = byRows.Quotient(item), row = item - member * rows, i = k + 1 + row;
            var own = VectorsOf(shared, member);
            var column = BlockOf(shared, member).From((k + 1) * size);
            Complex<T> h = column[i], h1 = column[k + 1], y = own.Sums[row], y1 = own.Sums[0];
            var sums = Sum(own.Terms, 0, terms, 1);
            Reflector<T> reflector = new(own.U(k + 1), sums.Im);
            T exists = reflector.Exists, overBeta = exists / reflector.Beta;
            var along = T.All(0.5) * (overBeta * (overBeta * sums.Re - y1.Re - y1.Re) + exists * h1.Re);

            var v = reflector.InversePivot * own.U(i);
            if (row == 0)
                v = new(T.All(1.0), default);
            var w = along * v + overBeta * y + -exists * h;
            var w1 = new Complex<T>(along, default) + overBeta * y1 + -exists * h1;
            var u = (h + w).PlusConjugate(w1, v);
            var stored = XOf(member).From(k * Points.NumWann);
            stored[i] = v;
            own.Set(i, v, w);
            if (row > 0)
                own.SetU(i, u);
            else
            {
                var work = Points.WorkspaceOf(FirstPoint + member);
                stored[k] = -overBeta * reflector.Pivot;
                work.Subdiagonal[Corner + k] = exists * reflector.Beta;
                work.Diagonal[Corner + i] = u.Re;
            }
        }
    }

    /// <summary>Applies the last update to the block that is left, and keeps it in X for the next stage.</summary>
    private readonly void Store(DeviceMemory<Complex<T>> shared, int first)
    {
        int rows = Stage.Remaining;
        for (int item = WorkGroup.ThreadIndex; item < Members * rows * rows; item += WorkGroup.Size)
        {
            int column = item / rows, member = column / rows;
            int i = first + item - column * rows, j = first + column - member * rows;
            var own = VectorsOf(shared, member);
            XOf(member)[j * Points.NumWann + i] =
                own.Updated(BlockOf(shared, member)[j * Stage.Size + i], own.V(i), own.W(i), j);
        }
    }

    /// <summary>One row's terms of u†y and of u†u. Both sums are real, and share a complex number.</summary>
    private static Complex<T> Term(Complex<T> u, Complex<T> y) => new(u.Dot(y), u.Dot(u));

    private static Complex<T> Sum(DeviceMemory<Complex<T>> terms, int start, int end, int stride)
    {
        var sum = terms[start];
        for (int i = start + stride; i < end; i += stride)
            sum += terms[i];
        return sum;
    }

    /// <summary>The vectors of one point in shared memory. The elements of v, w and u alternate.</summary>
    private readonly struct Vectors(DeviceMemory<Complex<T>> memory, int size)
    {
        public DeviceMemory<Complex<T>> Terms => memory.From(3 * size);

        public DeviceMemory<Complex<T>> Sums => memory.From(4 * size);

        public Complex<T> V(int i) => memory[3 * i];

        public Complex<T> W(int i) => memory[3 * i + 1];

        public Complex<T> U(int i) => memory[3 * i + 2];

        /// <summary>H_ij + v_i w_j* + w_i v_j*.</summary>
        public Complex<T> Updated(Complex<T> h, Complex<T> vi, Complex<T> wi, int j) =>
            h.PlusConjugate(W(j), vi).PlusConjugate(V(j), wi);

        public void Set(int i, Complex<T> v, Complex<T> w)
        {
            memory[3 * i] = v;
            memory[3 * i + 1] = w;
        }

        public void SetU(int i, Complex<T> u) => memory[3 * i + 2] = u;
    }
}
