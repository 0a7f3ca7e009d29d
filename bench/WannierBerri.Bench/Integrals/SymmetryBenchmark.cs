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
            var on = IronExample.Time(model, options with { Symmetry = IronExample.Group });
            var off = IronExample.Time(model, options);
            double[] whole = off.Result.Curves[0].Values.ToArray();
            double difference = whole.Zip(on.Result.Curves[0].Values.ToArray(), (a, b) => Math.Abs(a - b)).Max();
            Console.WriteLine($"without symmetry: {off.Result.KPointsEvaluated,10} k-points {off.Seconds,8:F2} s");
            Console.WriteLine($"with symmetry:    {on.Result.KPointsEvaluated,10} k-points {on.Seconds,8:F2} s");
            Console.WriteLine($"{(double)off.Result.KPointsEvaluated / on.Result.KPointsEvaluated:F1}x fewer points (target 14)");
            Console.WriteLine($"{off.Seconds / on.Seconds:F1}x less time (target 12)");
            Console.WriteLine($"The curves differ by {difference / whole.Max(Math.Abs):G2} of their largest value.");
        });
        return command;
    }
}
