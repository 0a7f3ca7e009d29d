using System.CommandLine;
using WannierBerri.Tests;

namespace WannierBerri.Bench.Integrals;

/// <summary>
/// How often the 95% intervals of work to a tolerance cover the truth, and how wide they are against the true error.
/// </summary>
/// <remarks>
/// Neighbouring levels err together, so each case is run with several seeds. The truth is a formula for the Weyl model,
/// and otherwise a far longer run with a seed of its own.
/// </remarks>
internal sealed class CoverageBenchmark : IBenchmark
{
    private const int ReferenceSeed = -1, ReferencePoints = 2_500_000;

    public Command Describe()
    {
        var iron = new IronExample();
        var tellurium =
            new Option<string>("--tellurium") { Description = "The seed name of tellurium, if it is wanted." };
        var seeds = new Option<int>("--seeds")
        {
            Description = "The runs of each real material.",
            DefaultValueFactory = _ => 4,
        };
        var command =
            new Command("coverage", "Whether error bars cover the true error.") { iron.Path, tellurium, seeds };
        command.SetAction(parsed =>
        {
            var (hall, runs) = (IronExample.Hall with { Compute = new() }, parsed.GetValue(seeds));
            Console.WriteLine(
                "case                   tolerance  runs  k-points  reference   covered   interval / error");
            var nearNodes = hall with { FermiLevels = EnergyRange.Linear(-0.4, 0.4, 81), Tolerance = 0.002 };
            Weyl(nearNodes);
            Weyl(nearNodes with { Temperature = 300 });

            var model = WannierModel.Load(parsed.GetValue(iron.Path)!);
            var magnetic = hall with { Symmetry = IronExample.Group };
            Real("iron", model, magnetic with { Tolerance = 0.2 }, runs);
            Real("iron", model, magnetic with { Tolerance = 0.05, Temperature = 300 }, runs);

            if (parsed.GetValue(tellurium) is { } seed)
            {
                model = WannierModel.Load(seed);
                var dipole = hall with
                {
                    Quantities = [Quantity.BerryDipole],
                    FermiLevels = EnergyRange.Linear(5, 7, 201),
                    Symmetry = PointGroup.Generate("C2x", "TimeReversal"),
                    // This model has many Weyl points, and no useful tolerance is in reach. It tests the bars of a run
                    // cut short.
                    Tolerance = 0.01,
                    MaxKPoints = ReferencePoints / 25,
                };
                Real("tellurium", model, dipole, runs);
                Real("tellurium", model, dipole with { Temperature = 300 }, runs);
            }
            Console.WriteLine("Targets: 90% or more covered, and a median ratio of interval to error of 5 or less.");
        });
        return command;
    }

    private static void Weyl(IntegrationOptions options)
    {
        var levels = options.FermiLevels!;
        double[] truth = [.. Enumerable.Range(0, levels.Count).SelectMany(level =>
            new[] { 0, 0, WeylHallConductivity.At(levels[level], options.Temperature) })];
        Compare("Weyl model", TestModels.Weyl(), options, truth, "formula", runs: 100);
    }

    private static void Real(string name, WannierModel model, IntegrationOptions options, int runs)
    {
        var reference = model.Integrate(
            options with { Tolerance = 1e-6, MaxKPoints = ReferencePoints, Seed = ReferenceSeed });
        Compare(name, model, options, reference.Curves[0].Values.ToArray(), $"{reference.KPointsEvaluated}", runs);
    }

    private static void Compare(
        string name, WannierModel model, IntegrationOptions options, double[] truth, string reference, int runs)
    {
        var ratios = new List<double>();
        long points = 0;
        for (int seed = 0; seed < runs; seed++)
        {
            var result = model.Integrate(options with { Seed = seed });
            var curve = result.Curves[0];
            points += result.KPointsEvaluated;
            // Components that symmetry forbids are always covered, and would flatter the count.
            for (int i = 0; i < truth.Length; i++)
                if (truth[i] != 0)
                    ratios.Add(curve.Error!.Values[i] / Math.Abs(curve.Values[i] - truth[i]));
        }
        ratios.Sort();
        Console.WriteLine($"{$"{name}, {options.Temperature} K",-22} {options.Tolerance,9} {runs,5} {points / runs,9} "
            + $"{reference,10} {(double)ratios.Count(ratio => ratio >= 1) / ratios.Count,9:P1} "
            + $"{ratios[ratios.Count / 2],18:F1}");
    }
}
