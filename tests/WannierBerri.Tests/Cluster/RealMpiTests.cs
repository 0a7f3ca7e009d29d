using System.Text.Json.Nodes;

namespace WannierBerri.Tests.Cluster;

/// <summary>The binding, on both binary interfaces. The script .ci/mpi-check tries much more.</summary>
public sealed class RealMpiTests
{
    [Theory]
    [InlineData("openmpi")]
    [InlineData("mpich")]
    public void TwoRanksWriteWhatOneProcessWrites(string mpi)
    {
        string[]? launcher = Mpirun.Words(mpi, ranks: 2);
        Assert.SkipWhen(launcher is null, $"mpirun.{mpi} is not installed.");
        using var run = new Cli.CommandRun();
        const string Flags = "--quantities ahc --efermi -3:3:2001 --grid 96 --backend cpu --no-plots";
        run.Succeed($"integrate MODEL {Flags} OUT");
        var (status, text) = Mpirun.Wberri(launcher, ["integrate", run["haldane_tb.dat"], .. Flags.Split(' '), "--out", run["ranks"]]);
        Assert.True(status == 0, text);
        Assert.Equal(2, text.Split("The results are in").Length);
        Assert.Equal(File.ReadAllText(run["out/ahc.dat"]), File.ReadAllText(run["ranks/ahc.dat"]));
        Assert.Equal((1, 2), ((int)run.Record["ranks"]!, (int)JsonNode.Parse(File.ReadAllText(run["ranks/run.json"]))!["ranks"]!));
    }
}
