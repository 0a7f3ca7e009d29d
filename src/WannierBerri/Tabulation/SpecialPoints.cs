using static WannierBerri.Tabulation.BravaisLattice;
using Point = (string Label, double K1, double K2, double K3);

namespace WannierBerri.Tabulation;

/// <summary>
/// The special k-points of a lattice and its standard path, after Setyawan and Curtarolo, Comput. Mater. Sci. 49, 299
/// (2010). They follow from the lattice alone, so a crystal of lower symmetry has inequivalent points of one name.
/// </summary>
/// <param name="Name">The paper's abbreviation for the kind of zone, such as BCC or RHL1.</param>
/// <param name="Path">The labels of the standard path, with | for a jump.</param>
/// <param name="Points">The points, in the reduced coordinates of the given lattice.</param>
internal sealed record SpecialPoints(string Name, string Path, IReadOnlyList<(string Label, ReducedVector K)> Points)
{
    private const double Half = 0.5, Third = 1.0 / 3, Quarter = 0.25;

    public static SpecialPoints Of(Lattice lattice, int? sheetAxis)
    {
        CartesianVector[] inPlane = [.. lattice.Vectors.Where((_, axis) => axis != sheetAxis)];
        var normal = inPlane[0].Cross(inPlane[1]);

        // A sheet has the points of a stack of distant, aligned layers that lie in its plane.
        double height = 3 * (inPlane[0].Length + inPlane[1].Length);
        var cell = StandardCell.Of(
            sheetAxis is null ? lattice : new(inPlane[0], inPlane[1], height / normal.Length * normal));
        if (cell.Type == Orthorhombic)
            cell = AlongCartesianAxes(cell, keepC: sheetAxis is not null);
        var (name, path, points) = TableFor(cell);
        var primitive = cell.Primitive;
        var kept = points.Prepend<Point>(("G", 0, 0, 0))
            .Select(point => (point.Label, K: primitive.WaveVector(new(point.K1, point.K2, point.K3))))
            .Where(point => sheetAxis is null || Math.Abs(point.K.Dot(normal)) * height < 1e-3 * normal.Length);
        return new(
            name, sheetAxis is null ? path : PathOfSheet(cell.Type),
            [.. kept.Select(point => (point.Label, Rounded(lattice.ReduceWaveVector(point.K))))]);
    }

    /// <summary>
    /// The paper sorts the axes by length. But in a simple orthorhombic lattice any order serves, and a reader expects
    /// X along x.
    /// </summary>
    private static StandardCell AlongCartesianAxes(StandardCell cell, bool keepC)
    {
        CartesianVector[] axes = [cell.A, cell.B, cell.C];
        int NearestAxis(int i) => keepC && i == 2 ? 3 : Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(axes[i][axis]));
        int[] order = [.. Enumerable.Range(0, 3).OrderBy(NearestAxis)];
        return cell with { A = axes[order[0]], B = axes[order[1]], C = axes[order[2]] };
    }

    /// <summary>Removes the rounding errors of the change of basis. Adding zero turns −0 into 0.</summary>
    private static ReducedVector Rounded(ReducedVector k) =>
        new(Math.Round(k.X1, 12) + 0, Math.Round(k.X2, 12) + 0, Math.Round(k.X3, 12) + 0);

    private static string PathOfSheet(BravaisLattice type) => type switch
    {
        Tetragonal => "G X M G",
        Hexagonal => "G M K G",
        Orthorhombic => "G X S Y G S",
        BaseCentredOrthorhombic => "G X S X1 Y G S",
        _ => "G Y H C H1 X G",
    };

    private static (string Name, string Path, Point[] Points) TableFor(StandardCell cell)
    {
        double a = cell.A.Length, b = cell.B.Length, c = cell.C.Length, cosα = cell.B.Dot(cell.C) / (b * c);
        return cell.Type switch
        {
            Cubic => ("CUB", "G X M G R X | M R", [("M", Half, Half, 0), ("R", Half, Half, Half), ("X", 0, Half, 0)]),
            FaceCentredCubic => ("FCC", "G X W K G L U W L K | U X",
            [
                ("K", 0.375, 0.375, 0.75), ("L", Half, Half, Half), ("U", 0.625, Quarter, 0.625),
                ("W", Half, Quarter, 0.75), ("X", Half, 0, Half),
            ]),
            BodyCentredCubic => ("BCC", "G H N G P H | P N",
                [("H", Half, -Half, Half), ("N", 0, 0, Half), ("P", Quarter, Quarter, Quarter)]),
            Tetragonal => ("TET", "G X M G Z R A Z | X R | M A",
            [
                ("A", Half, Half, Half), ("M", Half, Half, 0), ("R", 0, Half, Half), ("X", 0, Half, 0),
                ("Z", 0, 0, Half),
            ]),
            Orthorhombic => ("ORC", "G X S Y G Z U R T Z | Y T | U X | S R",
            [
                ("R", Half, Half, Half), ("S", Half, Half, 0), ("T", 0, Half, Half), ("U", Half, 0, Half),
                ("X", Half, 0, 0), ("Y", 0, Half, 0), ("Z", 0, 0, Half),
            ]),
            Hexagonal => ("HEX", "G M K G A L H A | L M | K H",
            [
                ("A", 0, 0, Half), ("H", Third, Third, Half), ("K", Third, Third, 0), ("K'", 2 * Third, -Third, 0),
                ("L", Half, 0, Half), ("M", Half, 0, 0),
            ]),
            BodyCentredTetragonal => Bct(c * c / (a * a)),
            FaceCentredOrthorhombic => Orcf(a * a, b * b, c * c),
            BodyCentredOrthorhombic => Orci(a * a / (c * c), b * b / (c * c)),
            BaseCentredOrthorhombic => Orcc((1 + a * a / (b * b)) / 4),
            Rhombohedral => Rhl(cosα),
            Monoclinic => Mcl(b / c, cosα),
            BaseCentredMonoclinic => Mclc(a, b, c, cosα),
            _ => Tri(isObtuse: cell.Primitive.ReciprocalVectors is var g && g[2].Dot(g[0] + g[1]) < 0),
        };
    }

    /// <param name="ratio">c²/a².</param>
    private static (string, string, Point[]) Bct(double ratio)
    {
        double η = (1 + Math.Min(ratio, 1 / ratio)) / 4, ζ = Half / ratio;
        Point[] common = [("N", 0, Half, 0), ("P", Quarter, Quarter, Quarter), ("X", 0, 0, Half)];
        return ratio < 1
            ? ("BCT1", "G X M G Z P N Z1 M | X P",
                [.. common, ("M", -Half, Half, Half), ("Z", η, η, -η), ("Z1", -η, 1 - η, η)])
            : ("BCT2", "G X Y Sigma G Z Sigma1 N P Y1 Z | X P",
            [
                .. common, ("Sigma", -η, η, η), ("Sigma1", η, 1 - η, -η), ("Y", -ζ, ζ, Half), ("Y1", Half, Half, -ζ),
                ("Z", Half, Half, -Half),
            ]);
    }

    private static (string, string, Point[]) Orcf(double a2, double b2, double c2)
    {
        double ζ = (1 + a2 / b2 - a2 / c2) / 4, η = (1 + a2 / b2 + a2 / c2) / 4;
        double δ = (1 + b2 / a2 - b2 / c2) / 4, φ = (1 + c2 / b2 - c2 / a2) / 4;
        Point[] common = [("L", Half, Half, Half), ("Y", Half, 0, Half), ("Z", Half, Half, 0)];
        return η <= Half
            ? ("ORCF1", "G Y T Z G X A1 Y | T X1 | X A Z | L G",
            [
                .. common, ("A", Half, Half + ζ, ζ), ("A1", Half, Half - ζ, 1 - ζ), ("T", 1, Half, Half),
                ("X", 0, η, η), ("X1", 1, 1 - η, 1 - η),
            ])
            : ("ORCF2", "G Y C D X G Z D1 H C | C1 Z | X H1 | H Y | L G",
            [
                .. common, ("C", Half, Half - ζ, 1 - ζ), ("C1", Half, Half + ζ, ζ), ("D", Half - δ, Half, 1 - δ),
                ("D1", Half + δ, Half, δ), ("H", 1 - φ, Half - φ, Half), ("H1", φ, Half + φ, Half),
                ("X", 0, Half, Half),
            ]);
    }

    /// <summary>The lengths are squared, and in units of c.</summary>
    private static (string, string, Point[]) Orci(double a2, double b2)
    {
        double ζ = (1 + a2) / 4, η = (1 + b2) / 4, δ = (b2 - a2) / 4, μ = (a2 + b2) / 4;
        return ("ORCI", "G X L T W R X1 Z G Y S W | L1 Y | Y1 Z",
        [
            ("L", -μ, μ, Half - δ), ("L1", μ, -μ, Half + δ), ("L2", Half - δ, Half + δ, -μ), ("R", 0, Half, 0),
            ("S", Half, 0, 0), ("T", 0, 0, Half), ("W", Quarter, Quarter, Quarter), ("X", -ζ, ζ, ζ),
            ("X1", ζ, 1 - ζ, -ζ), ("Y", η, -η, η), ("Y1", 1 - η, η, -η), ("Z", Half, Half, -Half),
        ]);
    }

    private static (string, string, Point[]) Orcc(double ζ) => ("ORCC", "G X S R A Z G Y X1 A1 T Y | Z T",
    [
        ("A", ζ, ζ, Half), ("A1", -ζ, 1 - ζ, Half), ("R", 0, Half, Half), ("S", 0, Half, 0), ("T", -Half, Half, Half),
        ("X", ζ, ζ, 0), ("X1", -ζ, 1 - ζ, 0), ("Y", -Half, Half, 0), ("Z", 0, 0, Half),
    ]);

    private static (string, string, Point[]) Rhl(double cosα)
    {
        double η = cosα > 0 ? (1 + 4 * cosα) / (2 + 4 * cosα) : (1 + cosα) / (2 - 2 * cosα), ν = 0.75 - η / 2;
        return cosα > 0
            ? ("RHL1", "G L B1 | B Z G X | Q F P1 Z | L P",
            [
                ("B", η, Half, 1 - η), ("B1", Half, 1 - η, η - 1), ("F", Half, Half, 0), ("L", Half, 0, 0),
                ("P", η, ν, ν), ("P1", 1 - ν, 1 - ν, 1 - η), ("Q", 1 - ν, ν, 0), ("X", ν, 0, -ν),
                ("Z", Half, Half, Half),
            ])
            : ("RHL2", "G P Z Q G F P1 Q1 L Z",
            [
                ("F", Half, -Half, 0), ("L", Half, 0, 0), ("P", 1 - ν, -ν, 1 - ν), ("P1", ν, ν - 1, ν - 1),
                ("Q", η, η, η), ("Q1", 1 - η, -η, -η), ("Z", Half, -Half, Half),
            ]);
    }

    /// <param name="ratio">b/c.</param>
    /// <param name="cosα">Of the angle between b and c.</param>
    private static (string, string, Point[]) Mcl(double ratio, double cosα)
    {
        double η = (1 - ratio * cosα) / (2 - 2 * cosα * cosα), ν = Half - η * cosα / ratio;
        return ("MCL", "G Y H C E M1 A X H1 | M D Z | Y D",
        [
            ("A", Half, Half, 0), ("C", 0, Half, Half), ("D", Half, 0, Half), ("E", Half, Half, Half),
            ("H", 0, η, 1 - ν), ("H1", 0, 1 - η, ν), ("M", Half, η, 1 - ν), ("M1", Half, 1 - η, ν), ("X", 0, Half, 0),
            ("Y", 0, 0, Half), ("Z", Half, 0, 0),
        ]);
    }

    private static (string, string, Point[]) Mclc(double a, double b, double c, double cosα)
    {
        double sin2 = 1 - cosα * cosα, ratio = b * b / (a * a), p = b * cosα / c, q = c * cosα / b;
        Point[] common = [("M", Half, 0, Half), ("N", Half, 0, 0), ("Z", 0, 0, Half)];
        if (ratio * sin2 >= 1)
        {
            double ζ = (2 - p) / (4 * sin2), η = Half + 2 * ζ * q, ψ = 0.75 - Quarter / (ratio * sin2);
            double φ = ψ + (0.75 - ψ) * p;
            return ("MCLC1", "G Y F L I | I1 Z F1 | Y X1 | X G N | M G",
            [
                .. common, ("F", 1 - ζ, 1 - ζ, 1 - η), ("F1", ζ, ζ, η), ("I", φ, 1 - φ, Half),
                ("I1", 1 - φ, φ - 1, Half), ("L", Half, Half, Half), ("X", 1 - ψ, ψ - 1, 0), ("X1", ψ, 1 - ψ, 0),
                ("Y", Half, Half, 0),
            ]);
        }
        else
        {
            double ζ = (ratio + (1 - p) / sin2) / 4, η = Half + 2 * ζ * q;
            common = [.. common, ("H", ζ, ζ, η), ("H1", 1 - ζ, -ζ, 1 - η), ("X", Half, -Half, 0)];
            if (p + ratio * sin2 <= 1)
            {
                double μ3 = (1 + ratio) / 4, δ3 = ratio * q / 2, φ = 1 + ζ - 2 * μ3, ψ = η - 2 * δ3;
                return ("MCLC3", "G Y F H Z I F1 | H1 Y1 X G N | M G",
                [
                    .. common, ("F", 1 - φ, 1 - φ, 1 - ψ), ("F1", φ, φ - 1, ψ), ("I", Half, -Half, Half),
                    ("Y", μ3, μ3, δ3), ("Y1", 1 - μ3, -μ3, -δ3),
                ]);
            }
            double μ = η / 2 + ratio / 4 - ratio * q / 2, ν = 2 * μ - ζ, ω = (4 * ν - 1 - ratio * sin2) / (2 * p);
            double δ = ζ * q + ω / 2 - Quarter, ρ = 1 - ζ / ratio;
            return ("MCLC5", "G Y F L I | I1 Z H F1 | H1 Y1 X G N | M G",
            [
                .. common, ("F", ν, ν, ω), ("F1", 1 - ν, 1 - ν, 1 - ω), ("I", ρ, 1 - ρ, Half),
                ("I1", 1 - ρ, ρ - 1, Half), ("L", Half, Half, Half), ("Y", μ, μ, δ), ("Y1", 1 - μ, -μ, -δ),
            ]);
        }
    }

    private static (string, string, Point[]) Tri(bool isObtuse) =>
        (isObtuse ? "TRI1a" : "TRI1b", "X G Y | L G Z | N G M | R G", isObtuse
            ?
            [
                ("L", Half, Half, 0), ("M", 0, Half, Half), ("N", Half, 0, Half), ("R", Half, Half, Half),
                ("X", Half, 0, 0), ("Y", 0, Half, 0), ("Z", 0, 0, Half),
            ]
            :
            [
                ("L", Half, -Half, 0), ("M", 0, 0, Half), ("N", -Half, -Half, Half), ("R", 0, -Half, Half),
                ("X", 0, -Half, 0), ("Y", Half, 0, 0), ("Z", -Half, 0, Half),
            ]);
}
