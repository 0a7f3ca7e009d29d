using System.Runtime.CompilerServices;

namespace WannierBerri.Kernels;

/// <summary>
/// Adds each transition n → l to the nodes of its energy. The host broadens once at the end, so the cost does not
/// depend on the number of frequencies.
/// </summary>
/// <remarks>
/// The sums are a table [Fermi level][node][column], and each column belongs to one thread.
/// </remarks>
internal static class TransitionScan<T, TWork, TStore, TGroup>
    where T : unmanaged, ILane<T>
    where TWork : struct, IMemory<T, TWork>
    where TStore : struct, IMemory<T, TStore>
    where TGroup : struct, IThreadGroup
{
    [MethodImpl(Compile.Hot)]
    public static void Add<TSums>(
        KernelParameters parameters, Bands<T, TWork> bands, TStore store, int lane, double weight, TSums sums)
        where TSums : struct, IMemory<double, TSums>
    {
        var axis = parameters.Transitions;
        var levels = parameters.Levels;
        TWork energies = bands.Work.Energies, multipletEnergies = bands.MultipletEnergies;
        int columns = parameters.TransitionColumns;
        if (axis.CollectsBands != 0)
        {
            AdaptiveScan<T, TWork, TStore, TGroup>.AddBands(parameters, bands, store, lane, weight, sums);
            return;
        }
        for (int level = 0; level < axis.LevelCount && TGroup.ThreadIndex < columns; level++)
            for (int l = bands.WindowStart; l < parameters.NumWann; l++)
            {
                double top = levels.Shifted(l, T.At(ref multipletEnergies[l], lane));
                if (top > axis.HighestEnergy)
                    continue;
                double upper = axis.Occupation(top, level);
                for (int n = 0; n < Math.Min(l, bands.WindowEnd) && upper < 1.0; n++)
                {
                    double lower = axis.Occupation(levels.Shifted(n, T.At(ref multipletEnergies[n], lane)), level);
                    if (lower == 0.0)
                        continue;
                    Transition line = new()
                    {
                        Lower = n,
                        Upper = l,
                        Energy = levels.Shifted(l, T.At(ref energies[l], lane))
                            - levels.Shifted(n, T.At(ref energies[n], lane)),
                        LowerOccupation = lower,
                        UpperOccupation = upper,
                        LowerSlope = axis.Slope(lower),
                        UpperSlope = axis.Slope(upper),
                    };
                    var table = sums.From(level * axis.Nodes * columns);
                    if (axis.Widths.Count > 0)
                    {
                        AdaptiveScan<T, TWork, TStore, TGroup>.AddTransition(
                            parameters, line, store, lane, weight, table);
                        continue;
                    }
                    Deposit deposit = new(axis.Position(line.Energy));
                    for (int column = TGroup.ThreadIndex; column < columns; column += TGroup.Size)
                        deposit.Add(
                            table.From(column), columns,
                            weight * line.Value<T, TStore>(parameters, store, lane, column));
                }
            }
    }
}
