using System.CommandLine;
using System.Reflection;
using WannierBerri.Bench;

var root = new RootCommand("Benchmarks of WannierBerri.Gpu. Every ratio is measured side by side in one run.");
foreach (var type in Assembly.GetExecutingAssembly().GetTypes().OrderBy(type => type.Name, StringComparer.Ordinal))
    if (type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
        root.Subcommands.Add(((IBenchmark)Activator.CreateInstance(type)!).Describe());
return root.Parse(args).Invoke();
