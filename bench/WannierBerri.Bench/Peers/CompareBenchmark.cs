using System.CommandLine;

namespace WannierBerri.Bench.Peers;

/// <summary>
/// The time for each k-point against WannierBerri and postw90.x. Ours is that of the whole command, with start-up,
/// loading, tables and pictures. The peers' is that of their k-points alone. Run it under 'taskset -c 0', so that all
/// get one core.
/// </summary>
internal sealed class CompareBenchmark : IBenchmark
{
    /// <summary>Of the largest value. postw90.x prints few digits.</summary>
    private const double Agreement = 1e-5;

    public Command Describe()
    {
        var data = new Argument<DirectoryInfo>("data")
        {
            Description = "The folder that holds Fe888, Fe444 and Te222.",
        };
        var wberri = new Option<string>("--wberri")
        {
            Description = "Our command.",
            DefaultValueFactory = _ => "wberri",
        };
        var python = new Option<string>("--python") { Description = "A Python that imports wannierberri." };
        var postw90 = new Option<string>("--postw90") { Description = "postw90.x." };
        var only = new Option<string>("--only")
        {
            Description = $"Some of {string.Join(',', Comparison.All.Select(row => row.Name))},"
                + $"{string.Join(',', Postw90Comparison.All.Select(row => row.Name))}.",
        };
        var quick = new Option<bool>("--quick")
        {
            Description = "For a busy Linux machine: processor time on an eighth of our mesh, without our start-up.",
        };
        var command = new Command("compare", "The same work in WannierBerri and postw90.x.")
        {
            data, wberri, python, postw90, only, quick,
        };
        command.SetAction(parsed =>
        {
            bool IsWanted(string name, Option<string> peer) =>
                parsed.GetValue(peer) is not null && (parsed.GetValue(only)?.Split(',').Contains(name) ?? true);
            var rows = Comparison.All
                .Where(row => IsWanted(row.Name, row.IsAgainstPostw90 ? postw90 : python)).ToList();
            var onOneWin = Postw90Comparison.All.Where(row => IsWanted(row.Name, postw90)).ToList();
            if (rows.Count + onOneWin.Count == 0)
                throw new ArgumentException("Nothing to compare: name a peer with --python or --postw90.");
            string folder = Directory.CreateTempSubdirectory("wberri-").FullName;
            try
            {
                var materials = new Materials(parsed.GetValue(data)!.FullName, folder);
                var peers = new OtherCodes(folder, parsed.GetValue(python)!, parsed.GetValue(postw90)!);
                Console.WriteLine($"Cores in use: {Environment.ProcessorCount}. Times are in µs for each k-point.");
                Console.WriteLine($"{"work",-33}{"peer",-14}{"its time",10}{"ours",10}"
                    + $"{"ratio",8}{"target",8}{"difference",12}");
                var (ours, isQuick) = (parsed.GetValue(wberri)!, parsed.GetValue(quick));
                return rows.Count(row => !Run(row, materials, peers, folder, ours, isQuick))
                    + onOneWin.Count(
                        row => !row.Run(materials, folder, ours, parsed.GetValue(postw90)!, isQuick));
            }
            finally
            {
                Directory.Delete(folder, recursive: true);
            }
        });
        return command;
    }

    /// <summary>Returns whether the answers agree.</summary>
    private static bool Run(
        Comparison row, Materials materials, OtherCodes peers, string folder, string wberri, bool quick)
    {
        double Ours(int side)
        {
            double before = quick ? ChildProcess.ProcessorSeconds : 0;
            double seconds = ChildProcess.Run(
                folder, wberri, row.Arguments(side),
                ("DOTNET_EnableAVX512", row.WithoutAvx512 ? "0" : "1")).Seconds;
            return quick ? ChildProcess.ProcessorSeconds - before : seconds;
        }

        materials.Prepare(row.Model);
        var (peerSeconds, expected) = peers.Run(row);
        double small = Ours(row.PeerSide);
        double[] actual = OtherCodes.ReadTable(
            Path.Combine(folder, "ours", row.Quantities.Split(',')[0] + ".dat"),
            row.IsTable ? 3 : row.IsSpectrum ? 2 : 1);
        double difference = expected.Length != actual.Length ? double.NaN
            : expected.Zip(actual, (x, y) => Math.Abs(x - y)).Max() / expected.Max(Math.Abs);

        double theirs = 1e6 * peerSeconds / Math.Pow(row.PeerSide, 3);
        double ours = quick
            ? 1e6 * (Ours(row.Side / 2) - small)
                / (Math.Pow(row.Side / 2, 3) - Math.Pow(row.PeerSide, 3))
            : 1e6 * Ours(row.Side) / Math.Pow(row.Side, 3);
        bool agrees = difference <= Agreement;
        string peer = row.IsAgainstPostw90 ? "postw90.x" : "WannierBerri";
        Console.WriteLine($"{row.Name,-33}{peer,-14}{theirs,10:F0}{ours,10:F1}"
            + $"{theirs / ours,8:F0}{row.Target,8}{difference,12:e0}"
            + (agrees ? "" : row.PeerDiffers ? "  the formulas differ" : "  THE ANSWERS DISAGREE"));
        return agrees || row.PeerDiffers;
    }
}
