using System.Globalization;
using WannierBerri.Tests.Cli;
using WannierBerri.Tests.Inputs;

namespace WannierBerri.Tests.Postw90;

/// <summary>Runs wberri postw90 on a seed of four functions, whose bands lie between about −1 and 10 eV.</summary>
internal sealed class Postw90Run : IDisposable
{
    private readonly CommandRun run = new();

    public Postw90Run(bool isSheet = false)
    {
        var seed = new SampleSeed { IsPhysical = true, NumWann = 4 };
        (isSheet ? seed with { Mesh = new(2, 3, 1), Spread = 0.5 } : seed).Write(run["x"]);
    }

    public string Error => run.Error;

    public WannierModel Model => WannierModel.Load(run["x"], new() { Scheme = Scheme.Postw90 });

    public string this[string ending] => run["x" + ending];

    /// <summary>The exit status for a .win whose lines are given with semicolons between them.</summary>
    public int Status(string keywords, string flags = "")
    {
        File.WriteAllText(this[".win"], $"spinors = true\n{keywords.Replace(';', '\n')}\n");
        return run.Status($"postw90 ~/x --backend cpu --no-plots {flags}");
    }

    public void Succeed(string keywords, string flags = "") => Assert.True(Status(keywords, flags) == 0, Error);

    public double[][] Table(string ending) =>
    [
        .. File.ReadLines(this[ending])
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is [[not '#', ..], ..])
            .Select(words => Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture))),
    ];

    public double[] Column(string ending, int column) => Array.ConvertAll(Table(ending), row => row[column]);

    public void Dispose() => run.Dispose();
}
