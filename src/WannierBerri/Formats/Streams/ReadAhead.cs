namespace WannierBerri.Formats;

/// <summary>Unpacks the next piece of an archive on another thread while the last one is being parsed.</summary>
internal sealed class ReadAhead(Stream source) : ForwardStream
{
    private const int PieceLength = 1 << 19;

    private byte[] current = new byte[PieceLength], spare = new byte[PieceLength];
    private Task<int>? pending;
    private int at, length;

    public override int Read(Span<byte> buffer)
    {
        if (at == length)
        {
            int count = (pending ??= Start()).GetAwaiter().GetResult();
            if (count == 0)
                return 0;
            (current, spare, at, length) = (spare, current, 0, count);
            pending = Start();
        }
        int step = Math.Min(buffer.Length, length - at);
        current.AsSpan(at, step).CopyTo(buffer);
        at += step;
        return step;
    }

    protected override void Dispose(bool disposing)
    {
        // A failure in a piece that nobody asked for does not matter, but the source must be idle before it is closed.
        ((Task?)pending)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        source.Dispose();
        base.Dispose(disposing);
    }

    private Task<int> Start() => Task.Run(() => source.ReadAtLeast(spare, PieceLength, throwOnEndOfStream: false));
}
