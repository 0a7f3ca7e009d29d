using System.Text;
using WannierBerri.Foundation;

namespace WannierBerri.Formats;

/// <summary>A window on a text file that holds whole lines only, so that a parser need not watch for its end.</summary>
internal sealed class LineBuffer
{
    private const int LongestLine = 1 << 24;

    private readonly InputFile file;
    private readonly Stream source;
    private int filled;
    private bool started, ended;

    public LineBuffer(InputFile file)
    {
        this.file = file;
        source = file.WideEncoding is { } wide
            ? Encoding.CreateTranscodingStream(file, wide, Encoding.UTF8, leaveOpen: true)
            : file;
    }

    public byte[] Bytes { get; private set; } = new byte[1 << 16];

    /// <summary>The end of the last whole line.</summary>
    public int End { get; private set; }

    /// <summary>Moves on to the next lines. False at the end of the file.</summary>
    public bool Advance()
    {
        Bytes.AsSpan(End..filled).CopyTo(Bytes);
        (filled, End) = (filled - End, 0);
        while (!ended && End == 0)
        {
            if (filled >= LongestLine)
                throw file.Error(
                    $"a line is longer than {ByteSize.Format(LongestLine)}, so this is not the expected text.");
            if (filled > Bytes.Length / 2)
                Bytes = [.. Bytes, .. new byte[Bytes.Length]];
            // One byte stays free for the end of a last line that has none.
            var free = Bytes.AsSpan(filled..^1);
            int count = source.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
            (filled, ended) = (filled + count, count < free.Length);
            if (!started && Bytes is [0xEF, 0xBB, 0xBF, ..])
                Bytes.AsSpan(0, 3).Fill((byte)' ');
            started = true;
            End = ended ? CloseLastLine() : EndOfWholeLines();
        }
        return End > 0;
    }

    /// <summary>A final CR is left for the next window, since its LF may follow.</summary>
    private int EndOfWholeLines() =>
        Bytes.AsSpan(0, Bytes[filled - 1] == '\r' ? filled - 1 : filled).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;

    private int CloseLastLine()
    {
        // Ctrl-Z marked the end of a file in DOS.
        filled = Bytes.AsSpan(0, filled).TrimEnd((byte)0x1A).Length;
        if (filled == 0 || Bytes[filled - 1] is (byte)'\n' or (byte)'\r')
            return filled;
        if (EndsInsideNumber(Bytes.AsSpan(0, filled)))
            throw file.Error("the file is cut off in the middle of its last number. Copy or write it again.");
        Bytes[filled] = (byte)'\n';
        return ++filled;
    }

    /// <summary>
    /// Whether the file is cut off inside its last number: the last line has no line break, has the same fixed columns
    /// as the line above, and is shorter.
    /// </summary>
    private static bool EndsInsideNumber(ReadOnlySpan<byte> text)
    {
        int start = text.LastIndexOf((byte)'\n') + 1;
        ReadOnlySpan<byte> last = text[start..], above = text[..start].TrimEnd("\r\n "u8);
        above = above[(above.LastIndexOf((byte)'\n') + 1)..];
        int point = above.LastIndexOf((byte)'.');
        int firstPoint = above.IndexOf((byte)'.');
        bool isFixedColumns = point > 0 && above.Length - point > 6 && last[0] == ' ' && !above.ContainsAny("!#"u8);
        return isFixedColumns && last.Length < above.Length && last.Length >= point
            && (last.Length == point || last[point] == '.') && (firstPoint == point || last[firstPoint] == '.');
    }
}
