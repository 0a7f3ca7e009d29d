using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>The ab initio mesh, with the points of the .chk snapped to q = (n + offset) / N.</summary>
internal sealed class QMesh
{
    /// <summary>In steps of the mesh. It admits q-points that were typed with four digits.</summary>
    private const double Tolerance = 5e-3;

    private readonly Lattice lattice;

    public QMesh(ChkFile chk)
    {
        (lattice, Size) = (chk.Lattice, new(chk.Mesh[0], chk.Mesh[1], chk.Mesh[2]));
        double OffsetAlong(int axis) => OffsetOf(chk.QPoints[0][axis], Size[axis]);
        Offset = new(OffsetAlong(0), OffsetAlong(1), OffsetAlong(2));
        Points = new LatticeVector[chk.QPoints.Length];
        var taken = new bool[Points.Length];
        for (int q = 0; q < Points.Length; q++)
        {
            Points[q] = new(Snap(q, 0), Snap(q, 1), Snap(q, 2));
            if (taken[Slot(Points[q], Size)])
                throw Fault(q, "repeats an earlier one");
            taken[Slot(Points[q], Size)] = true;
        }

        int Snap(int q, int axis)
        {
            double steps = chk.QPoints[q][axis] * Size[axis] - Offset[axis];
            return Math.Abs(steps - Math.Round(steps)) < Tolerance && Math.Abs(steps) < 1e6
                ? (int)Math.Round(steps)
                : throw Fault(q, "lies off the mesh");
        }

        InputException Fault(int q, string problem) => new(
            Invariant($"{chk.Counts.File}: q-point {q + 1} {problem}. The kpoints of the .win must fill the mesh ") +
            Invariant($"{Size.N1}×{Size.N2}×{Size.N3}, as Wannier90's kmesh.pl lists them."));
    }

    /// <summary>N₁, N₂, N₃.</summary>
    public LatticeVector Size { get; }

    /// <summary>In steps of the mesh. Zero if the mesh holds Γ.</summary>
    public ReducedVector Offset { get; }

    /// <summary>The n of each q-point, in the order of the files.</summary>
    public LatticeVector[] Points { get; }

    /// <summary>
    /// How far a mesh is shifted from Γ along one axis, in its steps, from the coordinate of one of its points. A shift
    /// that is nearly none or half a step is made exactly so.
    /// </summary>
    public static double OffsetOf(double coordinate, int divisions)
    {
        double steps = coordinate * divisions, halves = Math.Round(2 * steps) / 2;
        return (Math.Abs(steps - halves) < Tolerance ? halves : steps) % 1;
    }

    /// <summary>The place of a point in a periodic box, with the third index fastest.</summary>
    public static int Slot(LatticeVector n, LatticeVector size) =>
        (Wrap(n.N1, size.N1) * size.N2 + Wrap(n.N2, size.N2)) * size.N3 + Wrap(n.N3, size.N3);

    /// <summary>b = q′ + G − q, in steps of the mesh.</summary>
    public LatticeVector Step(int q, Neighbour neighbour) => Points[neighbour.Point] + Points[q].Opposite +
        new LatticeVector(neighbour.Shift.N1 * Size.N1, neighbour.Shift.N2 * Size.N2, neighbour.Shift.N3 * Size.N3);

    /// <summary>A step of the mesh in 1/Å.</summary>
    public CartesianVector WaveVector(LatticeVector step) =>
        lattice.WaveVector(new((double)step.N1 / Size.N1, (double)step.N2 / Size.N2, (double)step.N3 / Size.N3));

    private static int Wrap(int n, int size) => (n % size + size) % size;
}
