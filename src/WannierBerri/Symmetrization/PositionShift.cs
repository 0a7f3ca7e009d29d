using System.Numerics;
using WannierBerri.Models;
using static WannierBerri.Models.MatrixKind;

namespace WannierBerri.Symmetrization;

/// <summary>
/// Measures the positions in a matrix from new centres τ′, which changes no operator. A matrix turns as a tensor only
/// if its centres follow the group. With δ = τ − τ′ and r measured from τ, for any operator O:
/// <code>
/// ⟨m|O r′_a|n⟩      = ⟨O r_a⟩ + ⟨O⟩ δₙ,a
/// ⟨m|r′_a O r′_b|n⟩ = ⟨r_a O r_b⟩ + δₘ,a ⟨O r_b⟩ + ⟨O r_a⟩† δₙ,b + δₘ,a ⟨O⟩ δₙ,b
/// </code>
/// </summary>
internal sealed class PositionShift(ModelData model, IReadOnlyList<CartesianVector> centres)
{
    private readonly CartesianVector[] δ = [.. model.PhaseCentres.Zip(centres, (old, centre) => old - centre)];

    /// <summary>The other matrices that the shift of one reads.</summary>
    public IEnumerable<MatrixKind> Needs(MatrixKind kind) =>
        IsShifted(kind) ? new[] { Operator(kind), WithOnePosition(kind) }.OfType<MatrixKind>() : [];

    public RealSpaceMatrix Apply(MatrixKind kind, IReadOnlyDictionary<MatrixKind, RealSpaceMatrix> matrices)
    {
        var matrix = matrices[kind];
        if (!IsShifted(kind))
            return matrix;
        var (numWann, opposites) = (matrix.NumWann, Hermiticity.Opposites(model.RVectors));
        var shifted = new RealSpaceMatrix(matrix.VectorCount, matrix.Components, numWann);
        var bare = Operator(kind) is { } name ? matrices[name] : null;
        var single = WithOnePosition(kind) is { } lower ? matrices[lower] : null;
        int inner = bare?.Components ?? 1;
        Complex O(int r, int c, int m, int n) => bare?[r, c, m, n] ?? (m == n && opposites[r] == r ? 1 : 0);
        Complex Pair(int r, int a, int b, int m, int n) => δ[m][a] * single![r, b, m, n]
            + (Complex.Conjugate(single[opposites[r], a, n, m]) + δ[m][a] * O(r, 0, m, n)) * δ[n][b];
        Complex Change(int r, int c, int m, int n)
        {
            // With one position, the component c holds its axis first, and then the component of O.
            if (single is null)
                return O(r, c % inner, m, n) * δ[n][c / inner];
            if (kind != C)
                return Pair(r, c / 3, c % 3, m, n);
            var (a, b) = ((c + 1) % 3, (c + 2) % 3);
            return Complex.ImaginaryOne * (Pair(r, a, b, m, n) - Pair(r, b, a, m, n));
        }
        for (int r = 0; r < matrix.VectorCount; r++)
            for (int c = 0; c < matrix.Components; c++)
                for (int m = 0; m < numWann; m++)
                    for (int n = 0; n < numWann; n++)
                        shifted[r, c, m, n] = matrix[r, c, m, n] + Change(r, c, m, n);
        return shifted;
    }

    /// <summary>The matrix of O, which remains when the positions are left out. Null for the identity.</summary>
    private static MatrixKind? Operator(MatrixKind kind) => kind.Name switch
    {
        "A" or "RR" => null,
        "B" or "C" => H,
        "SR" or "SA" => S,
        "SHR" or "SHA" => SH,
        _ => throw new NotSupportedException($"The operator beside the position in {kind} is not declared."),
    };

    /// <summary>The matrix of O r, for one with two positions.</summary>
    private static MatrixKind? WithOnePosition(MatrixKind kind) =>
        kind.LengthPower < 2 ? null : Operator(kind) == H ? B : A;

    private bool IsShifted(MatrixKind kind) => kind.LengthPower > 0 && δ.Any(shift => shift != default);
}
