namespace WannierBerri.Cli.Postw90;

/// <summary>The values of a <see cref="PointRequest"/> at one k-point.</summary>
internal readonly ref struct PointRow(
    ReadOnlySpan<double> values, PointRequest request, int bands, long index, double weight)
{
    private readonly ReadOnlySpan<double> values = values;
    private readonly int firstPair = request.BandColumns * bands, pairColumns = request.PairColumns;

    /// <summary>The number of the point among its <see cref="ZonePoints"/>.</summary>
    public long Index => index;

    public double Weight => weight;

    /// <summary>In eV, in rising order.</summary>
    public ReadOnlySpan<double> Energies => values[..bands];

    public double Scalar(int column, int band) => values[column * bands + band];

    public CartesianVector Vector(int column, int band) =>
        new(Scalar(column, band), Scalar(column + 1, band), Scalar(column + 2, band));

    /// <summary>Every trace of the pair of bands n &lt; l.</summary>
    public ReadOnlySpan<double> Pair(int n, int l) =>
        values.Slice(firstPair + (l * (l - 1) / 2 + n) * pairColumns, pairColumns);

    /// <summary>The number of bands below a Fermi level.</summary>
    public int Occupied(double level)
    {
        int count = 0;
        while (count < bands && values[count] < level)
            count++;
        return count;
    }

    /// <summary>A trace with the lowest bands occupied. Tsirkin (2021), Eq. (24).</summary>
    public double Sea(SeaTrace trace, int occupied)
    {
        double sum = 0;
        for (int n = 0; n < occupied; n++)
        {
            sum += Scalar(trace.Diagonal, n);
            for (int l = occupied; l < bands && trace.Pairs is int column; l++)
                sum += Pair(n, l)[column];
        }

        return sum;
    }
}
