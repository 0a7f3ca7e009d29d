using WannierBerri.Quantities;

namespace WannierBerri;

// The weight of a band on some Wannier functions.
public sealed partial class BandQuantity
{
    private readonly string? fileStem;

    private BandQuantity(BandQuantity total, FunctionChoice functions)
    {
        (Name, Unit, Tensor, Subject) = (total.Name + functions.Suffix, total.Unit, total.Tensor, total.Subject);
        (Description, Scale) = ($"weight on the functions {functions.Text}", BandScale.Geometric(0));
        (Whole, Origin, Choice, fileStem) = (this, this, total.Choice, total.Name + functions.FileSuffix);
        Notation = total.Notation;
        formula = (op, c) => total.formula(op with { Functions = functions.Indices }, c);
    }

    /// <summary>For <see cref="Weight"/>: the weight on some Wannier functions, named as in weight@0-4+7.</summary>
    /// <param name="functions">The functions, counted from 0.</param>
    /// <exception cref="InputException">This is another quantity, or no function is given.</exception>
    public BandQuantity OnFunctions(params IEnumerable<int> functions)
    {
        if (this != Weight)
            throw FunctionChoice.NotProjectable(Name, [Weight.Name]);
        var choice = new FunctionChoice(functions);
        return choices.GetOrAdd(choice.Suffix, _ => new(this, choice));
    }
}
