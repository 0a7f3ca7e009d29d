using ScottPlot;
using WannierBerri.Cli.Output;

namespace WannierBerri.Cli.Plots;

/// <summary>A picture that a run can leave.</summary>
/// <param name="Name">The name of its file, without the extension.</param>
/// <param name="Draw">Gives null if this run has nothing to show. The picture of an earlier run is removed.</param>
internal sealed record Picture(string Name, Func<Plot?> Draw)
{
    /// <summary>In pixels.</summary>
    public int Width { get; init; } = PictureFile.DefaultWidth;

    /// <summary>The panels that stand below the first, if any.</summary>
    public Func<IEnumerable<Plot>> MorePanels { get; init; } = () => [];
}

/// <summary>Draws the pictures of a run. They come after the tables, and a failure is only a warning.</summary>
internal sealed class Pictures(OutputFolder folder, bool wanted, PictureFormat format, Terminal terminal)
{
    public void Draw(IEnumerable<Picture> pictures, CancellationToken cancellation)
    {
        foreach (var picture in pictures)
        {
            string name = $"{picture.Name}.{format.ToString().ToLowerInvariant()}";
            try
            {
                folder.Remove(name);
                if (wanted && !cancellation.IsCancellationRequested && picture.Draw() is { } plot)
                    PictureFile.Save([plot, .. picture.MorePanels()], folder[name], format, picture.Width);
            }
            catch (Exception error)
            {
                string cause = error.GetBaseException().Message.Split('\n')[0];
                terminal.Warn($"{name} could not be drawn, but the tables are complete. {cause}");
            }
        }
    }
}
