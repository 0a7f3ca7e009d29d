using WannierBerri.Formulas;
using WannierBerri.Quantities;

namespace WannierBerri.Cli.Postw90;

/// <summary>berry_task = kubo: the symmetric and antisymmetric optical conductivity in S/cm, and the jdos.</summary>
internal sealed class KuboTask : IModule
{
    /// <summary>The numbers for one frequency: Re and Im of each file's component, and the jdos.</summary>
    private const int Width = 19;

    /// <summary>The components with a file: first those of the symmetric part, then of the antisymmetric.</summary>
    private static readonly (int A, int B)[] Components =
        [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2), (1, 2), (2, 0), (0, 1)];

    private readonly MeshSize mesh;
    private readonly ZonePoints? listed;
    private readonly Transitions transitions;
    private readonly EnergyRange frequencies;
    private readonly CartesianVector? spinAxis;
    private readonly double level;

    public KuboTask(Settings settings, MeshSize mesh, ZonePoints? listed)
    {
        (this.mesh, this.listed, transitions) = (mesh, listed, new(settings, mesh));
        transitions.Smearing.RequireWidth(settings, "kubo");
        (frequencies, spinAxis) = (settings.Frequencies("kubo"), settings.DecompositionAxis);
        level = settings.FermiLevel("berry_task = kubo");
    }

    public void Run(Calculation calculation, Report report)
    {
        // The total, and with spin_decomp its parts: up to up, down to down, and spin flips.
        double[][] parts = listed is null && spinAxis is null ? [Integrated(calculation)] : ByPoints(calculation);
        IEnumerable<string> Rows(int column, int count) => Enumerable.Range(0, frequencies.Count).Select(i =>
            Fortran.RowE([frequencies[i], .. parts.SelectMany(part => part.Skip(Width * i + column).Take(count))]));
        foreach (var (i, (a, b)) in Components.Index())
            report.Write($"-kubo_{(IsSymmetric(i) ? 'S' : 'A')}_{"xyz"[a]}{"xyz"[b]}.dat", Rows(2 * i, 2));
        report.Write("-jdos.dat", Rows(Width - 1, 1));
    }

    private static bool IsSymmetric(int component) => component < 6;

    private double[] Integrated(Calculation calculation)
    {
        var result = calculation.Integrate(mesh, new()
        {
            Quantities = [Quantity.OpticalConductivity, Quantity.JointDos],
            FermiLevels = EnergyRange.At(level),
            Frequencies = frequencies,
            Broadening = transitions.Smearing.Broadening,
            Formulas = Calculation.Formulas with { HighestBandEnergy = transitions.HighestEnergy },
        });
        var (σ, jdos) = (result[Quantity.OpticalConductivity][0], result[Quantity.JointDos][0]);
        double Value(int i, int column)
        {
            var ((a, b), part) = (Components[column / 2], 18 * i + column % 2);
            double sign = IsSymmetric(column / 2) ? 1 : -1;
            return BerryModule.PerCentimetre * (σ[part + 6 * a + 2 * b] + sign * σ[part + 6 * b + 2 * a]) / 2;
        }

        return
        [
            .. from i in Enumerable.Range(0, frequencies.Count)
               from column in Enumerable.Range(0, Width)
               select column < Width - 1 ? Value(i, column) : jdos[i],
        ];
    }

    /// <summary>The sums of <see cref="OpticalConduction"/>, sorted by the signs of the two bands' spins.</summary>
    private double[][] ByPoints(Calculation calculation)
    {
        var request = new PointRequest(Calculation.Formulas);
        foreach (var (i, (a, b)) in Components.Index())
            request.Pair(IsSymmetric(i) ? PointTrace.Metric : PointTrace.Curvature, a, b);
        int velocity = transitions.Velocities(request), length = Width * frequencies.Count;
        int spin = spinAxis is null ? -1 : request.Vector(BandQuantity.Spin);
        double unit = BerryModule.PerCentimetre * Constants.Conductivity / calculation.Volume;

        var points = listed ?? calculation.Whole(mesh, "spin_decomp");
        double[][] parts = [.. calculation.Sum("kubo", request, points, (spin < 0 ? 1L : 3L) * length, (row, sums) =>
        {
            int occupied = row.Occupied(level);
            for (int l = occupied; l < row.Energies.Length && row.Energies[l] <= transitions.HighestEnergy; l++)
                for (int n = 0; n < occupied; n++)
                {
                    int part = (IsUp(row, spin, n), IsUp(row, spin, l)) switch
                    {
                        (true, true) => 0,
                        (false, false) => 1,
                        _ => 2,
                    };
                    AddLine(row, n, l, transitions.Width(row, velocity, n, l), unit, sums[(part * length)..]);
                }
        }).Chunk(length)];
        return spin < 0 ? parts : [[.. Enumerable.Range(0, length).Select(i => parts.Sum(part => part[i]))], .. parts];
    }

    private bool IsUp(PointRow row, int spin, int band) => spinAxis?.Dot(row.Vector(spin, band)) is not < 0;

    private void AddLine(PointRow row, int n, int l, double η, double unit, Span<double> sums)
    {
        var (smearing, Δ) = (transitions.Smearing, row.Energies[l] - row.Energies[n]);
        var traces = row.Pair(n, l);
        double factor = row.Weight * unit * Δ, reach = smearing.Reach * η;
        for (int i = 0; i < frequencies.Count; i++, sums = sums[Width..])
        {
            double x = Δ - frequencies[i], reversed = -Δ - frequencies[i];
            double absorbed = Math.Abs(x) < reach ? smearing.Delta(x, η) : 0;
            double emitted = Math.Abs(reversed) < reach ? smearing.Delta(reversed, η) : 0;
            double resonant = Transitions.PrincipalValue(x, η), antiresonant = Transitions.PrincipalValue(reversed, η);
            for (int c = 0; c < Components.Length; c++)
            {
                var (re, im) = IsSymmetric(c)
                    ? (Math.PI * (absorbed + emitted), -resonant - antiresonant)
                    : (resonant - antiresonant, Math.PI * (absorbed - emitted));
                sums[2 * c] += factor * traces[c] * re;
                sums[2 * c + 1] += factor * traces[c] * im;
            }

            sums[Width - 1] += row.Weight * absorbed;
        }
    }
}
