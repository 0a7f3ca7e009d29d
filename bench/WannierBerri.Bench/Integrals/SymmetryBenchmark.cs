using System.CommandLine;

namespace WannierBerri.Bench.Integrals;

/// <summary>What iron's group of 16 saves on a uniform mesh.</summary>
internal sealed class SymmetryBenchmark : IBenchmark
{
    public Command Describe()
    {
        var iron = new IronExample();
        var side = new Option<int>("--grid") { Description = "The side of the mesh.", DefaultValueFactory = _ => 200 };
        var command = new Command("symmetry", "The k-points and the time that iron's group of 16 saves.") { iron.Path, side };
        command.SetAction(parsed =>
        {
            var model = iron.Load(parsed);
            var options = IronExample.Hall with { Grid = KGrid.Exact(parsed.GetValue(side)) };
            var (on, off) = (IronExample.Time(model, options with { Symmetry = IronExample.Group }), IronExample.Time(model, options));
            double[] whole = off.Result.Curves[0].Values.ToArray();
            double difference = whole.Zip(on.Result.Curves[0].Values.ToArray(), (a, b) => Math.Abs(a - b)).Max() / whole.Max(Math.Abs);
            Console.WriteLine($"without symmetry: {off.Result.KPointsEvaluated,10} k-points {off.Seconds,8:F2} s");
            Console.WriteLine($"with symmetry:    {on.Result.KPointsEvaluated,10} k-points {on.Seconds,8:F2} s");
            Console.WriteLine($"{(double)off.Result.KPointsEvaluated / on.Result.KPointsEvaluated:F1}x fewer k-points (target 14), "
                + $"{off.Seconds / on.Seconds:F1}x less time (target 12); the curves differ by {difference:G2} of their largest value");
        });
        return command;
    }
}
