using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>
/// VASP's POSCAR or CONTCAR: a title, a scale, the lattice, perhaps the names of the species, their counts, perhaps
/// "Selective dynamics", "Direct" or "Cartesian", and the atoms.
/// </summary>
internal sealed class PoscarFile
{
    private readonly List<TextLine> lines;

    /// <summary>The factor of each Cartesian component.</summary>
    private readonly CartesianVector scale;

    private PoscarFile(List<TextLine> lines)
    {
        this.lines = lines;
        var a = lines[1..4].ConvertAll(line => line.Vector("a lattice vector"));
        string place = $"{lines[0].Path}, the lattice";
        scale = lines[0].Numbers() switch
        {
            [> 0 and var factor] => new(factor, factor, factor),
            [< 0 and var volume] =>
                Math.Cbrt(-volume / Lattice.From(place, a[0], a[1], a[2]).Volume) * new CartesianVector(1, 1, 1),
            [> 0 and var x, > 0 and var y, > 0 and var z] => new(x, y, z),
            _ => throw lines[0].Error("the scale of a POSCAR must be one or three factors, or minus the volume."),
        };
        Lattice = Lattice.From(place, Scaled(a[0]), Scaled(a[1]), Scaled(a[2]));
    }

    public Lattice Lattice { get; }

    /// <summary>Null if the lines are not those of a POSCAR.</summary>
    public static PoscarFile? From(List<TextLine> lines)
    {
        // A title that is blank or a comment is not among the lines.
        var body = lines is [var first, ..] && (first.Number == 1 || first.CountNumbers() == 0) ? lines[1..] : lines;
        bool hasWords = body.Skip(4).Take(4).Any(line => line.CountNumbers() == 0);
        return body.Count >= 4 && body[..4].TrueForAll(line => line.CountNumbers() > 0)
            && (body[0].CountNumbers() == 1 || hasWords)
                ? new(body)
                : null;
    }

    public CentreList Atoms()
    {
        int at = 4;
        TextLine Next() => at < lines.Count ? lines[at++]
            : throw lines[^1].Error("the POSCAR ends before its last atom.");
        var line = Next();
        line = line.CountNumbers() == 0 ? Next() : line;
        int[] counts = Array.ConvertAll(line.Words[..line.CountNumbers()], line.Integer);
        if (counts.Length == 0 || counts.Any(count => count < 1) || counts.Sum(count => (long)count) > Limits.Functions)
            throw line.Error(Invariant($"expected the counts of the atoms, at most {Limits.Functions} in all."));
        line = Next();
        line = line.Text[0] is 'S' or 's' ? Next() : line;
        bool isCartesian = line.Text[0] is 'C' or 'c' or 'K' or 'k';
        if (!isCartesian && line.Text[0] is not ('D' or 'd'))
            throw line.Error("expected Direct or Cartesian.");
        var atoms = Enumerable.Range(0, counts.Sum()).Select(_ => Next().Vector("an atom"))
            .Select(x => isCartesian ? Scaled(x) : Lattice.Position(x.AsReduced()));
        return new([.. atoms]) { Lattice = Lattice, Species = counts.Length };
    }

    private CartesianVector Scaled(CartesianVector x) => new(scale.X * x.X, scale.Y * x.Y, scale.Z * x.Z);
}
