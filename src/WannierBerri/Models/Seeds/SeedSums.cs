using System.Numerics;
using System.Runtime.CompilerServices;
using WannierBerri.Formats;
using WannierBerri.Foundation;
using static WannierBerri.Models.MatrixKind;

namespace WannierBerri.Models;

/// <summary>
/// Sums the matrices of a seed on its q-mesh, while its files are streamed. W(q) is the gauge of the .chk, E the band
/// energies, and M_b and uHu the matrices of Tsirkin (2021), Eqs. (36)–(37). With Y_b = M_b W(q+b), and with W†, W†E,
/// W†σ or W†σE as the bra:
/// <code>
/// H, S, SH = bra W or bra E W        A, B, SR, SHR = i Σ_b w b bra Y_b
/// C = i Σ_b,b′ (w b × w′ b′) W(q+b)† uHu W(q+b′), which without a .uHu is i Σ_b,b′ (w b × w′ b′) Y_b† E Y_b′
/// RR = Σ_b,b′ w b w′ b′ W(q+b)† uIu W(q+b′), which without a .uIu is Σ_b,b′ w b w′ b′ Y_b† Y_b′
/// SA, SHA = i Σ_b w b W† sIu W(q+b), or the same with sHu
/// </code>
/// </summary>
/// <remarks>
/// H is Tsirkin (2021), Eq. (3), and the sum that replaces a .uHu is its Eq. (38). A is from Wang et al., PRB 74,
/// 195118 (2006); B and C from Lopez et al., PRB 85, 014435 (2012); SH, SR and SHR from Qiao et al., PRB 98, 214402
/// (2018); SA and SHA from Ryoo, Park and Souza, PRB 99, 235113 (2019).
/// </remarks>
internal sealed class SeedSums(
    ChkFile chk, double[][] energies, QMesh mesh, LoadOptions options, Dictionary<MatrixKind, MeshField> fields,
    ReadContext context)
{
    private static readonly CartesianVector[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly int bands = chk.Counts.Bands, numWann = chk.Centres.Length;

    /// <summary>A ket of bands × J, which <see cref="TimesEnergy"/> and other steps overwrite.</summary>
    private readonly ComplexMatrix scaled = new(chk.Counts.Bands, chk.Centres.Length);

    /// <summary>The result of the last <see cref="Product"/>.</summary>
    private readonly ComplexMatrix term = new(chk.Centres.Length, chk.Centres.Length);

    /// <summary>σW, as [q][component].</summary>
    private readonly ComplexMatrix[][] spinGauge = new ComplexMatrix[chk.Counts.QPoints][];

    /// <summary>For each q, and each b in the order of the files: q + b, and the stencil's index of b.</summary>
    private readonly (int Point, int Index)[][] neighbours = new (int, int)[chk.Counts.QPoints][];
    private readonly PairCheck pairCheck = new(chk, context);
    private Stencil stencil = null!;

    /// <summary>For each b of the stencil, the phases of the functions. They are 1 under postw90.</summary>
    private Phases[] phases = [];

    private bool IsLihm => options.Scheme == Scheme.Lihm;

    /// <summary>Whether a matrix needs −b with each b. In A, taking the Hermitian part supplies it.</summary>
    public static bool NeedsBothSigns(MatrixKind kind) => kind != A && kind.SeedFiles.Contains(".mmn");

    public void AddHamiltonian()
    {
        for (int q = 0; q < energies.Length; q++)
            fields[H].Add(q, 0, 1, Product(chk.Gauge[q], TimesEnergy(q, chk.Gauge[q])));
    }

    /// <summary>S and SH. Comes before <see cref="AddOverlaps"/>, for which it keeps σW.</summary>
    public void AddSpin(BandMatrixReader spn)
    {
        var check = new SpinCheck(numWann, spn.Path);
        spn.ReadSpin((q, sigma) =>
        {
            var sigmaW = Array.ConvertAll(
                sigma, s => new ComplexMatrix(bands, numWann).SetProduct(s.AsIs, chk.Gauge[q], context.Parallel));
            for (int c = 0; c < 3; c++)
            {
                check.Add(c, sigma[c], sigmaW[c], Product(sigmaW[c], chk.Gauge[q]));
                fields.GetValueOrDefault(S)?.Add(q, c, 1, term);
                fields.GetValueOrDefault(SH)?.Add(q, c, 1, Product(sigmaW[c], TimesEnergy(q, chk.Gauge[q])));
            }
            if (fields.ContainsKey(SR) || fields.ContainsKey(SHR))
                spinGauge[q] = sigmaW;
        });
        if (check.Doubt(chk.Counts.File) is { } doubt)
            context.Warnings.Add(doubt);
    }

    /// <summary>A, B, SR and SHR, and C and RR if they are made from the .mmn.</summary>
    public void AddOverlaps(MmnReader mmn)
    {
        int count = chk.Counts.Neighbours;
        ComplexMatrix[] kets = NewKets(count), gradient = NewKets(3);
        var (points, steps) = (new int[count], new LatticeVector[count]);
        bool readsPairs = !options.UhuFromMmn && (fields.ContainsKey(C) || fields.ContainsKey(RR));
        OverlapCheck? check = null;
        mmn.ReadAll((q, b, neighbour, overlap) =>
        {
            (points[b], steps[b]) = (neighbour.Point, mesh.Step(q, neighbour));
            kets[b].SetProduct(overlap, chk.Gauge[neighbour.Point], context.Parallel);
            if (b < count - 1)
                return;
            if (phases.Length == 0)
                SetStencil(new(mesh, [.. steps], mmn.Counts.File, context.Warnings), mmn.Counts.File);
            int[] indices = stencil.Identify(steps, q, mmn);
            neighbours[q] = new (int, int)[count];
            for (int i = 0; i < count; i++)
                neighbours[q][i] = (points[i], indices[i]);
            (check ??= new(chk, stencil, mmn.Counts.File, context)).Add(q, kets, neighbours[q]);
            if (readsPairs)
                pairCheck.Expect(q, kets, energies[q]);
            SumGradient(kets, indices, gradient);
            AddSpinCurrent(q, gradient);
            for (int i = 0; i < 9 && options.UhuFromMmn; i++)
                fields.GetValueOrDefault(RR)?.Add(q, i, 1, Product(gradient[i / 3], gradient[i % 3]));
            AddPosition(q, IsLihm ? kets : gradient, IsLihm ? indices : null);
        });
        check!.Finish();
    }

    /// <summary>C from a .uHu. Comes after <see cref="AddOverlaps"/>, which finds the neighbours.</summary>
    public void AddUhu(BandMatrixReader uhu) =>
        ReadPairs(uhu, (b, bPrime) => stencil.Weighted[b].Cross(stencil.Weighted[bPrime]) != default, AddPair);

    /// <summary>RR from a .uIu. Comes after <see cref="AddOverlaps"/>.</summary>
    public void AddUiu(BandMatrixReader uiu) => ReadPairs(uiu, (_, _) => true, (q, b, bPrime) =>
    {
        Rephase(term, phases[b].Bra, phases[bPrime].Ket);
        for (int i = 0; i < 9; i++)
            fields[RR].Add(q, i, stencil.Weighted[b][i / 3] * stencil.Weighted[bPrime][i % 3], term);
    });

    /// <summary>SHA from a .sHu, or SA from a .sIu. Comes after <see cref="AddOverlaps"/>.</summary>
    public void AddShu(MatrixKind kind, BandMatrixReader shu) => shu.ReadShu((q, b, c, matrix) =>
    {
        var ket = neighbours[q][b];
        Product(chk.Gauge[q], scaled.SetProduct(matrix.AsIs, chk.Gauge[ket.Point], context.Parallel));
        Rephase(term, null, phases[ket.Index].Ket);
        for (int a = 0; a < 3; a++)
            fields[kind].Add(q, 3 * a + c, new(0, stencil.Weighted[ket.Index][a]), term);
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rephase(ComplexMatrix matrix, Complex[]? rows, Complex[] columns)
    {
        for (int m = 0; m < matrix.Rows; m++)
        {
            var left = rows?[m] ?? 1;
            var row = matrix.Row(m);
            for (int n = 0; n < row.Length; n++)
                row[n] *= left * columns[n];
        }
    }

    /// <summary>
    /// Streams a .uHu or .uIu. For each pair that contributes, it leaves W(q+b)† uHu W(q+b′) in <see cref="term"/> and
    /// calls <paramref name="add"/> with q, b and b′.
    /// </summary>
    private void ReadPairs(BandMatrixReader file, Func<int, int, bool> contributes, Action<int, int, int> add)
    {
        file.ReadUhu((q, b1, b2, matrix) =>
        {
            var (bra, ket) = (neighbours[q][b1], neighbours[q][b2]);
            bool isChecked = pairCheck.Wants(q, b1, b2), isAdded = contributes(bra.Index, ket.Index);
            if (isChecked || isAdded)
                Product(chk.Gauge[bra.Point], scaled.SetProduct(matrix.AsIs, chk.Gauge[ket.Point], context.Parallel));
            if (isChecked)
                pairCheck.Add(q, term);
            if (isAdded)
                add(q, bra.Index, ket.Index);
        });
        pairCheck.Finish(file.Path);
    }

    private void SetStencil(Stencil found, string file)
    {
        if (!found.IsCentral && fields.Keys.Any(NeedsBothSigns))
            throw new InputException(
                $"{file} lists only one of each pair of neighbours b and −b, which is not enough for orbital "
                + "moments or spin currents. Make it again without gamma_only.");
        Complex[] Wave(CartesianVector k) => Array.ConvertAll(
            chk.Centres, tau => Complex.FromPolarCoordinates(1, options.Scheme == Scheme.Postw90 ? 0 : k.Dot(tau)));
        stencil = found;
        phases = Array.ConvertAll(found.Vectors, b => new Phases(Wave(b), Wave(-1 * b), Wave(0.5 * b), Wave(-0.5 * b)));
    }

    /// <summary>Sums Σ_b w b_α Y_b e^(ib·τ) first, so that a matrix takes three products, not one for each b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumGradient(ComplexMatrix[] kets, int[] indices, ComplexMatrix[] gradient)
    {
        foreach (var component in gradient)
            Array.Clear(component.Elements);
        for (int b = 0; b < kets.Length; b++)
        {
            kets[b].Elements.CopyTo(scaled.Elements, 0);
            Rephase(scaled, null, phases[indices[b]].Ket);
            for (int a = 0; a < 3; a++)
                ComplexMatrix.AddScaled(gradient[a].Elements, stencil.Weighted[indices[b]][a], scaled.Elements);
        }
    }

    private void AddSpinCurrent(int q, ComplexMatrix[] gradient)
    {
        for (int i = 0; i < 9; i++)
        {
            fields.GetValueOrDefault(SR)?.Add(
                q, i, Complex.ImaginaryOne, Product(spinGauge[q][i % 3], gradient[i / 3]));
            fields.GetValueOrDefault(SHR)?.Add(
                q, i, Complex.ImaginaryOne, Product(spinGauge[q][i % 3], TimesEnergy(q, gradient[i / 3])));
        }
    }

    /// <summary>
    /// Adds the terms of one q-point to A and B, and to C if it is made from the .mmn.
    /// The kets are the three components of the gradient, or under lihm the Y_b with their indices in the stencil.
    /// </summary>
    private void AddPosition(int q, ComplexMatrix[] kets, int[]? indices)
    {
        bool needsC = options.UhuFromMmn && fields.ContainsKey(C);
        for (int t = 0; t < kets.Length; t++)
        {
            if (fields.ContainsKey(A))
                AddSingle(A, q, Product(chk.Gauge[q], kets[t]), t, indices);
            if (fields.ContainsKey(B))
                AddSingle(B, q, Product(chk.Gauge[q], TimesEnergy(q, kets[t])), t, indices);
            for (int s = 0; needsC && s < kets.Length; s++)
            {
                if (s == t)
                    continue;
                Product(kets[s], TimesEnergy(q, kets[t]));
                if (indices is null)
                    AddVector(C, q, Axes[s].Cross(Axes[t]), term, default);
                else
                    AddPair(q, indices[s], indices[t]);
            }
        }
    }

    private void AddSingle(MatrixKind kind, int q, ComplexMatrix product, int t, int[]? indices)
    {
        if (indices is null)
        {
            AddVector(kind, q, Axes[t], product, default);
            return;
        }
        int b = indices[t];
        Rephase(product, phases[b].HalfKet, phases[b].HalfKet);
        AddVector(kind, q, stencil.Weighted[b], product, stencil.Steps[b]);
    }

    /// <summary>Adds <see cref="term"/> to C, as the term of the neighbours b and b′.</summary>
    private void AddPair(int q, int b, int bPrime)
    {
        if (IsLihm)
        {
            Rephase(term, phases[b].HalfBra, phases[b].HalfBra);
            Rephase(term, phases[bPrime].HalfKet, phases[bPrime].HalfKet);
        }
        else
            Rephase(term, phases[b].Bra, phases[bPrime].Ket);
        var shift = IsLihm ? stencil.Steps[b] + stencil.Steps[bPrime] : default;
        AddVector(C, q, stencil.Weighted[b].Cross(stencil.Weighted[bPrime]), term, shift);
    }

    private void AddVector(
        MatrixKind kind, int q, CartesianVector weight, ComplexMatrix product, LatticeVector halfSteps)
    {
        for (int a = 0; a < 3; a++)
            fields[kind].Add(q, a, new(0, weight[a]), product, halfSteps);
    }

    /// <summary>bra† ket, in a matrix that the next call overwrites.</summary>
    private ComplexMatrix Product(ComplexMatrix bra, ComplexMatrix ket) =>
        term.SetProduct(bra.Adjoint, ket, context.Parallel);

    /// <summary>E ket, in a matrix that the next call overwrites.</summary>
    private ComplexMatrix TimesEnergy(int q, ComplexMatrix ket) => scaled.SetRowsScaled(energies[q], ket);

    private ComplexMatrix[] NewKets(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new ComplexMatrix(bands, numWann))];

    /// <summary>e^(ib·τ) and its conjugate. Under lihm, the row and the column each take half of a phase.</summary>
    private sealed record Phases(Complex[] Ket, Complex[] Bra, Complex[] HalfKet, Complex[] HalfBra);
}
