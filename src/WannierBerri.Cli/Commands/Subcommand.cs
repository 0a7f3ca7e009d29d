using System.CommandLine;
using System.Text.Json.Nodes;
using WannierBerri.Cli.Output;
using WannierBerri.Integration;

namespace WannierBerri.Cli.Commands;

/// <summary>One command of wberri. It reads its flags, calls the library, and reports. It fails by throwing.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>What --help prints after the flags. It ends with an example.</summary>
    public abstract string MoreHelp { get; }

    public abstract void Run(ParseResult parsed, Terminal terminal, CancellationToken cancellation);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (var option in options)
            Add(option);
    }

    /// <summary>Starts the record of a run, with every flag as it was typed or by its default.</summary>
    protected RunRecord StartRecord(ParseResult parsed)
    {
        var flags = new JsonObject();
        foreach (var option in Options)
            flags[option.Name.TrimStart('-')] = option is Option<bool> flag
                ? parsed.GetValue(flag)
                : (JsonNode?)parsed.GetValue((Option<string>)option);
        return new(Name, flags);
    }

    /// <summary>Checks that a file can be written, writes it, and tells the user.</summary>
    protected static void WriteFile(string path, Terminal terminal, Action<string> write)
    {
        using var folder = OutputFolder.Of(path);
        write(path);
        terminal.Print($"Wrote {TextFormat.File(path)}.");
    }
}
