using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using WannierBerri.Formats;
using WannierBerri.Models;

namespace WannierBerri.Tests.Inputs;

public class ConverterTests : InputTest
{
    private static readonly SampleSeed Seed = new();

    [Fact]
    public void AUhuFromTheMmnGivesTheMatrixOfUhuFromMmn()
    {
        Converters.MmnToUhu(Seed.Write(Folder["s"]), Folder["s.uHu"], null, Token);
        AssertSame(LoadAll(Folder["s"], new() { UhuFromMmn = true }), LoadAll(Folder["s"]), 1e-11, MatrixKind.C);
    }

    [Fact]
    public void OnlyTheLowestBandsAreSummedAndNoChkIsNeeded()
    {
        File.Delete(Seed.Write(Folder["s"]) + ".chk");
        Converters.MmnToUhu(Folder.Path, Folder["two.uHu"], bandsSummed: 2, Token);
        using var reader = BandMatrixReader.OpenUhu(
            Folder["two.uHu"], new("", Seed.Bands, Seed.Count, Seed.Steps.Length), new());
        reader.ReadUhu((q, b1, b2, matrix) =>
        {
            int[] order = [.. Seed.FileOrder(q)];
            var energies = CreateMatrix.DenseDiagonal<Complex>(
                Seed.Bands, Seed.Bands, l => l < 2 ? Seed.Energies(q)[l] : 0);
            var expected = Seed.Overlap(q, order[b1]).ConjugateTranspose() * energies * Seed.Overlap(q, order[b2]);
            Assert.InRange(expected.MapIndexed((m, n, z) => z - matrix[m, n]).FrobeniusNorm(), 0, 1e-10);
        });
        AssertRefused(() => Converters.MmnToUhu(Folder["s"], Folder["x"], 6, Token), "from 1 to the 5");
    }

    [Fact]
    public void AFailedConversionDestroysNothing()
    {
        Edit(Seed.Write(Folder["s"]) + ".mmn", text => text[..(text.Length / 2)]);
        byte[] before = File.ReadAllBytes(Folder["s.uHu"]);
        AssertRefused(() => Converters.MmnToUhu(Folder["s"], Folder["s.uHu"], null, Token), "s.mmn");
        AssertRefused(() => Converters.MmnToUhu(Folder["s"], Folder["s.eig"], null, Token), "is an input");
        Assert.Equal(before, File.ReadAllBytes(Folder["s.uHu"]));
        Assert.Equal(8, Directory.GetFiles(Folder.Path).Length);
    }

    [Theory]
    [InlineData(false, 1e-6)]
    [InlineData(true, 1e-14)]
    public void SpinMatricesAreThoseOfTheNormalisedSpinors(bool isDouble, double tolerance)
    {
        Converters.WavecarToSpn(
            SampleWavecar.Write(Folder["WAVECAR"], isDouble), Folder["s.spn"], firstBand: 1, bandCount: 3, Token);
        Complex i = Complex.ImaginaryOne;
        Complex[][,] pauli =
            [new Complex[,] { { 0, 1 }, { 1, 0 } }, new[,] { { 0, -i }, { i, 0 } },
                new Complex[,] { { 1, 0 }, { 0, -1 } }];
        using var reader = BandMatrixReader.OpenSpn(Folder["s.spn"], new("", 3, 2, 0), new());
        reader.ReadSpin((k, sigma) =>
        {
            var spinors = CreateMatrix.Dense(2, 3, (spin, band) => spin == 0
                ? Math.Cos(SampleWavecar.Polar(k, band + 1) / 2)
                : Complex.FromPolarCoordinates(
                    Math.Sin(SampleWavecar.Polar(k, band + 1) / 2), SampleWavecar.Azimuth(band + 1)));
            for (int c = 0; c < 3; c++)
            {
                var expected = spinors.ConjugateTranspose() * CreateMatrix.DenseOfArray(pauli[c]) * spinors;
                Assert.InRange(expected.MapIndexed((m, n, z) => z - sigma[c][m, n]).FrobeniusNorm(), 0, tolerance);
            }
        });
    }

    [Fact]
    public void AWavecarWithoutSpinorsOrWithoutTheBandsIsRefused()
    {
        void Convert(string wavecar, int first = 0) =>
            Converters.WavecarToSpn(wavecar, Folder["s.spn"], first, 2, Token);
        AssertRefused(
            () => Convert(SampleWavecar.Write(Folder["W"], spinors: false)), "no spinors", "6 coefficients",
            "7 plane waves");
        AssertRefused(() => Convert(SampleWavecar.Write(Folder["W"], spins: 2)), "collinear");
        AssertRefused(() => Convert(SampleWavecar.Write(Folder["W"]), first: 4), "bands 0-4");
        AssertRefused(() => Convert(Repository.Iron), "not a WAVECAR");
        Assert.False(File.Exists(Folder["s.spn"]));
    }

    [Fact]
    public void LongRecordsAreCutAsGfortranCutsThem()
    {
        var stream = new MemoryStream();
        new UnformattedWriter(stream, longestPiece: 8).Record(1, 2, 3, 4, 5);
        Assert.Equal(
            [-8, 1, 2, 8, -8, 3, 4, -8, 4, 5, -4],
            stream.ToArray().Chunk(4).Select(bytes => BitConverter.ToInt32(bytes)));
    }
}
