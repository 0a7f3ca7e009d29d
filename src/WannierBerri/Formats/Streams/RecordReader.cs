using System.Numerics;
using System.Runtime.InteropServices;

namespace WannierBerri.Formats;

/// <summary>Reads what a Fortran program wrote with one WRITE after another, whether formatted or not.</summary>
internal abstract class RecordReader(InputFile file) : IDisposable
{
    public InputFile File => file;

    /// <summary>The fewest bytes that a complex number can take.</summary>
    public abstract int BytesPerComplex { get; }

    /// <summary>What the current record holds, for messages.</summary>
    protected string Content { get; private set; } = "";

    public static RecordReader Open(string path, ReadContext context)
    {
        var file = InputFile.Open(path, context);
        return file.IsBinary ? new UnformattedReader(file) : new FormattedReader(file);
    }

    public void Dispose() => file.Dispose();

    public abstract InputException Error(string problem);

    public abstract void SkipTitle();

    public abstract string Text(string content);

    public virtual void Begin(string content) => Content = content;

    /// <summary>Leaves a record, all of which must have been read.</summary>
    public abstract void End();

    public abstract void EndFile(string counts);

    public abstract int Integer(string meaning, int least = int.MinValue, int most = int.MaxValue);

    /// <summary>Reads finite numbers.</summary>
    public abstract void Read(Span<double> values);

    public virtual void Read(Span<Complex> values) => Read(MemoryMarshal.Cast<Complex, double>(values));

    public abstract void SkipComplex(long count);

    public int IntegerRecord(string content, int least = int.MinValue, int most = int.MaxValue)
    {
        Begin(content);
        int value = Integer(content, least, most);
        End();
        return value;
    }

    public double[] RealRecord(string content, int count)
    {
        var values = new double[count];
        Begin(content);
        Read(values);
        End();
        return values;
    }

    public void ComplexRecord(string content, Span<Complex> values)
    {
        Begin(content);
        Read(values);
        End();
    }
}
