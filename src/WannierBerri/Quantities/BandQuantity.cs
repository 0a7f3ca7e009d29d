using System.Collections.Concurrent;
using WannierBerri.Algebra;
using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri;

/// <summary>A property of one band at one k-point. Degenerate bands share the mean over their multiplet.</summary>
public sealed partial class BandQuantity
{
    private readonly Func<Operators, TensorComponent, BandMatrix> formula;
    private readonly ConcurrentDictionary<string, BandQuantity> choices = [];

    // A static constructor runs after every declaration has.
    static BandQuantity() => All = Declarations<BandQuantity>.All;

    /// <summary>Declares a quantity. All else that the engine and the command need to know follows from this.</summary>
    /// <param name="name">The name on the command line and of the table.</param>
    /// <param name="description">What it is, in a few words.</param>
    /// <param name="unit">The unit of the values, in ASCII.</param>
    /// <param name="tensor">Its indices and parities.</param>
    /// <param name="scale">How a symmetry is checked for it. Null if the energies or its origin determine it.</param>
    /// <param name="formula">The matrix whose diagonal is a component. It is asked only for independent ones.</param>
    internal BandQuantity(
        string name, string description, string unit, TensorType tensor, BandScale? scale,
        Func<Operators, TensorComponent, BandMatrix> formula)
    {
        (Name, Description, Unit, Tensor, Scale, this.formula) = (name, description, unit, tensor, scale, formula);
        (Whole, Origin, Choice) = (this, this, ComponentChoice.Everything(tensor));
        Declarations<BandQuantity>.Add(name, this);
    }

    private BandQuantity(BandQuantity whole, ComponentChoice choice)
    {
        (Name, Description, Unit, Tensor) = (whole.Name + choice.Suffix, whole.Description, whole.Unit, whole.Tensor);
        (Scale, formula, Subject) = (whole.Scale, whole.formula, whole.Subject);
        (Whole, Origin, Choice) = (whole, whole.Origin, choice);
    }

    /// <summary>Every quantity.</summary>
    public static IReadOnlyList<BandQuantity> All { get; }

    /// <summary>The name on the command line and of the table, whose file has a dash for each colon.</summary>
    public string Name { get; }

    /// <summary>The unit of the values.</summary>
    public string Unit { get; }

    /// <summary>What it is, in a few words.</summary>
    public string Description { get; }

    /// <summary>The label of each component, in the order of the values. A scalar has one empty label.</summary>
    public IReadOnlyList<string> Components => field ??= Choice.Pick(Tensor.Labels);

    internal Subject Subject { get; init; } = Subject.Other;

    /// <inheritdoc cref="Quantity.Notation"/>
    internal string Notation { get; init; } = "";

    /// <summary>The class names of the calculators that give it in WannierBerri 1.x and 26.7.</summary>
    internal IReadOnlyList<string> Calculators { get; init; } = [];

    /// <summary>The type of the whole tensor, also if only some components are chosen.</summary>
    internal TensorType Tensor { get; }

    internal BandScale? Scale { get; }

    /// <summary>The quantity with all its components.</summary>
    internal BandQuantity Whole { get; }

    internal ComponentChoice Choice { get; }

    /// <summary>
    /// The whole quantity of which this is a derivative, or else <see cref="Whole"/>. It reads the same matrices and
    /// obeys the same symmetries, and is cheaper to ask.
    /// </summary>
    internal BandQuantity Origin { get; private init; }

    /// <summary>The name of its files, without an extension.</summary>
    internal string FileName => Choice.FileName(fileStem ?? Whole.Name);

    /// <summary>The matrices that the formula reads with the default options.</summary>
    internal IReadOnlyList<MatrixKind> Matrices => field ??= [.. Compiler.MatricesOf(
        Enumerable.Range(0, Origin.Tensor.Components).Select(i => Origin.TraceOf(Operators.General, i))
            .Where(trace => !trace.Diagonal.IsZero).Take(1))];

    /// <summary>
    /// The quantity with a name, in any case. Components may follow, as in berry:z. The paper's V is the velocity.
    /// </summary>
    /// <exception cref="InputException">There is none. The message suggests the nearest.</exception>
    public static BandQuantity Parse(string name)
    {
        var (stem, components) = ComponentChoice.Split(name);
        (stem, var functions) = FunctionChoice.Split(stem);
        var whole = stem is "V" or "v"
            ? Velocity
            : Declarations<BandQuantity>.Find(stem) ?? throw QuantityNames.Unknown(stem, forTable: true);
        whole = functions is null ? whole : whole.OnFunctions(functions);
        return components.Length == 0 ? whole : whole.Only(components);
    }

    /// <summary>This quantity with only some components, in the order given. The others are not computed.</summary>
    /// <param name="components">Labels from <see cref="Components"/>, such as "xz".</param>
    /// <exception cref="InputException">A label is not one of this quantity's.</exception>
    public BandQuantity Only(params IEnumerable<string> components) =>
        With(Choice.Narrowed(Name, components, Components));

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>This quantity with other components. Equal choices give the same object.</summary>
    internal BandQuantity With(ComponentChoice choice) =>
        choice.IsWhole ? Whole : Whole.choices.GetOrAdd(choice.Suffix, _ => new(Whole, choice));

    /// <summary>The trace of one component of the whole tensor, as the formula gives it.</summary>
    internal Trace TraceOf(Operators operators, int component) =>
        Trace.Of(formula(operators, Tensor.Component(component)));
}
