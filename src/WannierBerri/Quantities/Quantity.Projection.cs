using WannierBerri.Quantities;

namespace WannierBerri;

// The part of a quantity that lies on some Wannier functions.
public sealed partial class Quantity
{
    private Quantity(Quantity total, FunctionChoice functions)
    {
        (Name, PhysicalUnit, Tensor) = (total.Name + functions.Suffix, total.PhysicalUnit, total.Tensor);
        (Description, Subject) = ($"{total.Description} on the functions {functions.Text}", total.Subject);
        (Whole, Choice, FileStem) = (this, total.Choice, total.Name + functions.FileSuffix);
        Notation = total.Notation;
        formula = (op, c) => total.formula(op with { Functions = functions.Indices }, c);

        // An operation may turn these functions into others.
        Evidence = SymmetryEvidence.Itself;
        Derivation = total.Derivation is { } of
            ? of with { Sources = () => [.. of.Sources().Select(source => source.OnFunctions(functions.Indices))] }
            : null;
    }

    /// <summary>Whether the formula applies <see cref="Formulas.Operators.Projected"/>.</summary>
    internal bool IsProjectable { get; init; }

    /// <summary>Whether it is the part of a quantity on some functions, whose numbers mean one model's.</summary>
    internal bool IsProjected => Name.Contains('@');

    /// <summary>
    /// The part of this quantity that lies on some Wannier functions, named as in dos@0-4+7. The densities of states,
    /// <see cref="CumulativeDos"/> and <see cref="Spin"/> have such parts.
    /// </summary>
    /// <param name="functions">The functions, counted from 0.</param>
    /// <exception cref="InputException">This quantity has no such part, or no function is given.</exception>
    public Quantity OnFunctions(params IEnumerable<int> functions)
    {
        if (!Whole.IsProjectable)
            throw FunctionChoice.NotProjectable(
                Name, All.Where(other => other.IsProjectable).Select(other => other.Name));
        var choice = new FunctionChoice(functions);
        return Whole.choices.GetOrAdd(choice.Suffix, _ => new(Whole, choice)).With(Choice);
    }
}
