using System.Collections.Concurrent;
using WannierBerri.Algebra;
using WannierBerri.Formulas;
using WannierBerri.Geometry;
using WannierBerri.Models;
using WannierBerri.Quantities;

namespace WannierBerri;

/// <summary>An integral over the Brillouin zone, as a function of the Fermi level.</summary>
public sealed partial class Quantity
{
    private readonly Func<Operators, TensorComponent, Term[]> formula;
    private readonly ConcurrentDictionary<string, Quantity> choices = [];


    // A static constructor runs after every declaration has. The quantities of release 1.0.0 keep their places.
    static Quantity()
    {
        Quantity[] first =
        [
            Ahc, CumulativeDos, Dos, Spin, OrbitalMagnetization, BerryDipole, BerryDipoleSurface, GyrotropicOrbital,
            GyrotropicOrbitalSurface, GyrotropicSpin, GyrotropicSpinSurface, OhmicConductivity,
            OhmicConductivitySurface, Nernst, SpinHall, OpticalConductivity, JointDos,
        ];
        BySubject = [.. Declarations<Quantity>.All.OrderBy(quantity => quantity.Subject.Position)];
        All = [.. first.Union(BySubject)];
    }

    /// <summary>Declares a quantity. All else that the engine and the command need to know follows from this.</summary>
    /// <param name="name">The name on the command line and of the table.</param>
    /// <param name="description">What it is, in a few words.</param>
    /// <param name="unit">The unit of the values.</param>
    /// <param name="tensor">Its indices and parities.</param>
    /// <param name="evidence">How a symmetry is checked for it.</param>
    /// <param name="formula">The terms of a component. It is asked only for the independent ones.</param>
    internal Quantity(
        string name, string description, PhysicalUnit unit, TensorType tensor, SymmetryEvidence evidence,
        Func<Operators, TensorComponent, Term[]> formula)
    {
        (Name, Description, PhysicalUnit, Tensor, Evidence) = (name, description, unit, tensor, evidence);
        this.formula = formula;
        (Whole, Choice, FileStem) = (this, ComponentChoice.Everything(tensor), name);
        Declarations<Quantity>.Add(name, this);
    }

    private Quantity(Quantity whole, ComponentChoice choice)
    {
        (Name, Description, PhysicalUnit) = (whole.Name + choice.Suffix, whole.Description, whole.PhysicalUnit);
        (Tensor, Evidence, formula, Subject) = (whole.Tensor, whole.Evidence, whole.formula, whole.Subject);
        (Whole, Choice, Symbols) = (whole, choice, choice.Pick(whole.Symbols));
        (Derivation, FileStem) = (whole.Derivation, whole.FileStem);
    }

    /// <summary>Every quantity.</summary>
    public static IReadOnlyList<Quantity> All { get; }

    /// <summary>The name on the command line and of the table, whose file has a dash for each colon.</summary>
    public string Name { get; }

    /// <summary>The unit of the values.</summary>
    public string Unit => PhysicalUnit.Name;

    /// <summary>What it is, in a few words.</summary>
    public string Description { get; }

    /// <summary>The label of each component, in the order of the values. A scalar has one empty label.</summary>
    public IReadOnlyList<string> Components => field ??= Choice.Pick(Tensor.Labels);

    /// <summary>Whether it also depends on the frequency.</summary>
    public bool IsSpectrum => TypicalTerms[0].IsSpectral;

    /// <summary>Every quantity, in the order of the help. Each subject is declared in one file.</summary>
    internal static IReadOnlyList<Quantity> BySubject { get; }

    internal Subject Subject { get; init; } = Subject.Other;

    /// <summary>
    /// Its symbol in pictures, such as σ_{ab}^{c}. The letters a to d stand for the indices, in their order. If there
    /// is one letter too many, the first index is axial, and z is written xy. Words in single quotes are set upright.
    /// </summary>
    internal string Notation { get; init; } = "";

    /// <summary>The class names of the calculators that give it in WannierBerri 1.x and 26.7.</summary>
    internal IReadOnlyList<string> Calculators { get; init; } = [];

    internal PhysicalUnit PhysicalUnit { get; }

    /// <summary>The type of the whole tensor, also if only some components are chosen.</summary>
    internal TensorType Tensor { get; }

    /// <summary>The quantity with all its components.</summary>
    internal Quantity Whole { get; }

    internal ComponentChoice Choice { get; }

    /// <summary>The name of its files, without an extension.</summary>
    internal string FileName => Choice.FileName(FileStem);

    /// <summary>How it follows from other integrals, or null if it is simply the integral of its terms.</summary>
    internal Derivation? Derivation { get; init; }

    internal SymmetryEvidence Evidence { get; }

    /// <summary>What a summary or a picture calls each component. By default, its label.</summary>
    internal IReadOnlyList<string> Symbols { get => field ?? Components; init; }

    /// <summary>The terms of one component for a model with every matrix. They show what kind of sum it is.</summary>
    internal Term[] TypicalTerms => field ??= Choice.IsWhole ? FirstTerms(Operators.General) : Whole.TypicalTerms;

    /// <summary>A line that every run of this quantity shows, or null.</summary>
    internal string? Remark { get => Whole == this ? field : Whole.Remark; init; }

    /// <summary>
    /// Whether time reversal relates the integrands at k and −k. If not, no operation with it may be used.
    /// </summary>
    internal bool FollowsTimeReversal { get => Whole == this ? field : Whole.FollowsTimeReversal; init; } = true;

    /// <summary>
    /// An integrand of the same matrices on which symmetry is checked in place of this one, or null. It serves where
    /// this one can vanish at every k, as in an antiferromagnet, and would then show only the errors of the model.
    /// </summary>
    internal Quantity? CheckedThrough { get => Whole == this ? field : Whole.CheckedThrough; init; }

    /// <summary>Whether the formula holds only for a Fermi level in a gap.</summary>
    internal bool IsForInsulators { get => Whole == this ? field : Whole.IsForInsulators; init; }

    /// <summary>Whether it has terms of the Fermi surface that are left out at zero temperature.</summary>
    internal bool HasCarrierTerms =>
        IsSpectrum && Terms(Operators.General).Any(terms => terms.Any(term => term.IsOfCarriers));

    /// <summary>The size of the factor that turns a trace, in Å and eV, into the quantity's unit.</summary>
    internal double LargestFactor => TypicalTerms.Select(term => Math.Abs(term.Factor)).DefaultIfEmpty().Max();

    /// <summary>The matrices that the formula reads with the default options.</summary>
    internal IReadOnlyList<MatrixKind> Matrices => field ??= [.. MatricesOf(TypicalTerms)];

    private string FileStem { get; }

    /// <summary>The quantity with a name, in any case. Functions and components may follow, as in spin@0-4:z.</summary>
    /// <exception cref="InputException">There is none. The message suggests the nearest.</exception>
    public static Quantity Parse(string name)
    {
        var (stem, components) = ComponentChoice.Split(name);
        (stem, var functions) = FunctionChoice.Split(stem);
        var whole = Declarations<Quantity>.Find(stem) ?? throw QuantityNames.Unknown(stem, forTable: false);
        whole = functions is null ? whole : whole.OnFunctions(functions);
        return components.Length == 0 ? whole : whole.Only(components);
    }

    /// <summary>
    /// This quantity with only some components, in the order given. Others are computed only as far as a symmetry
    /// relates them to these.
    /// </summary>
    /// <param name="components">Labels from <see cref="Components"/>. "xy" stands for both Re_xy and Im_xy.</param>
    /// <exception cref="InputException">A label is not one of this quantity's.</exception>
    public Quantity Only(params IEnumerable<string> components) => With(Choice.Narrowed(Name, components, Symbols));

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The description, with the relaxation time of a run in place of the default.</summary>
    internal string DescriptionWith(FormulaOptions options) => Description.Replace(
        "for 1 fs", FormattableString.Invariant($"for {options.RelaxationTime} fs"), StringComparison.Ordinal);

    /// <summary>This quantity with other components. Equal choices give the same object.</summary>
    internal Quantity With(ComponentChoice choice) =>
        choice.IsWhole ? Whole : Whole.choices.GetOrAdd(choice.Suffix, _ => new(Whole, choice));

    /// <summary>The matrices that the formula reads, unless the model is pure tight binding.</summary>
    internal IEnumerable<MatrixKind> MatricesWith(FormulaOptions options) => options == Operators.General.Options
        ? Matrices
        : MatricesOf(FirstTerms(Operators.General with { Options = options }));

    /// <summary>Whether a model's files give every matrix that the formula reads.</summary>
    internal bool IsAvailableFor(WannierModel model) =>
        Matrices.All(model.CanProvide) || MatricesOf(FirstTerms(Operators.Of(model, new()))).All(model.CanProvide);

    /// <summary>
    /// The terms of each component of the whole tensor. Those that an index symmetry relates share their traces, and
    /// those that are not chosen have none.
    /// </summary>
    internal Term[][] Terms(Operators operators)
    {
        Term[][] terms = [.. Enumerable.Repeat<Term[]>([], Tensor.Components)];
        var independentTerms = new Term[]?[terms.Length];
        foreach (int i in Choice.Indices)
            if (Tensor.Independent(i) is (int independent, not 0 and int sign))
                terms[i] = (independentTerms[independent] ??= formula(operators, Tensor.Component(independent)))
                    .Times(sign);
        return terms;
    }

    /// <summary>The terms of each component as the formula gives them, without the use of index symmetries.</summary>
    internal Term[][] UnreducedTerms(Operators operators) =>
        [.. Enumerable.Range(0, Tensor.Components).Select(i => formula(operators, Tensor.Component(i)))];

    private static IEnumerable<MatrixKind> MatricesOf(Term[] terms) =>
        Compiler.MatricesOf(terms.Select(term => term.Trace).OfType<Trace>());

    /// <summary>The terms of one component. Its axes differ if they can, since equal ones may lose terms.</summary>
    internal Term[] FirstTerms(Operators operators) => Enumerable.Range(0, Tensor.Components)
        .Where(i => Tensor.Independent(i).Sign != 0)
        .OrderByDescending(i => Tensor.Component(i).Axes.Distinct().Count())
        .Select(i => formula(operators, Tensor.Component(i)))
        .First(terms => terms.Length > 0);
}
