using WannierBerri.Formats;
using WannierBerri.Foundation;

namespace WannierBerri.Models;

/// <summary>Reads a model in any form, and applies the options that hold for all of them.</summary>
internal static class ModelLoader
{
    private const string BothSpins = "if it holds both spins, use --spin-degeneracy 2.";

    public static ModelData Load(string path, LoadOptions options, CancellationToken cancellation)
    {
        var context = options.NewContext(cancellation);
        if (OtherPrograms.Find(path, context) is var (program, found))
            return Load(program, found, options, context);
        var (form, file, files) = ModelLocation.Find(path, context);
        RefuseUnused(options, file, form == ModelForm.Hr, form is ModelForm.Hr or ModelForm.Tb);
        string? winPath = files.Find(".win");
        // Here the .win only gives hints. Code that needs its contents reads it again, and reports any fault.
        bool usesWin = form is not (ModelForm.SavedFolder or ModelForm.SavedModel);
        var win = usesWin && winPath is not null ? OptionalInput.Read(() => WinFile.Read(winPath, context)) : null;
        var data = form switch
        {
            ModelForm.Seed => new SeedSource(files, options, context).Model,
            ModelForm.Tb => new HoppingLoader(file, files, win, options, context).LoadTb(),
            ModelForm.Hr => new HoppingLoader(file, files, win, options, context).LoadHr(),
            ModelForm.SavedFolder => new SavedFolderSource(file, context).Model,
            _ => ModelFile.Read(file, context),
        };
        data = data with { WinPath = winPath, Hints = SpinHints(win, winPath, options) };
        if (options.SpinOrder is not null && win is not null && !DeclaredSpin.IsSuperseded(data))
            context.Warnings.AddRange(SpinOrderCheck.Doubts(win));
        return Finish(data, form, file, options, context);
    }

    public static ModelData Load(Stream stream, LoadOptions options, CancellationToken cancellation)
    {
        const string Name = "The saved model";
        var context = options.NewContext(cancellation);
        return Finish(ModelFile.Read(stream, Name, context), ModelForm.SavedModel, Name, options, context);
    }

    /// <summary>
    /// Whether a hint asks if a band holds both spins, which no longer applies once two spins are joined.
    /// </summary>
    public static bool IsSpinHint(string hint) => hint.EndsWith(BothSpins, StringComparison.Ordinal);

    private static ModelData Load(OtherProgram program, string file, LoadOptions options, ReadContext context)
    {
        RefuseUnused(options, file, takesLattice: false, takesCentres: program == OtherProgram.OpenMx);
        var channels = HoppingLoader.Load(program, file, options, context);
        if (channels.Length == 2 && options.SpinOrder is not null)
            throw new InputException($"{file} holds each spin as a model of its own, so it takes no --spin-order.");
        var models = Array.ConvertAll(
            channels, data => new WannierModel(Finish(data, ModelForm.Tb, file, options, context)));
        return models is [var up, var down] ? CollinearMagnet.Join(up, down, context.Cancellation).Data
            : models[0].Data;
    }

    private static void RefuseUnused(LoadOptions options, string file, bool takesLattice, bool takesCentres)
    {
        if (options.GivesLattice && !takesLattice)
            throw new InputException($"{file} has its own lattice. --lattice is for an _hr.dat.");
        if (options.GivesCentres && !takesCentres)
            throw new InputException(
                $"{file} has its own centres. --centres is for an _hr.dat, a _tb.dat or an .HWR.");
    }

    private static ModelData Finish(
        ModelData data, ModelForm form, string file, LoadOptions options, ReadContext context)
    {
        data = data with { SpinDegeneracy = options.SpinDegeneracy ?? data.SpinDegeneracy };
        if (options.SpinOrder is { } order)
            data = DeclaredSpin.Apply(data, order, file, context);
        if (data.SpinDegeneracy == 2 && data.Matrices.ContainsKey(MatrixKind.S))
            context.Warnings.Add($"{file} has a spin matrix, so a spin degeneracy of 2 counts every electron twice.");
        List<string> hints = [.. data.Hints];
        int? sheet = options.SheetAxis ?? data.SheetAxis ?? SheetRecognition.Axis(data);
        if (sheet is null && SheetRecognition.AxisAcrossVacuum(data) is { } across)
            hints.Add(
                $"{file} looks like a sheet: only tiny hoppings cross the vacuum. "
                + $"If it is one, use --sheet {across + 1}.");
        if (data.Scheme is { } saved && saved != options.Scheme)
            hints.Add(
                $"{file} was saved under the scheme {saved.ToString().ToLowerInvariant()}, which --scheme "
                + "cannot change.");
        if (data.Scheme is null && options.Scheme != default)
            hints.Add($"--scheme has no effect: the matrices of {file} are made already. Only a seed has a choice.");
        if (form is ModelForm.SavedFolder or ModelForm.SavedModel && !options.Mdrs)
            hints.Add($"--no-mdrs has no effect: {file} keeps the replicas that it was saved with.");
        if (options.SheetAxis is { } axis && !SheetRecognition.IsDecoupled(data, axis, SheetRecognition.Tiny))
            hints.Add(
                $"{file} has hoppings from one sheet to the next, so results depend on the k-point taken across "
                + "the sheet.");
        return data with
        {
            Hints = hints,
            Warnings = [.. data.Warnings.Union(context.Warnings)],
            Files = [.. context.OpenedFiles.Distinct()],
            Options = options,
            SheetAxis = sheet,
        };
    }

    private static string[] SpinHints(WinFile? win, string? path, LoadOptions options) =>
        (win?.IsSet("spinors"), options.SpinDegeneracy) switch
        {
            (false, null) when options.SpinOrder is null =>
                [$"{path} does not set spinors. Each band counts as one electron; {BothSpins}"],
            (true, 2) => [$"{path} sets spinors, so --spin-degeneracy 2 counts every electron twice."],
            _ => [],
        };
}
