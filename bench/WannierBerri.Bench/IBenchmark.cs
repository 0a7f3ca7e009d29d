using System.CommandLine;

namespace WannierBerri.Bench;

/// <summary>A subcommand of the benchmark program. Every class that implements this is found at start-up.</summary>
internal interface IBenchmark
{
    Command Describe();
}
