using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using WannierBerri.Backends;
using WannierBerri.Cli.Arguments;
using WannierBerri.Cli.Commands;

namespace WannierBerri.Cli.Serve;

/// <summary>Sends one frame to Python.</summary>
internal delegate void FrameSender(JsonObject head, params IReadOnlyList<OutgoingArray> arrays);

/// <summary>
/// Carries out the requests of one Python process, and keeps its models and results until it releases them. A request
/// holds the arguments of a command. It is answered by any number of messages and results, and then by its "end".
/// </summary>
internal sealed class Session(ICluster? cluster, FrameSender send) : IDisposable
{
    private readonly LoadCommand load = new();
    private readonly Subcommand[] calculations = [new IntegrateCommand(), new TabulateCommand(), new ConvertCommand()];
    private readonly Dictionary<int, object> kept = [];
    private int lastKey;

    /// <summary>The first frame, which lists the flags of each command.</summary>
    public JsonObject Greeting()
    {
        var commands = new JsonObject { [load.Name] = Descriptions.Of(load.Options) };
        foreach (var command in calculations)
            commands[command.Name] = Descriptions.Of(command.Options.ExceptBy(load.ModelOnly, option => option.Name));
        return new() { ["kind"] = "end", ["request"] = 0, ["commands"] = commands };
    }

    public void Answer(Frame request, CancellationToken cancellation)
    {
        int number = (int)request.Head["request"]!;
        void Reply(string kind, JsonObject head, params IReadOnlyList<OutgoingArray> arrays)
        {
            (head["kind"], head["request"]) = (kind, number);
            send(head, arrays);
        }

        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, IsInteractive: true)
        {
            Cluster = cluster,
            Listener = (kind, text) => Reply(kind, new() { ["text"] = text }),
        };
        JsonObject end = [];
        try
        {
            foreach (int key in request.Head["release"]!.AsArray().GetValues<int>())
                if (kept.Remove(key, out object? released))
                    (released as IDisposable)?.Dispose();
            if ((string?)request.Head["folder"] is { } folder)
                Directory.SetCurrentDirectory(folder);
            CarryOut(request, terminal, (head, arrays) => Reply("result", head, arrays), cancellation);
        }
        catch (Exception error)
        {
            var (status, message) = CommandLine.Explain(error);
            end["error"] = string.Join('\n', [message, .. CommandLine.FaultReport(error)]);
            end["badInput"] = status == CommandLine.BadInput;
            end["ofFiles"] = error is IOException or UnauthorizedAccessException && cluster is null;
        }
        Reply("end", end);
    }

    public void Dispose()
    {
        foreach (var item in kept.Values.OfType<IDisposable>())
            item.Dispose();
    }

    private static ParseResult Parse(Subcommand command, Frame request) =>
        CommandLine.Parse(command, [.. request.Head["arguments"]!.AsArray().GetValues<string>()]);

    private void CarryOut(Frame request, Terminal terminal, FrameSender result, CancellationToken cancellation)
    {
        void Keep(object item, (JsonObject Head, OutgoingArray[] Arrays) description)
        {
            kept[++lastKey] = item;
            description.Head["key"] = lastKey;
            result(description.Head, description.Arrays);
        }

        void KeepModel(WannierModel model) => Keep(model, Descriptions.Of(model));
        object Subject() => kept[(int)request.Head["key"]!];
        string action = (string)request.Head["do"]!;
        switch (action)
        {
            case "quantities":
                result(Descriptions.OfQuantities());
                break;
            case "load":
                KeepModel(load.Load(Parse(load, request), terminal, cancellation));
                break;
            case "build":
                KeepModel(load.Build(Parse(load, request), request.Arrays, terminal));
                break;
            case "save":
                Save(Subject(), ValueSyntax.Path((string)request.Head["path"]!), cancellation);
                break;
            default:
                var host = new Host((WannierModel)Subject(), request.Head, Keep);
                Calculate(
                    calculations.Single(command => command.Name == action), request, terminal with { Host = host },
                    cancellation);
                break;
        }
    }

    /// <summary>Listed k-points come as an array, in place of the file that their flag names.</summary>
    private static void Calculate(Subcommand command, Frame request, Terminal terminal, CancellationToken cancellation)
    {
        var list = command.Options.OfType<Flag<IReadOnlyList<ReducedVector>>>()
            .FirstOrDefault(flag => flag.Name == "--kpoints");
        if (request.Arrays.TryGetValue("kpoints", out double[]? points))
            list!.Given = MemoryMarshal.Cast<double, ReducedVector>(points).ToArray();
        try
        {
            command.Run(Parse(command, request), terminal, cancellation);
        }
        finally
        {
            list?.Given = null;
        }
    }

    private static void Save(object subject, string path, CancellationToken cancellation)
    {
        if (subject is IntegrationResult integrals)
            integrals.Save(path, cancellation);
        else
            ((BandTable)subject).Save(path, cancellation);
    }

    private sealed class Host(
        WannierModel model, JsonObject request, Action<object, (JsonObject, OutgoingArray[])> keep) : IHost
    {
        public WannierModel Model => model;

        public bool WantsFiles => (bool)request["files"]!;

        public bool WantsEveryStep => (bool)request["everyStep"]!;

        public void Take(IntegrationResult result) => keep(result, Descriptions.Of(result, model, WantsEveryStep));

        public void Take(BandTable table) => keep(table, Descriptions.Of(table));
    }
}
