using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using WannierBerri.Formats;
using static System.FormattableString;

namespace WannierBerri.Models;

/// <summary>
/// The .wbm file, little-endian: the signature, the version, the length of the description, the description, a
/// checksum, the matrices block by block, and a second checksum. Each checksum is the XXH3 hash of all bytes before it,
/// without the first checksum.
/// </summary>
/// <remarks>
/// Version 2 adds to the description the warnings, the atoms, the group, and which kinds share another's matrix. It
/// also allows kinds beyond the first eight. A model that needs none of this is written as version 1, which release
/// 1.0.0 reads. Nothing seeks and nothing is read past the end, so any stream will do, of any length.
/// </remarks>
internal static class ModelFile
{
    private const int Version = 2, KindsOfVersion1 = 8, LongestDescription = 1 << 25, MostRemarks = 1000;

    public static ReadOnlySpan<byte> Signature => "\0WBM\r\n\u001A\n"u8;

    /// <summary>Writes the matrices that are prepared.</summary>
    public static void Write(ModelData model, Stream stream, CancellationToken cancellation = default)
    {
        var hash = new XxHash3();
        void Put(ReadOnlySpan<byte> bytes)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.Append(bytes);
            stream.Write(bytes);
        }
        bool isPlain = model is { Warnings: [], Atoms: [], Group: null }
            && model.Matrices.Keys.All(kind => kind.Id < KindsOfVersion1);
        int version = isPlain ? 1 : Version;
        byte[] description = Describe(model, version);
        Put(Signature);
        Put(MemoryMarshal.AsBytes<int>([version, description.Length]));
        Put(description);
        stream.Write(hash.GetCurrentHash());
        foreach (var kind in model.Matrices.Keys.Except(Sharing(model)).Order())
            foreach (var block in model.Matrices[kind].Blocks)
                Put(MemoryMarshal.AsBytes(block.AsSpan()));
        stream.Write(hash.GetCurrentHash());
    }

    public static ModelData Read(string path, ReadContext context)
    {
        using var file = InputFile.Open(path, context);
        var model = Read(file, path, context);
        return file.ReadByte() < 0 ? model : throw Damaged(path, "it goes on after its end");
    }

    public static ModelData Read(Stream stream, string name, ReadContext context)
    {
        var reader = new CheckedReader(stream, name, context);
        if (!reader.Bytes(Signature.Length).AsSpan().SequenceEqual(Signature))
            throw new InputException($"{name}: it is not a saved model. Make one with 'wberri convert'.");
        int version = BitConverter.ToInt32(reader.Bytes(4)), length = BitConverter.ToInt32(reader.Bytes(4));
        if (version > Version)
            throw new InputException(
                Invariant($"{name}: its format has version {version}, and this program reads up to version {Version}. ")
                + "Use a newer WannierBerri.Gpu, or convert the model again.");
        if (version < 1 || length is < 0 or > LongestDescription)
            throw Damaged(name, "its header makes no sense");
        byte[] description = reader.Bytes(length);
        reader.Verify();
        var (model, kinds, sharing) = Parse(description, version, name);
        var (numWann, vectors) = (model.Centres.Count, model.RVectors);
        double bytes = 16.0 * numWann * numWann * vectors.Count * kinds.Sum(kind => kind.Components);
        (stream as InputFile)?.RequireLength(bytes, Invariant($"{numWann} functions and {vectors.Count} R vectors"));
        context.Memory.Reserve(bytes, name);
        var matrices = kinds.ToDictionary(kind => kind, kind => reader.Matrix(vectors.Count, kind.Components, numWann));
        reader.Verify();
        foreach (var kind in sharing)
            matrices[kind] = matrices[kind.StandIn!];
        return model with { Matrices = matrices };
    }

    /// <summary>The kinds whose matrix is that of their stand-in, and is stored only once.</summary>
    private static IEnumerable<MatrixKind> Sharing(ModelData model) => model.Matrices.Keys.Where(kind =>
        kind.StandIn is { } other && model.Matrices.GetValueOrDefault(other) == model.Matrices[kind]);

    private static byte[] Describe(ModelData model, int version)
    {
        using var memory = new MemoryStream();
        using var writer = new BinaryWriter(memory);
        writer.Write(MemoryMarshal.AsBytes<int>(
        [
            model.Centres.Count, model.RVectors.Count, model.Matrices.Keys.Sum(kind => 1 << kind.Id),
            model.IsTightBinding ? 1 : 0,
            model.SpinDegeneracy, model.SheetAxis ?? -1, (int?)model.Scheme ?? -1, model.Notes.Count,
        ]));
        writer.Write(MemoryMarshal.AsBytes<CartesianVector>(
            [.. model.Lattice.Vectors, .. model.Centres, .. model.PhaseCentres]));
        writer.Write(MemoryMarshal.AsBytes<LatticeVector>([.. model.RVectors]));
        foreach (string note in model.Notes)
            writer.Write(note);
        if (version == 1)
            return memory.ToArray();
        string[] warnings = [.. model.Warnings.Take(MostRemarks)];
        writer.Write(MemoryMarshal.AsBytes<int>(
            [Sharing(model).Sum(kind => 1 << kind.Id), warnings.Length, model.Atoms.Count]));
        writer.Write(MemoryMarshal.AsBytes<ReducedVector>([.. model.Atoms.Select(atom => atom.Position)]));
        foreach (string text in model.Atoms.Select(atom => atom.Label).Concat(warnings).Append(model.Group ?? ""))
            writer.Write(text);
        return memory.ToArray();
    }

    private static (ModelData Model, MatrixKind[] Stored, MatrixKind[] Sharing) Parse(
        byte[] description, int version, string name)
    {
        using var reader = new BinaryReader(new MemoryStream(description));
        int Integer(int least, int most) =>
            reader.ReadInt32() is var value && value >= least && value <= most ? value : throw new FormatException();
        T[] Array<T>(int count) where T : unmanaged
        {
            var values = new T[count];
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }
        try
        {
            int numWann = Integer(1, Limits.Functions), count = Integer(1, 2 * Limits.RVectors + 1);
            int mask = Integer(1, (1 << MatrixKind.All.Count) - 1), tightBinding = Integer(0, 1);
            int degeneracy = Integer(1, 2), sheet = Integer(-1, 2), scheme = Integer(-1, 2);
            int notes = Integer(0, MostRemarks);
            var (points, vectors) = (Array<CartesianVector>(3 + 2 * numWann), Array<LatticeVector>(count));
            var known = vectors.ToHashSet();
            if (mask % 2 == 0 || !Limits.Admits(MemoryMarshal.Cast<CartesianVector, double>(points))
                || known.Count != count
                || !vectors.All(r => r.MaxComponent <= 2 * Limits.RComponent && known.Contains(r.Opposite)))
                throw new FormatException();
            var lattice = Lattice.From(name, points[0], points[1], points[2]);
            var model = new ModelData(
                lattice, points[(3 + numWann)..], vectors, new Dictionary<MatrixKind, RealSpaceMatrix>())
            {
                Origin = "a saved model",
                Centres = points[3..(3 + numWann)],
                IsTightBinding = tightBinding == 1,
                SpinDegeneracy = degeneracy,
                SheetAxis = sheet < 0 ? null : sheet,
                Scheme = scheme < 0 ? null : (Scheme)scheme,
                Notes = [.. Enumerable.Range(0, notes).Select(_ => reader.ReadString())],
                Source = new NoFurtherMatrices(
                    $"{name} was saved without it. Convert the seed again with that file (or --uhu-from-mmn "
                    + "for a .uHu)."),
            };
            static MatrixKind[] Kinds(int mask) => [.. MatrixKind.All.Where(kind => (mask >> kind.Id & 1) == 1)];
            if (version == 1)
                return (model, Kinds(mask), []);
            int shared = Integer(0, mask), warnings = Integer(0, MostRemarks);
            var positions = Array<ReducedVector>(Integer(0, Limits.Functions));
            MatrixKind[] stored = Kinds(mask & ~shared), sharing = Kinds(shared);
            if (!Limits.Admits(MemoryMarshal.Cast<ReducedVector, double>(positions))
                || !sharing.All(kind => stored.Contains(kind.StandIn)))
                throw new FormatException();
            return (model with
            {
                Atoms = [.. positions.Select(position => new Atom(reader.ReadString(), position))],
                Warnings = [.. Enumerable.Range(0, warnings).Select(_ => reader.ReadString())],
                Group = reader.ReadString() is [_, ..] group ? group : null,
            }, stored, sharing);
        }
        catch (Exception error) when (error is FormatException or IOException)
        {
            throw Damaged(name, "its description makes no sense");
        }
    }

    private static InputException Damaged(string name, string cause) =>
        new($"{name}: the file is damaged: {cause}. Copy it again, or make it again with 'wberri convert'.");

    private sealed class CheckedReader(Stream stream, string name, ReadContext context)
    {
        private readonly XxHash3 hash = new();

        public byte[] Bytes(int count)
        {
            var bytes = new byte[count];
            Fill(bytes);
            hash.Append(bytes);
            return bytes;
        }

        public RealSpaceMatrix Matrix(int vectors, int components, int numWann)
        {
            var matrix = new RealSpaceMatrix(vectors, components, numWann);
            foreach (var block in matrix.Blocks)
            {
                Fill(MemoryMarshal.AsBytes(block.AsSpan()));
                hash.Append(MemoryMarshal.AsBytes(block.AsSpan()));
                if (!Limits.Admits(MemoryMarshal.Cast<Complex, double>(block)))
                    throw Damaged(name, "it holds NaN or an absurd number");
            }
            return matrix;
        }

        public void Verify()
        {
            Span<byte> stored = stackalloc byte[8];
            Fill(stored);
            if (!stored.SequenceEqual(hash.GetCurrentHash()))
                throw Damaged(name, "its checksum is wrong");
        }

        private void Fill(Span<byte> bytes)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw Damaged(name, "it is cut off");
        }
    }
}
