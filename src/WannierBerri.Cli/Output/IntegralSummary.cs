using WannierBerri.Symmetry;

namespace WannierBerri.Cli.Output;

/// <summary>The few lines that end an integration: what was done, and every quantity at one Fermi level.</summary>
internal sealed class IntegralSummary(WannierModel model, IntegrationOptions options, IntegrationResult result)
{
    /// <summary>The level that a summary and the picture of a spectrum show.</summary>
    public static double ShownLevel(IntegrationResult result) =>
        result.FermiLevel ?? result.Curves[0].FermiLevels[result.Curves[0].FermiLevels.Count / 2];

    public void Print(Terminal terminal, TimeSpan time)
    {
        terminal.Print(result.Mesh is { } mesh
            ? $"mesh      {mesh}{MeshDetails()}"
            : $"accuracy  {TextFormat.Number(100 * result.RelativeError ?? 0, 2)}% of the largest value; ± is a "
                + "95% interval");
        if (result.Mesh is not null)
            terminal.Print(result.Curves[0].RoughError is null
                ? "accuracy  unknown on this mesh; --tolerance gives 95% intervals"
                : "accuracy  ± is a rough error, from the scatter of sub-meshes; --tolerance gives 95% intervals");
        if (result.Rounding is { } rounding)
            terminal.Print($"rounding  {rounding.Summary}");
        terminal.Print($"symmetry  {TextFormat.Group(result.Symmetry)}");
        string work = TextFormat.Work(result.KPointsEvaluated, result.Backend, time);
        terminal.Print($"work      {work}{(result.Resumed ? ", resumed" : "")}");
        terminal.Print();

        foreach (var one in result.ByTemperature)
        {
            double level = ShownLevel(one);
            string which = one.Curves[0].FermiLevels.Count > 1 ? ", the middle of the range" : "";
            string condition = TextFormat.Sentence(one.Condition);
            terminal.Print(one.FermiLevel is null
                ? $"{condition} and the Fermi level {level:0.######} eV{which}:"
                : $"{condition} and the Fermi level for {options.Electrons} electrons, "
                    + $"{TextFormat.Measurement(level, one.FermiLevelError)} eV:");
            new IntegralSummary(model, options, one).PrintValues(terminal, level);
        }
    }

    public void PrintValues(Terminal terminal, double level)
    {
        foreach (string line in TextFormat.Columns([.. result.Curves.SelectMany(curve => Rows(curve, level))]))
            terminal.Print(line);
        terminal.Print();
    }

    private string MeshDetails() =>
        (options.Grid!.IsShifted ? ", shifted" : "") + (options.Tetrahedra ? " with tetrahedra" : "")
        + (options.RefinementSteps > 0 ? $" and {options.RefinementSteps} refinement steps" : "");

    private IEnumerable<string[]> Rows(Curve curve, double level)
    {
        var quantity = curve.Quantity;
        var (values, rough) = (curve.At(level), curve.RoughError?.At(level));
        var errors = curve.ErrorAt(level, result.FermiLevelError ?? 0);
        string Value(int index, double factor) => rough is null
            ? TextFormat.Measurement(factor * values[index], factor * errors?[index])
            : RoughNumber.Format(factor * values[index], Math.Abs(factor) * rough[index]);
        int width = quantity.Components.Count;
        int[] shown = ShownComponents.Of(curve);
        if (shown.Length == 0)
            yield return [quantity.Name, "", result.Symmetry.Forbids(quantity) ? "0 by symmetry" : "0"];
        foreach (int component in shown)
        {
            // A spectrum is shown by its peak.
            int place = Enumerable.Range(0, values.Count / width).MaxBy(i => Math.Abs(values[i * width + component]));
            int index = place * width + component;
            var forms = Units(quantity).Select(unit => $"{Value(index, unit.Factor)} {unit.Name}".TrimEnd());
            string name = component == shown[0] ? quantity.Whole.Name : "";
            string peak = curve.Frequencies is { Count: > 1 } omega
                ? $", its peak, at ħω = {omega[place]:0.####} eV" : "";
            yield return [name, quantity.Symbols[component], string.Join(" = ", forms) + peak];
        }
    }

    private IEnumerable<(string Name, double Factor)> Units(Quantity quantity)
    {
        var unit = quantity.PhysicalUnit;
        yield return (TextFormat.Unit(unit.Name), 1);
        if (unit.Customary is not null)
            yield return ShownComponents.QuotedUnit(quantity);
        if (ShownComponents.SheetUnit(quantity, model) is { } perSheet)
            yield return perSheet;
    }
}
