using System.Runtime.CompilerServices;

namespace WannierBerri.Models;

/// <summary>
/// Finds a lattice vector along which no electron can travel, so that nothing depends on k across the sheet.
/// </summary>
internal static class SheetRecognition
{
    /// <summary>
    /// In eV: above what an ab initio run leaves across a vacuum, and below the hopping between layers.
    /// </summary>
    public const double Tiny = 2e-3;

    /// <summary>In eV: less than the last digit of an _hr.dat.</summary>
    private const double Negligible = 5e-7;

    /// <summary>In Å. A cell that is less high has no room for a sheet and a vacuum.</summary>
    private const double LeastHeight = 8;

    public static int? Axis(ModelData data)
    {
        for (int axis = 2; axis >= 0; axis--)
            if (IsDecoupled(data, axis, Negligible))
                return axis;
        return null;
    }

    /// <summary>An axis along which the cell is high, and only tiny hoppings lead from one image to the next.</summary>
    public static int? AxisAcrossVacuum(ModelData data)
    {
        for (int axis = 2; axis >= 0; axis--)
            if (Math.Tau / data.Lattice.ReciprocalVectors[axis].Length >= LeastHeight && IsDecoupled(data, axis, Tiny))
                return axis;
        return null;
    }

    /// <summary>Whether no hopping leads from one periodic image of the model to the next along an axis.</summary>
    /// <remarks>
    /// A sheet that the cell's face cuts through has hoppings with R ≠ 0 along the axis. So each function is assigned
    /// a layer, by following the hoppings, and the test is that every hopping stays within one layer.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsDecoupled(ModelData data, int axis, double negligible = Negligible)
    {
        var (hamiltonian, vectors) = (data.Matrices[MatrixKind.H], data.RVectors);
        int numWann = hamiltonian.NumWann;
        var (layer, placed, waiting) = (new int[numWann], new bool[numWann], new Stack<int>());
        for (int first = 0; first < numWann; first++)
        {
            if (!placed[first])
                waiting.Push(first);
            placed[first] = true;
            while (waiting.TryPop(out int m))
                for (int r = 0; r < vectors.Count; r++)
                {
                    var row = hamiltonian.Block(r, 0).Slice(m * numWann, numWann);
                    int target = layer[m] + vectors[r][axis];
                    for (int n = 0; n < numWann; n++)
                    {
                        if (Math.Abs(row[n].Real) + Math.Abs(row[n].Imaginary) < negligible)
                            continue;
                        if (!placed[n])
                            waiting.Push(n);
                        else if (layer[n] != target)
                            return false;
                        (placed[n], layer[n]) = (true, target);
                    }
                }
        }
        return true;
    }
}
