using WannierBerri.Formats;

namespace WannierBerri.Cli.Postw90;

/// <summary>The keywords that several modules share, with the defaults of postw90.x.</summary>
/// <param name="win">The .win.</param>
/// <param name="seed">The path that the name of every file starts with.</param>
/// <param name="model">The model, whose size and lattice some keywords refer to.</param>
/// <param name="energies">Every energy of the .eig.</param>
/// <param name="context">The limits for reading further files.</param>
internal sealed class Settings(WinFile win, string seed, WannierModel model, double[] energies, ReadContext context)
{
    /// <summary>How far, in eV, the default ranges of energy reach beyond the bands or the frozen window.</summary>
    public const double Margin = 0.6667;

    /// <summary>In Å, as Wannier90 has it.</summary>
    private const double Bohr = 0.52917720859;

    public WinFile Win => win;

    public string Seed => seed;

    public ReadContext Context => context;

    public Lattice Lattice => model.Lattice;

    public int Bands => model.FunctionCount;

    public double LowestEnergy => energies.Min();

    public double HighestEnergy => energies.Max();

    /// <summary>The default of every upper limit on the energy of bands.</summary>
    public double DefaultTop => (win.Real("dis_froz_max") ?? HighestEnergy) + Margin;

    public int ElectronsPerState => win.Integer("num_elec_per_state", 1, 2) switch
    {
        2 when IsOn("spinors") => throw Fault("num_elec_per_state", "must be 1 with spinors"),
        var given => given ?? (IsOn("spinors") ? 1 : 2),
    };

    /// <summary>The direction along which a spin counts as up.</summary>
    public CartesianVector SpinAxis
    {
        get
        {
            var (sinθ, cosθ) = double.SinCosPi((win.Real("spin_axis_polar") ?? 0) / 180);
            var (sinφ, cosφ) = double.SinCosPi((win.Real("spin_axis_azimuth") ?? 0) / 180);
            return new(sinθ * cosφ, sinθ * sinφ, cosθ);
        }
    }

    /// <summary>The spin axis if results are to be split by spin, and otherwise null.</summary>
    public CartesianVector? DecompositionAxis => !IsOn("spin_decomp") ? null
        : ElectronsPerState == 1 ? SpinAxis
        : throw Fault("spin_decomp", "needs spinors, or num_elec_per_state = 1");

    /// <summary>The unit of curvatures: its name, and its size in Å².</summary>
    public (string Name, double Size) CurvatureUnit =>
        Choice("berry_curv_unit", "ang2", "bohr2") == "ang2" ? ("Ang^2", 1) : ("bohr^2", Bohr * Bohr);

    /// <summary>
    /// The shifts of shc_bandshift in eV, or null. They apply on a path or a slice too, but only if berry computes shc.
    /// </summary>
    public double[]? SpinHallShifts =>
        IsOn("berry") && Word("berry_task")?.Contains("shc", StringComparison.Ordinal) == true
            ? BandShifts("shc")
            : null;

    public bool IsOn(string keyword) => win.Logical(keyword) == true;

    /// <summary>An error that names a keyword, and its line if the .win has it.</summary>
    public InputException Fault(string keyword, string problem) =>
        win.Value(keyword)?.Error($"{keyword} {problem}.") ?? new($"{win.Path}: {keyword} {problem}.");

    public double Required(string keyword) => win.Real(keyword) ?? throw Fault(keyword, "must be given");

    public double? Positive(string keyword) =>
        win.Real(keyword) is <= 0 ? throw Fault(keyword, "must be above zero") : win.Real(keyword);

    public double? NotNegative(string keyword) =>
        win.Real(keyword) is < 0 ? throw Fault(keyword, "must not be negative") : win.Real(keyword);

    public ReducedVector? Vector(string keyword) => win.Reals(keyword, 3) switch
    {
        null => null,
        var x when x.Any(part => Math.Abs(part) > 1e4) => throw Fault(keyword, "must lie within ±10000"),
        var x => new(x[0], x[1], x[2]),
    };

    /// <summary>The value in lower case, without quotes.</summary>
    public string? Word(string keyword) => win.Text(keyword)?.Trim('\'', '"').ToLowerInvariant();

    /// <summary>One of some words. The first is the default.</summary>
    public string Choice(string keyword, params string[] choices) => Word(keyword) switch
    {
        null => choices[0],
        var word when choices.Contains(word) => word,
        _ => throw Fault(keyword, $"must be one of {string.Join(", ", choices)}"),
    };

    /// <summary>The tasks that a keyword names. As in postw90.x, any text may stand between them.</summary>
    public string[] Tasks(string keyword, string fallback, params string[] choices)
    {
        string text = Word(keyword) ?? fallback;
        return Array.FindAll(choices, task => text.Contains(task, StringComparison.Ordinal)) is [_, ..] tasks
            ? tasks
            : throw Fault(keyword, $"must name at least one of {string.Join(", ", choices)}");
    }

    /// <summary>The bands or functions that a keyword lists, or null. The .win counts from 1, and we from 0.</summary>
    public int[]? Indices(string keyword) => win.Ranges(keyword) switch
    {
        null => null,
        var listed when listed.Length == 0 || listed.Max() > Bands =>
            throw Fault(keyword, $"must list numbers from 1 to {Bands}"),
        var listed => Array.ConvertAll(listed, index => index - 1),
    };

    /// <summary>The shift in eV of each band that PREFIX_bandshift asks for, or null if it is off.</summary>
    public double[]? BandShifts(string prefix)
    {
        if (!IsOn($"{prefix}_bandshift"))
            return null;
        int first = win.Integer($"{prefix}_bandshift_firstband", 1, Bands)
            ?? throw Fault($"{prefix}_bandshift_firstband", "must be given");
        double shift = Required($"{prefix}_bandshift_energyshift");
        return [.. Enumerable.Range(1, Bands).Select(band => band >= first ? shift : 0)];
    }

    public EnergyRange FermiLevels(string purpose)
    {
        if (win.Real("fermi_energy_min") is not { } least)
            return EnergyRange.At(
                win.Real("fermi_energy") ?? throw Fault("fermi_energy", $"must be given for {purpose}"));
        if (win.Value("fermi_energy") is not null)
            throw Fault("fermi_energy_min", "cannot be combined with fermi_energy. Keep one of the two");
        return Rounded("fermi_energy", least, win.Real("fermi_energy_max") ?? least + 1, leastCount: 1);
    }

    public double FermiLevel(string purpose) => FermiLevels(purpose) is { Count: 1 } levels
        ? levels.Min
        : throw Fault("fermi_energy_min", $"gives several levels, and {purpose} takes one. Use fermi_energy");

    /// <summary>The photon energies of PREFIX_freq_min, _max and _step.</summary>
    public EnergyRange Frequencies(string prefix) => Rounded(
        $"{prefix}_freq",
        win.Real($"{prefix}_freq_min") ?? 0,
        win.Real($"{prefix}_freq_max")
        ?? (win.Real("dis_froz_max") - (win.Real("fermi_energy") ?? win.Real("fermi_energy_min") ?? 0)
            ?? HighestEnergy - LowestEnergy) + Margin,
        leastCount: 2);

    /// <summary>Energies from end to end, with the spacing that is nearest to NAME_step, by default 0.01 eV.</summary>
    public EnergyRange Rounded(string name, double least, double most, int leastCount)
    {
        if (most <= least)
            throw Fault($"{name}_max", $"is {most}, and must lie above {name}_min, which is {least}");
        double steps = Math.Round((most - least) / (Positive($"{name}_step") ?? 0.01), MidpointRounding.AwayFromZero);
        int count = Math.Max(Counted($"{name}_step", steps), leastCount);
        return EnergyRange.Linear(least, count == 1 ? least : most, count);
    }

    /// <summary>Values in steps of exactly NAME_step, as far as they fit.</summary>
    public EnergyRange Stepped(string name, double least, double most, double? fallback, int leastCount)
    {
        if (most < least)
            throw Fault($"{name}_max", $"is {most}, and must not lie below {least}");
        double step = Positive($"{name}_step") ?? fallback ?? throw Fault($"{name}_step", "must be given");
        int count = Math.Max(Counted($"{name}_step", Math.Floor((most - least) / step)), leastCount);
        return EnergyRange.Linear(least, least + (count - 1) * step, count);
    }

    /// <summary>The mesh of a module, or else the one of all modules.</summary>
    public MeshSize Mesh(string prefix) => OwnMesh($"{prefix}_kmesh") ?? OwnMesh("kmesh")
        ?? throw Fault($"{prefix}_kmesh", "must be given, or else kmesh or a _spacing of either");

    private MeshSize? OwnMesh(string keyword)
    {
        double[]? sides = (win.Mesh(keyword), Positive($"{keyword}_spacing")) switch
        {
            ({ }, { }) => throw Fault(keyword, $"cannot be combined with {keyword}_spacing. Keep one of the two"),
            ({ } given, _) => [.. given.Select(side => (double)side)],
            (_, { } spacing) => [.. Lattice.ReciprocalVectors.Select(b => Math.Floor(b.Length / spacing) + 1)],
            _ => null,
        };
        return sides is null ? null
            : sides.Max() <= KGrid.MaxSide && sides[0] * sides[1] * sides[2] <= KGrid.MaxPoints
                ? MeshSize.From(axis => (int)sides[axis])
                : throw Fault(keyword, "gives more than 10¹² points, or more than 10⁶ along one axis");
    }

    private int Counted(string keyword, double steps) => steps < EnergyRange.MaxCount
        ? (int)steps + 1
        : throw Fault(keyword, $"gives more than {EnergyRange.MaxCount} values. Use a larger step");
}
