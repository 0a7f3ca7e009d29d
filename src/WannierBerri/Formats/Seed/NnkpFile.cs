using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>Reads the .nnkp that wannier90.x -pp writes. It has blocks as a .win has, and is opened as one.</summary>
internal static class NnkpFile
{
    public static Lattice NnkpLattice(this WinFile nnkp)
    {
        var a = (nnkp.Block("real_lattice") ?? []).Select(line => line.Reals(..)).ToArray();
        return a is [[_, _, _], [_, _, _], [_, _, _]]
            ? Lattice.From(nnkp.Path, Vector(a[0], 0), Vector(a[1], 0), Vector(a[2], 0))
            : throw new InputException($"{nnkp.Path}: the block real_lattice must hold three vectors.");
    }

    /// <summary>The projections, in the order of the functions. Empty if it lists none.</summary>
    public static IReadOnlyList<Projection> NnkpProjections(this WinFile nnkp)
    {
        var spinors = nnkp.Block("spinor_projections");
        if ((spinors ?? nnkp.Block("projections")) is not [var head, ..] lines)
            return [];
        int count = head.Integer(head.Words[0]), height = spinors is null ? 2 : 3;
        if (count > Limits.Bands || lines.Count != 1 + (long)height * count)
            throw head.Error(Invariant($"{count} projections are announced, and {lines.Count - 1} lines follow."));
        return [.. lines.Skip(1).Chunk(height).Select(Read)];
    }

    private static Projection Read(TextLine[] lines)
    {
        double[] Numbers(int line, int count) => lines[line].Reals(..) is var numbers && numbers.Length == count
            ? numbers
            : throw lines[line].Error(Invariant($"this line of a projection must hold {count} numbers."));
        double[] site = Numbers(0, 6), axes = Numbers(1, 7), spin = lines.Length == 3 ? Numbers(2, 4) : [0, 0, 0, 1];
        var (l, mr) = ((int)site[3], (int)site[4]);
        if (l is < Projection.LeastL or > Projection.MostL || mr < 1 || mr > Projection.ShellSize(l))
            throw lines[0].Error(Invariant($"there is no orbital with l = {l} and mr = {mr}."));
        if (lines.Length == 3 && Math.Abs(spin[0]) != 1)
            throw lines[2].Error("the spin of a projection must be 1 or -1.");
        return new Projection(new(site[0], site[1], site[2]), l, mr) { Radial = (int)site[5], Spin = (int)spin[0] }
            .WithAxes(Vector(axes, 0), Vector(axes, 3), Vector(spin, 1), lines[1].Error);
    }

    private static CartesianVector Vector(double[] numbers, int first) =>
        new(numbers[first], numbers[first + 1], numbers[first + 2]);
}
