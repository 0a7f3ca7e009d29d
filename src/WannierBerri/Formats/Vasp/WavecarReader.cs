using System.Numerics;
using System.Runtime.InteropServices;
using WannierBerri.Foundation;
using static System.FormattableString;

namespace WannierBerri.Formats;

/// <summary>Streams the spinors of VASP's WAVECAR, whose records have one length and no markers.</summary>
internal sealed class WavecarReader
{
    /// <summary>ħ²/2m in eV Å².</summary>
    private const double KineticUnit = 3.80998;

    private const string NoSpinors = "A .spn needs a calculation with LSORBIT or LNONCOLLINEAR.";

    private readonly InputFile file;
    private readonly long recordLength;
    private readonly bool isDouble, swapped;
    private readonly double cutOff;
    private readonly Lattice lattice;
    private long position, nextRecord = 2;

    public WavecarReader(InputFile file)
    {
        this.file = file;
        swapped = file.Head.Length >= 24 && !IsTag(BitConverter.ToDouble(file.Head[16..]));
        double[] first = Reals(3);
        if (!IsTag(first[2]))
            throw file.Error(
                "it is not a WAVECAR: the precision tag of its first record is not 45200, 45210, 53300 or 53310.");
        (recordLength, isDouble) = (Whole(first[0], 96, int.MaxValue, "the record length"), first[2] % 100 == 10);
        if (Whole(first[1], 1, 2, "the number of spins") == 2)
            throw file.Error($"it holds two collinear spins, not spinors. {NoSpinors}");
        MoveTo(1);
        double[] x = Reals(12);
        Points = Whole(x[0], 1, Limits.QPoints, "the number of k-points");
        Bands = Whole(x[1], 1, 1 << 20, "the number of bands");
        cutOff = x[2] is > 0 and < 1e6 ? x[2] : throw file.Error("its cut-off energy makes no sense.");
        lattice = Lattice.From(file.Name, new(x[3], x[4], x[5]), new(x[6], x[7], x[8]), new(x[9], x[10], x[11]));
        file.RequireLength(
            recordLength * (1 + (double)Points * (HeaderRecords + Bands)),
            Invariant($"{Bands} bands and {Points} k-points"));
    }

    public int Points { get; }

    public int Bands { get; }

    private long HeaderRecords => ((4 + 3L * Bands) * 8 + recordLength - 1) / recordLength;

    /// <summary>
    /// The next k-point's spinors as unit vectors, one in each column: the up half, and the down half.
    /// </summary>
    public (ComplexMatrix Up, ComplexMatrix Down) ReadPoint(int firstBand, int count)
    {
        long header = nextRecord;
        nextRecord += HeaderRecords + Bands;
        MoveTo(header);
        double[] x = Reals(4);
        int coefficients = Whole(x[0], 1, (int)(recordLength / (isDouble ? 16 : 8)), "the number of coefficients");
        int half = coefficients / 2;
        long waves = PlaneWaves(new(x[1], x[2], x[3]), coefficients);
        // VASP's ħ²/2m differs in its last digits, which can move a shell of plane waves across the cut-off.
        if (coefficients % 2 == 1 || half < 0.75 * waves || half > 1.25 * waves)
            throw file.Error(
                Invariant($"it holds no spinors: a band has {coefficients} coefficients, and spinors need two for ")
                        + Invariant($"each of the {waves} plane waves under the cut-off. {NoSpinors}"));
        double bytes = 16.0 * coefficients * (count + 2);
        file.Context.Memory.Reserve(bytes, Invariant($"One k-point of {file.Name}"));
        file.Context.Memory.Release(bytes);
        if ((double)half * count > Array.MaxLength)
            throw file.Error("one k-point of these bands is too large. Choose fewer bands.");
        ComplexMatrix up = new(half, count), down = new(half, count);
        for (int band = 0; band < count; band++)
        {
            MoveTo(header + HeaderRecords + firstBand + band);
            double[] parts = isDouble
                ? Reals(2 * coefficients)
                : Array.ConvertAll(Values<float>(2 * coefficients), part => (double)part);
            double norm = Math.Sqrt(parts.Sum(part => part * part));
            if (!double.IsNormal(norm))
                throw file.Error(
                    Invariant($"band {firstBand + band} (counted from 0) is zero or holds NaN. The file is damaged."));
            var spinor = MemoryMarshal.Cast<double, Complex>(parts);
            for (int g = 0; g < half; g++)
                (up[g, band], down[g, band]) = (spinor[g] / norm, spinor[half + g] / norm);
        }
        return (up, down);
    }

    private static bool IsTag(double tag) => tag is 45200 or 45210 or 53300 or 53310;

    /// <summary>Counts the G with ħ²|k + G|²/2m under the cut-off, a line of them at a time.</summary>
    private long PlaneWaves(ReducedVector k, int coefficients)
    {
        double radius = Math.Sqrt(cutOff / KineticUnit);
        double Reach(int axis) => radius * lattice.Vectors[axis].Length / Math.Tau + 1;
        if (!(Reach(0) * Reach(1) < 100.0 * coefficients + 1e4)
            || !(Math.Abs(k.X1) + Math.Abs(k.X2) + Math.Abs(k.X3) < 1000))
            throw file.Error("its cut-off, lattice and k-points do not fit its coefficients. The file is damaged.");
        var b = lattice.ReciprocalVectors[2];
        double count = 0, square = b.Dot(b);
        for (double i = Math.Floor(-k.X1 - Reach(0)); i <= Reach(0) - k.X1; i++)
            for (double j = Math.Floor(-k.X2 - Reach(1)); j <= Reach(1) - k.X2; j++)
            {
                var start = lattice.WaveVector(new(k.X1 + i, k.X2 + j, k.X3));
                double middle = -start.Dot(b) / square;
                double spread = middle * middle - (start.Dot(start) - radius * radius) / square;
                if (spread > 0)
                    count += Math.Floor(middle + Math.Sqrt(spread)) - Math.Ceiling(middle - Math.Sqrt(spread)) + 1;
            }
        return (long)count;
    }

    private int Whole(double value, int least, int most, string meaning) =>
        value >= least && value <= most && value % 1 == 0
            ? (int)value
            : throw file.Error(Invariant($"{meaning} must be a whole number from {least} to {most}, and is {value}."));

    private void MoveTo(long record)
    {
        if (!file.Skip(record * recordLength - position))
            throw CutOff();
        position = record * recordLength;
    }

    private double[] Reals(int count) => Values<double>(count);

    private unsafe T[] Values<T>(int count) where T : unmanaged
    {
        var values = new T[count];
        var bytes = MemoryMarshal.AsBytes(values.AsSpan());
        if (file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw CutOff();
        position += bytes.Length;
        for (int i = 0; swapped && i < count; i++)
            bytes.Slice(i * sizeof(T), sizeof(T)).Reverse();
        return values;
    }

    private InputException CutOff() => file.Error("the file is cut off. Copy or write it again.");
}
