using System.Globalization;

namespace WannierBerri.Bench.Peers;

/// <summary>
/// Runs the peers. Each gives the seconds for its k-points alone, and its answer in our order and units.
/// </summary>
internal sealed class OtherCodes(string folder, string python, string postw90)
{
    public (double Seconds, double[] Answer) Run(Comparison row) =>
        row.IsAgainstPostw90 ? Postw90(row) : WannierBerri(row);

    /// <summary>The numbers of a table, without its first columns.</summary>
    public static double[] ReadTable(string path, int skip) =>
    [
        .. File.ReadLines(path).Where(line => !line.StartsWith('#'))
            .SelectMany(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(skip)).Select(Number),
    ];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private (double, double[]) WannierBerri(Comparison row)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "Peers", "run_wannierberri.py");
        string[] arguments = [
            script, row.Quantities + (row.Flags == "--tetrahedra" ? "_tetra" : ""), row.Model,
            $"{row.PeerSide}", .. row.Boxes.Select(box => $"{box}"),
        ];
        string output = ChildProcess.Run(folder, python, arguments).Output;
        return (Number(output.TrimEnd().Split('\n')[^1]), ReadTable(Path.Combine(folder, "peer.dat"), 0));
    }

    private (double, double[]) Postw90(Comparison row)
    {
        string win = Path.Combine(folder, row.Model + ".win"), plain = File.ReadAllText(win);
        double Seconds(int side)
        {
            // postw90.x would append to the log of its last run.
            File.Delete(Path.ChangeExtension(win, "wpout"));
            File.WriteAllText(win, plain + $"""

                berry = true
                berry_task = {(row.IsSpectrum ? "kubo" : "ahc")}
                berry_kmesh = {side} {side} {side}
                fermi_energy = 12.6
                use_ws_distance = true
                kubo_freq_min = 0
                kubo_freq_max = 4.99
                kubo_freq_step = 0.01
                kubo_eigval_max = 1000
                kubo_adpt_smr = false
                kubo_smr_fixed_en_width = 0.1

                """);
            return ChildProcess.Run(folder, postw90, [row.Model]).Seconds;
        }
        double preparation = Seconds(1), seconds = Seconds(row.PeerSide) - preparation;
        File.WriteAllText(win, plain);
        const double SiemensPerCentimetre = 100;
        return (seconds,
            [.. (row.IsSpectrum ? Kubo(row.Model) : Hall(row.Model)).Select(
                x => SiemensPerCentimetre * x)]);
    }

    private IEnumerable<double> Hall(string seed) => File.ReadLines(Path.Combine(folder, seed + ".wpout"))
        .SkipWhile(line => !line.Contains("AHC (S/cm)", StringComparison.Ordinal))
        .ElementAt(1).Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..].Select(Number);

    /// <summary>
    /// postw90.x writes the symmetric and the antisymmetric part of each pair of axes into a file of its own.
    /// </summary>
    private IEnumerable<double> Kubo(string seed)
    {
        double[] Part(string name) => ReadTable(Path.Combine(folder, $"{seed}-kubo_{name}.dat"), 1);
        double[] Component(int a, int b)
        {
            const string Axes = "xyz";
            double[] symmetric = Part($"S_{Axes[Math.Min(a, b)]}{Axes[Math.Max(a, b)]}");
            bool cyclic = b == (a + 1) % 3;
            return a == b ? symmetric
                : [.. symmetric.Zip(Part(cyclic ? $"A_{Axes[a]}{Axes[b]}" : $"A_{Axes[b]}{Axes[a]}"), (s, x) =>
                    cyclic ? s + x : s - x)];
        }
        double[][] components = [.. Enumerable.Range(0, 9).Select(ab => Component(ab / 3, ab % 3))];
        return Enumerable.Range(0, 9 * components[0].Length).Select(i => components[i / 2 % 9][i / 18 * 2 + i % 2]);
    }
}
