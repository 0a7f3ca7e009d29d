using WannierBerri.Formats;
using WannierBerri.Models;
using WannierBerri.Symmetry;
using WannierBerri.SymmetryAnalysis;
using static System.FormattableString;

namespace WannierBerri.Symmetrization;

/// <summary>
/// Finds which operations of the atoms, with or without time reversal, also keep the magnetic order of a model.
/// </summary>
/// <remarks>
/// Both a magnetic order and the errors of the Wannier functions break operations, and only their size tells them
/// apart. The error is taken to be the violation of the operation that holds best. So a field of a fraction of a meV
/// counts as an order in a model that is otherwise exact under time reversal.
/// </remarks>
internal sealed class MagneticGroupSearch
{
    /// <summary>In eV. Smaller changes come from the digits of a file or from the convergence of a DFT run.</summary>
    private const double Negligible = 5e-5;

    /// <summary>In eV. Sites whose mean on-site energies differ by more are not equivalent.</summary>
    private const double MostLevelChange = 0.1;

    /// <summary>In eV. A magnetic order seldom changes the even part of the hoppings by more.</summary>
    private const double MostEvenChange = 0.5;

    private readonly ModelData model;
    private readonly ReadContext context;
    private readonly HamiltonianParts parts;
    private readonly List<(OrbitalAction Action, HoppingChange Change)> measured = [];
    private readonly List<SpaceOperation> unrepresented = [];

    /// <summary>The largest error of an element of the part of H that is odd under time reversal, in eV.</summary>
    private readonly double noise;

    /// <param name="model">The model.</param>
    /// <param name="sites">Its functions.</param>
    /// <param name="crystal">The operations of the atoms, the identity first.</param>
    /// <param name="context">Stops the work.</param>
    public MagneticGroupSearch(
        ModelData model, Site[] sites, IReadOnlyList<SpaceOperation> crystal, ReadContext context)
    {
        (this.model, this.context, Sites) = (model, context, sites);
        parts = new(model, sites, OrbitalAction.Of(crystal[0].TimeReversed, model.Lattice, sites)
            ?? throw new InputException(
                "Some projections have one spin without the other. Symmetrising needs both spins of each orbital."));
        foreach (var operation in crystal)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (OrbitalAction.Of(operation, model.Lattice, sites) is { } action)
                measured.Add((action, parts.Change(action)));
            else if (operation.KeepsLabels)
                unrepresented.Add(operation);
        }

        // If no operation holds, the best one shows the order and not the error. The even part bounds it then.
        double evenError = measured.Where(one => one.Action.Operation.KeepsLabels).Max(one => one.Change.Even);
        noise = measured.Skip(1).Select(one => one.Change.Odd).Concat(measured.Select(one => one.Change.ReversedOdd))
            .Append(evenError).Min();

        // Labels such as Mn1 and Mn2 often mark only the sublattices of a magnet. The on-site energies tell.
        measured.RemoveAll(one => !one.Action.Operation.KeepsLabels
            && LevelChange(one.Action) > 1e-3 + Math.Min(2 * evenError, MostLevelChange / 2));
        Misfit = measured.Average(one => one.Change.Even) + 0.01 * parts.LargestOdd;
    }

    public Site[] Sites { get; }

    /// <summary>
    /// How badly these sites describe the functions, in eV: the mean violation of the part of H that is even under time
    /// reversal, which no magnetic order affects much.
    /// </summary>
    public double Misfit { get; }

    /// <summary>The largest exchange field of a site, in eV.</summary>
    public double LargestField => parts.Fields.Max(exchange => exchange.Length);

    /// <summary>The operations to impose, the identity first.</summary>
    /// <param name="declared">The point group that the user gave, or null to find the largest.</param>
    /// <param name="force">Impose a declared operation even if the magnetic order contradicts it.</param>
    /// <param name="advice">Ends the error for functions that are not the declared orbitals.</param>
    /// <param name="warnings">Takes the doubts.</param>
    public List<OrbitalAction> Find(PointGroup? declared, bool force, string advice, List<string> warnings)
    {
        var candidates = measured.SelectMany(
            one => new[] { Judge(one.Action, one.Change, false), Judge(one.Action, one.Change, true) })
            .OrderBy(one => !one.Operation.IsIdentity).ThenBy(one => one.Excess).ToList();
        var allowed = declared is null ? candidates.FindAll(one => one.Excess <= 1)
            : Declared(candidates, declared, force);
        var group = Subgroups.Among(allowed.ConvertAll(one => one.Operation));
        if (declared is null)
            Review(group, candidates, advice, warnings);
        else if (PointGroupOf(group).Order < declared.Order)
            throw new InputException(
                $"The operations of {declared} fit the magnetic order one by one, but not together. Leave the "
                + "generators out, and the group is found.");
        var actions = group.ConvertAll(operation => OrbitalAction.Of(operation, model.Lattice, Sites)!);
        if (actions.MaxBy(LevelChange) is { } worst && LevelChange(worst) > MostLevelChange + 2 * noise)
            throw new InputException(
                Invariant($"The atoms have the operation {worst.Operation.Name}, but it exchanges sites whose on-site ")
                + Invariant($"energies differ by {LevelChange(worst):g2} eV. Check that the .win lists the atoms and ")
                + "projections in the order of the functions. If the sites do differ, as in one spin channel of an "
                + "antiferromagnet, give them different labels, such as Mn1 and Mn2.");
        return actions;
    }

    public static PointGroup PointGroupOf(IEnumerable<SpaceOperation> group) =>
        PointGroup.FromOperations(group.Select(operation => operation.Point));

    private double LevelChange(OrbitalAction action) =>
        action.SiteImages.Index().Max(image => Math.Abs(parts.Levels[image.Item] - parts.Levels[image.Index]));

    /// <summary>Measures how far an operation, or its product with time reversal, changes the magnetic order.</summary>
    private Candidate Judge(OrbitalAction action, HoppingChange change, bool reversed)
    {
        var operation = reversed ? action.Operation.TimeReversed : action.Operation;
        double FieldChange(int a) =>
            (parts.Fields[action.SiteImages[a]]
                - (reversed ? -1 : 1) * (operation.Point.Rotation * parts.Fields[a])).Length;

        // A field is a mean over the functions of its site, and has less noise than one element. Functions that break
        // the even part by a tenth of an eV also turn the fields by about a degree.
        double Allowed(int a) => Negligible + 4 * noise / Math.Sqrt(Sites[a].Functions.Length)
            + LargestField * (2e-3 + Math.Min(0.05, change.Even / 5));
        double fields = Enumerable.Range(0, Sites.Length).Max(a => FieldChange(a) / Allowed(a));

        // The rest shows an orbital order, such as Haldane's. Wrong orbitals would break the even part as much.
        double odd = reversed ? change.ReversedOdd : change.Odd;
        double rest = odd / (Negligible + 3 * Math.Max(noise, change.Even) + 0.1 * parts.LargestOdd);
        return new(
            operation, Math.Max(fields, rest),
            fields > 1 ? Enumerable.Range(0, Sites.Length).Max(FieldChange) : odd, ByFields: fields > 1, change.Even);
    }

    /// <summary>The candidates that belong to a declared point group, each operation of which must hold.</summary>
    private List<Candidate> Declared(List<Candidate> candidates, PointGroup declared, bool force)
    {
        foreach (var point in declared.GeneratorOperations.Concat(declared.Operations))
            switch (candidates.Find(one => one.Operation.Point.Matches(point)))
            {
                case null when unrepresented.Exists(one => one.Point.Matches(point with { TimeReversal = false })):
                    throw new InputException($"{Unrepresented(point.Name)}, or leave that generator out.");
                case null:
                    throw new InputException(
                        $"The atoms do not have the symmetry {point.Name}, so it is not imposed. Leave the generators "
                        + "out, and the group is found.");
                case { Excess: > 1 } best when !force:
                    throw new InputException(
                        $"The magnetic order contradicts {point.Name}: it changes the "
                        + (best.ByFields ? "exchange field of a site" : "hoppings")
                        + Invariant($" by {best.Change:g2} eV. ")
                        + "Leave the generators out, and the group is found. If that order is an error of the model, "
                        + "--force-symmetry (Force in the library) removes it.");
            }
        // A point operation can come with several translations. If it is forced, and none of them holds, all are taken.
        bool Holds(Candidate one) => one.Excess <= 1
            || candidates.Find(other => other.Operation.Point.Matches(one.Operation.Point))!.Excess > 1;
        return candidates.FindAll(one => declared.Contains(one.Operation.Point) && Holds(one));
    }

    /// <summary>Stops or warns where the group is smaller than the atoms' for a doubtful reason.</summary>
    private void Review(List<SpaceOperation> group, List<Candidate> candidates, string advice, List<string> warnings)
    {
        if (unrepresented is [var first, ..])
            throw new InputException(
                $"{Unrepresented(first.Name)}, or impose only the operations that they allow, with --symmetry "
                + $"'{(PointGroupOf(group) is { Order: > 1 } rest ? rest : "Identity")}'.");
        RefuseFalseOrder(group, candidates, advice);
        const string Remedy = "give the crystal's generators with --symmetry and --force-symmetry.";
        var reversal = candidates.Find(one => one.Operation.TimeReversed.IsIdentity)!;
        if (reversal is { Excess: > 1, ByFields: false })
            warnings.Add(
                Invariant($"The hoppings break time reversal by {reversal.Change:g2} eV, though no site has an ")
                + "exchange field. This is kept as an orbital magnetic order. If the crystal is not magnetic, "
                + Remedy);
        else if (reversal.Excess > 1 && LargestField < 5e-3)
            warnings.Add(
                Invariant($"The model is a weak magnet, with exchange fields of up to {LargestField:g2} eV, and these ")
                + $"are kept. If they are left over from the DFT run, {Remedy}");
        bool IsLeftOut(SpaceOperation operation) =>
            !group.Exists(kept => kept.Key == operation.Key || kept.Key == operation.TimeReversed.Key);
        if (candidates.Find(one => one.Even > MostEvenChange && IsLeftOut(one.Operation)) is { } doubtful)
            warnings.Add(
                Invariant($"{doubtful.Operation.Name} is left out for the magnetic order, but it also changes the ")
                + Invariant($"non-magnetic hoppings by {doubtful.Even:g2} eV. The functions may not be the declared ")
                + "orbitals, and the group may then be too small.");
    }

    /// <summary>
    /// Wrong orbitals can pass for a magnetic order that breaks every operation. Then nothing is averaged and no band
    /// moves, but the bands obey rotations that the hoppings seem to break badly.
    /// </summary>
    private void RefuseFalseOrder(List<SpaceOperation> group, List<Candidate> candidates, string advice)
    {
        bool IsKept(Rotation rotation) =>
            group.Exists(kept => kept.Point.Matches(kept.Point with { Rotation = rotation }));
        var suspects = candidates.FindAll(one => one.Even > MostEvenChange && !IsKept(one.Operation.Point.Rotation));
        if (suspects.Count == 0)
            return;
        IntegerMatrix OnK(Candidate one) => one.Operation.Point.On(model.Lattice)!.Value;
        var cpu = new CpuEvaluation(model.Options, context.Cancellation);
        var changes = new AbInitioMesh(new(7, 7, 7)).Changes(new(model), suspects.Select(OnK), cpu);
        if (suspects.Find(one => changes[OnK(one)] < one.Even / 10) is { } obeyed)
            throw new InputException(
                Invariant($"The bands obey {obeyed.Operation.Name} to {changes[OnK(obeyed)]:g2} eV, but with the ")
                + Invariant($"declared projections it changes the hoppings by {obeyed.Even:g2} eV. So the Wannier ")
                + "functions are not those orbitals. Check that the .win lists the projections of the run, in their "
                + $"order.{advice}");
    }

    private static string Unrepresented(string name) =>
        $"The atoms have the operation {name}, but it turns the projections into orbitals or sites that are not among "
        + "them. Project on whole sets of equivalent orbitals and sites in the .win";

    /// <param name="Operation">The operation.</param>
    /// <param name="Excess">Its change of the magnetic order over what errors can explain. Up to 1, it holds.</param>
    /// <param name="Change">That change in eV.</param>
    /// <param name="ByFields">Whether the exchange fields contradict it.</param>
    /// <param name="Even">How far it changes the part of H that is even under time reversal, in eV.</param>
    private sealed record Candidate(SpaceOperation Operation, double Excess, double Change, bool ByFields, double Even);
}
