namespace WannierBerri.Kernels;

/// <summary>The threads that work on one matrix: a single CPU thread, or a GPU work-group of Rows × Columns threads.</summary>
internal interface ITeam
{
    /// <summary>Row + Rows × Column.</summary>
    static abstract int Rank { get; }

    /// <summary>Rows × Columns.</summary>
    static abstract int Size { get; }

    static abstract int Row { get; }

    static abstract int Rows { get; }

    static abstract int Column { get; }

    static abstract int Columns { get; }

    /// <summary>Waits for the whole team, and shows each member what the others wrote.</summary>
    static abstract void Synchronize();
}

/// <summary>A CPU thread. The JIT folds these constants away.</summary>
internal readonly struct Alone : ITeam
{
    public static int Rank => 0;

    public static int Size => 1;

    public static int Row => 0;

    public static int Rows => 1;

    public static int Column => 0;

    public static int Columns => 1;

    public static void Synchronize()
    {
    }
}
