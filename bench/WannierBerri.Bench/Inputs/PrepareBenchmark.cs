using System.CommandLine;
using WannierBerri.Bench.Peers;
using WannierBerri.Tests.Inputs;

namespace WannierBerri.Bench.Inputs;

/// <summary>
/// Preparing a model from a large .mmn, against WannierBerri and postw90.x. Each is a whole process, start-up included.
/// </summary>
/// <remarks>
/// The seed has iron's cell and sizes, and random matrices. The peers are given less to do than 'wberri convert', which
/// also makes B and writes a file: they make only H and A, and WannierBerri is spared reading the .chk.
/// </remarks>
internal sealed class PrepareBenchmark : IBenchmark
{
    private const double Half = 1.435;

    private const string PeerScript = """
        import sys, numpy as np, wannierberri as wb
        from wannierberri.w90files.chk import CheckPoint
        from wannierberri.w90files import EIG, MMN
        from wannierberri.w90files.bkvectors import BKVectors
        bands, order, n = map(int, sys.argv[1:])
        rows = np.loadtxt('geometry.txt')
        cell, centres, points = rows[:3], rows[3:3 + order], rows[3 + order:]
        chk = CheckPoint(real_lattice=cell, wannier_centers_cart=centres, kpt_red=points, mp_grid=[n] * 3,
                         v_matrix=[np.eye(bands, order)] * len(points))
        data = wb.WannierData()
        data.set_chk(chk)
        stencil = BKVectors.from_kpoints(recip_lattice=chk.recip_lattice, mp_grid=chk.mp_grid, kpoints_red=points)
        data.set_file('bkvec', stencil)
        data.set_file('eig', EIG.from_w90_file('s'))
        data.set_file('mmn', MMN.from_w90_file('s', bkvec=stencil))
        wb.System_R.from_wannierdata(data, berry=True, symmetrize=False)
        """;

    public Command Describe()
    {
        var wberri = new Option<string>("--wberri")
        {
            Description = "The command.",
            DefaultValueFactory = _ => "wberri",
        };
        var python = new Option<string>("--python") { Description = "A Python that imports wannierberri." };
        var postw90 = new Option<string>("--postw90") { Description = "postw90.x." };
        var bands = new Option<int>("--bands") { DefaultValueFactory = _ => 28 };
        var mesh = new Option<int>("--mesh")
        {
            Description = "q-points along each axis.",
            DefaultValueFactory = _ => 8,
        };
        var keep = new Option<string>("--folder") { Description = "Write the seed here, and keep it." };
        var alone = new Option<bool>("--symmetrize-only") { Description = "Time only the symmetrisation." };
        var command = new Command("prepare", "Preparing a model from a large .mmn, and symmetrising one.")
        {
            wberri, python, postw90, bands, mesh, keep, alone,
        };
        command.SetAction(parsed =>
        {
            int n = parsed.GetValue(mesh);
            var seed = new SampleSeed
            {
                Bands = parsed.GetValue(bands),
                NumWann = 18,
                Mesh = new(n, n, n),
                Spread = 0.7,
                Lattice = new(new(Half, Half, Half), new(-Half, Half, Half), new(-Half, -Half, Half)),
            };
            var folder = parsed.GetValue(keep) is { } kept
                ? Directory.CreateDirectory(kept)
                : Directory.CreateTempSubdirectory("wberri-");
            try
            {
                if (!parsed.GetValue(alone))
                    Compare(
                        seed, folder.FullName, parsed.GetValue(wberri)!, parsed.GetValue(python),
                        parsed.GetValue(postw90));
                SymmetrizeTiming.Run(folder.FullName);
            }
            finally
            {
                if (parsed.GetValue(keep) is null)
                    folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Compare(SampleSeed seed, string folder, string wberri, string? python, string? postw90)
    {
        Write(seed, folder);
        double megabytes = new FileInfo(Path.Combine(folder, "s.mmn")).Length / 1e6;
        double ours = Seconds(folder, wberri, "convert", "s", "s.wbm");
        Console.WriteLine(
            $"{megabytes:F0} MB of .mmn on {Environment.ProcessorCount} cores, the best of three runs (target: "
            + "10 times)");
        Console.WriteLine($"{"wberri convert",-16}{ours,8:F2} s");
        void Report(string name, double seconds) =>
            Console.WriteLine($"{name,-16}{seconds,8:F2} s {seconds / ours,8:F1} times");
        if (python is not null)
            Report(
                "WannierBerri",
                Seconds(folder, python, "-c", PeerScript, $"{seed.Bands}", $"{seed.NumWann}", $"{seed.Mesh.N1}"));
        if (postw90 is null)
            return;
        double seconds = Seconds(folder, postw90, "s");
        // It exits with 0 whatever happens.
        if (!File.ReadAllText(Path.Combine(folder, "s.wpout")).Contains("All done", StringComparison.Ordinal))
            throw new InvalidOperationException("postw90.x did not finish. Use --folder, and see s.wpout there.");
        Report("postw90.x", seconds);
    }

    private static void Write(SampleSeed seed, string folder)
    {
        string name = Path.Combine(folder, "s");
        seed.WriteChk(name);
        seed.WriteEig(name);
        seed.WriteMmn(name);
        static string Lines(IEnumerable<CartesianVector> vectors) =>
            string.Concat(vectors.Select(x => $"{x.X:F10} {x.Y:F10} {x.Z:F10}\n"));
        string cell = Lines(seed.Lattice.Vectors);
        string points = Lines(seed.Points.Select(seed.Q).Select(q => new CartesianVector(q.X1, q.X2, q.X3)));
        File.WriteAllText(Path.Combine(folder, "geometry.txt"), cell + Lines(seed.Centres) + points);
        File.WriteAllText(name + ".win", $"""
            num_bands = {seed.Bands}
            num_wann = {seed.NumWann}
            mp_grid = {seed.Mesh.N1} {seed.Mesh.N2} {seed.Mesh.N3}
            spinors = true
            berry = true
            berry_task = ahc
            berry_kmesh = 1 1 1
            fermi_energy = 0
            begin unit_cell_cart
            {cell}end unit_cell_cart
            begin kpoints
            {points}end kpoints

            """);
    }

    private static double Seconds(string folder, string program, params string[] arguments) =>
        Enumerable.Range(0, 3).Min(_ => ChildProcess.Run(folder, program, arguments).Seconds);
}
