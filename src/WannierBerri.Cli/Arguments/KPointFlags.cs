using System.CommandLine;
using WannierBerri.Cli.Plots;
using WannierBerri.Tabulation;

namespace WannierBerri.Cli.Arguments;

/// <summary>The flags that put a table on a path, on a plane or at listed k-points.</summary>
internal sealed class KPointFlags
{
    private const int PlaneSide = 200, LargestPlaneSide = 4000;

    private readonly Flag<KPath> path = new("--path", "PATH", ReadPath,
        "'auto' for the standard path of the lattice; labels, with | for a jump, as in 'G H N | P G'; or labels with "
        + "reduced coordinates, as in 'G 0 0 0, X 1/2 0 0'. Or a .win file, or 'win' for the one beside the model.");

    private readonly Flag<CartesianVector?> plane = new("--plane", "X,Y,Z", text => ReadNormal(text),
        "The section of the zone by a plane through Γ, given by its Cartesian normal, as in 0,1,0.");

    private readonly Flag<int?> points = new("--points", "N", text => ValueSyntax.Count(text, 2),
        "The k-points on the whole path, by default 600, or on each side of a plane, by default 200.");

    private readonly Flag<IReadOnlyList<ReducedVector>> list = new("--kpoints", "FILE",
        text => KPointFile.Read(ValueSyntax.Path(text)), "A file with three reduced coordinates on each line.");

    private enum PathKind
    {
        /// <summary>No path, or one that can be read without the model.</summary>
        Plain,
        OfWin,
        Standard,
        Labelled,
    }

    public IEnumerable<Option> All => [path, plane, points, list];

    public bool HasPath(ParseResult parsed) => parsed.GetValue(path) is not null;

    /// <summary>The k-points that are known before the model is loaded.</summary>
    /// <exception cref="InputException">The flags and the mesh do not give exactly one set of k-points.</exception>
    public (KPath? Path, IReadOnlyList<ReducedVector>? List) Read(ParseResult parsed, bool hasMesh)
    {
        var route = KindOf(parsed) == PathKind.Plain ? path.Read(parsed) : null;
        var (hasPath, hasPlane, listed) = (HasPath(parsed), plane.Read(parsed) is not null, list.Read(parsed));
        if (points.Read(parsed) is not null && !hasPath && !hasPlane)
            throw new InputException("--points needs --path or --plane.");
        if (new[] { hasMesh, hasPath, hasPlane, listed is not null }.Count(given => given) != 1)
            throw new InputException(
                "Say where to tabulate, with exactly one of --grid, --length, --path, --plane and --kpoints.");
        return (WithPoints(route, parsed), listed);
    }

    /// <summary>Adds the k-points that depend on the model.</summary>
    public TabulationOptions AddTo(TabulationOptions options, WannierModel model, ParseResult parsed)
    {
        var route = KindOf(parsed) switch
        {
            PathKind.OfWin => KPath.FromWin(model.WinPath ?? throw new InputException(
                "--path win: no .win lies beside the model. Give --path the name of a .win, 'auto', or labels.")),
            PathKind.Standard => KPath.Standard(model),
            PathKind.Labelled => KPath.Standard(model, parsed.GetValue(path)),
            _ => null,
        };
        return options with
        {
            Path = WithPoints(route, parsed) ?? options.Path,
            KPoints = Section(model, parsed)?.KPoints() ?? options.KPoints,
        };
    }

    public ZoneSection? Section(WannierModel model, ParseResult parsed) =>
        plane.Read(parsed) is not { } normal ? null
        : (points.Read(parsed) ?? PlaneSide) is var side and <= LargestPlaneSide
            ? new(model.Lattice, normal, side, model.SheetAxis)
        : throw new InputException($"--points counts one side of a plane, which has at most {LargestPlaneSide}.");

    /// <summary>What the labels of a path were taken to mean. Null if the user gave their coordinates.</summary>
    public string? DescribeSpecialPoints(BandTable table, WannierModel model, ParseResult parsed)
    {
        if (KindOf(parsed) is not (PathKind.Standard or PathKind.Labelled))
            return null;
        var corners = table.Corners.DistinctBy(corner => corner.Label)
            .Select(corner => (corner.Label, K: table.KPoints[corner.Point]))
            .Select(corner => $"{corner.Label} {corner.K.X1:0.####} {corner.K.X2:0.####} {corner.K.X3:0.####}");
        return $"{string.Join(", ", corners)} (the zone {SpecialPoints.Of(model.Lattice, model.SheetAxis).Name})";
    }

    private static CartesianVector ReadNormal(string text) =>
        ValueSyntax.Vectors(text) is [{ Length: > 1e-100 and < 1e100 } normal]
            ? normal
            : throw new FormatException("three numbers that are not all zero, such as 0,1,0");

    private static KPath ReadPath(string text) =>
        File.Exists(text) || text.Contains(".win", StringComparison.OrdinalIgnoreCase)
            ? KPath.FromWin(text)
            : KPath.Parse(text);

    private PathKind KindOf(ParseResult parsed) => parsed.GetValue(path) switch
    {
        null => PathKind.Plain,
        var text when text.Equals("win", StringComparison.OrdinalIgnoreCase) => PathKind.OfWin,
        var text when File.Exists(text) => PathKind.Plain,
        var text when text.Equals("auto", StringComparison.OrdinalIgnoreCase) => PathKind.Standard,
        var text => LabelledPath.Matches(text) ? PathKind.Labelled : PathKind.Plain,
    };

    private KPath? WithPoints(KPath? route, ParseResult parsed) =>
        points.Read(parsed) is { } count ? route?.WithPoints(count) : route;
}
