namespace WannierBerri.Symmetry;

/// <summary>Finds subgroups and cosets among the operations of a space group.</summary>
internal static class Subgroups
{
    /// <summary>
    /// A group among operations that need not form one. Each operation in turn becomes a generator, unless some product
    /// would then not be among them.
    /// </summary>
    /// <param name="allowed">The identity, and then the others with the most trusted first.</param>
    public static List<SpaceOperation> Among(IReadOnlyList<SpaceOperation> allowed)
    {
        var known = allowed.DistinctBy(operation => operation.Key).ToDictionary(operation => operation.Key);
        List<SpaceOperation> generators = [], group = [allowed[0]];
        foreach (var operation in allowed)
            if (!group.Contains(operation) && Close(allowed[0], [.. generators, operation], known) is { } larger)
                (generators, group) = ([.. generators, operation], larger);
        return group;
    }

    /// <summary>
    /// The representatives of the cosets in a chain of subgroups, as one list for each step, with the identity first.
    /// Every element of the group is exactly one product with a factor from each list, the first list acting first. A
    /// mean over 48 operations is then five means, over 2, 2, 2, 2 and 3 of them.
    /// </summary>
    public static List<SpaceOperation[]> CosetChain(IReadOnlyList<SpaceOperation> group)
    {
        var known = group.ToDictionary(operation => operation.Key);
        List<SpaceOperation> generators = [], subgroup = [group[0]];
        List<SpaceOperation[]> factors = [];
        while (subgroup.Count < group.Count)
        {
            var (generator, larger) = group.Except(subgroup)
                .Select(operation => (operation, Group: Close(group[0], [.. generators, operation], known)!))
                .MinBy(candidate => candidate.Group.Count);
            var (covered, representatives) = (new HashSet<OperationKey>(), new List<SpaceOperation>());
            foreach (var operation in larger.Where(operation => !covered.Contains(operation.Key)))
            {
                representatives.Add(operation);
                covered.UnionWith(subgroup.Select(operation.After));
            }
            factors.Add([.. representatives]);
            (generators, subgroup) = ([.. generators, generator], larger);
        }
        return factors;
    }

    /// <summary>All products of the generators, or null if one of them is not known.</summary>
    private static List<SpaceOperation>? Close(
        SpaceOperation identity, List<SpaceOperation> generators, Dictionary<OperationKey, SpaceOperation> known)
    {
        List<SpaceOperation> group = [identity];
        HashSet<OperationKey> seen = [identity.Key];
        for (int i = 0; i < group.Count; i++)
            foreach (var key in generators.Select(generator => generator.After(group[i])).Where(seen.Add))
            {
                if (!known.TryGetValue(key, out var product))
                    return null;
                group.Add(product);
            }
        return group;
    }
}
