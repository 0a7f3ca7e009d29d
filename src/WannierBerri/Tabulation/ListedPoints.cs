namespace WannierBerri.Tabulation;

/// <summary>The points of a path or a list. Each is evaluated.</summary>
internal sealed class ListedPoints : TablePoints
{
    private readonly ReducedVector[] points;

    public ListedPoints(IEnumerable<ReducedVector> points)
    {
        this.points = [.. points];
        if (Count == 0)
            throw new InputException("The list of k-points is empty.");
        Array.ForEach(this.points, k => Check(k, "A k-point of the list"));
    }

    public override int Count => points.Length;

    public override int TaskSize => 128;

    public override ReducedVector this[int row] => points[row];

    public override int[] RowsToEvaluate(CancellationToken cancellation) =>
        [.. Enumerable.Range(0, Count).OrderBy(row => points[row].X1).ThenBy(row => points[row].X2)];
}
