namespace WannierBerri.Quantities;

#pragma warning disable CS9113, CA1822
internal abstract class Workload;

internal sealed class IntegralWorkload(WannierModel model, IReadOnlyList<Quantity> quantities, Scan scan, CancellationToken cancellation) : Workload
{
    public int SumLength => throw new NotSupportedException();

    public double[] Curve(Quantity quantity, ReadOnlySpan<double> sums) => throw new NotSupportedException();
}

internal sealed class TableWorkload(WannierModel model, IReadOnlyList<BandQuantity> quantities, int firstBand, int bandCount, CancellationToken cancellation) : Workload
{
    public int ValuesPerPoint => throw new NotSupportedException();

    public int Offset(BandQuantity quantity) => throw new NotSupportedException();
}
