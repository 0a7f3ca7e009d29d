using System.IO.Hashing;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace WannierBerri.Backends.Gpu.Drivers;

/// <summary>
/// Patches the OpenCL source that ILGPU 1.5.3 writes, so that it runs on any device with OpenCL 1.2.
/// </summary>
internal static partial class OpenClLoader
{
    private const string NoWarning = "#pragma clang diagnostic ignored \"-Wconstant-conversion\"\n";

    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>
    /// ILGPU refuses a device without a generic address space, such as PoCL 3. These kernels need none.
    /// </summary>
    public static CLAccelerator Open(Context context, CLDevice device)
    {
        typeof(CLCapabilityContext)
            .GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!.SetValue(device.Capabilities, true);

        // It also refuses a double in a structure, which WithoutDoubles removes.
        typeof(CLCapabilityContext)
            .GetProperty(nameof(CLCapabilityContext.Float64))!.SetValue(device.Capabilities, true);
        return device.CreateCLAccelerator(context);
    }

    public static Kernel Load(CLAccelerator accelerator, CompiledKernel code, bool isSingle)
    {
        var original = (CLCompiledKernel)code;
        var entry = (SeparateViewEntryPoint)typeof(CLCompiledKernel)
            .GetProperty("EntryPoint", Declared)!.GetValue(original)!;
        string source = PatchSource(PatchDynamicMemory(Renumber(original.Source)));
        source = isSingle ? WithoutDoubles(source) : source;
        Save(original.Name, source);
        try
        {
            return accelerator.LoadKernel(
                new CLCompiledKernel(accelerator.Context, entry, original.Info, source, original.CVersion));
        }
        catch (CLException error) when (error.Error == CLError.CL_BUILD_PROGRAM_FAILURE)
        {
            CLKernel.LoadKernel(accelerator, original.Name, source, original.CVersion, out _, out _, out string? log);
            string? reason =
                log?.Split('\n').FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
            throw new DeviceException(
                $"The driver of {accelerator.Name} cannot compile {original.Name}: {reason?.Trim()}.", error);
        }
    }

    /// <summary>
    /// Writes a kernel's source into the folder WBERRI_SAVE_OPENCL, if that is set, for the compilers of other makers.
    /// </summary>
    private static void Save(string name, string source)
    {
        if (Environment.GetEnvironmentVariable("WBERRI_SAVE_OPENCL") is not { Length: > 0 } folder)
            return;
        uint hash = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(source));
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}-{hash:x8}.cl"), source);
    }

    /// <summary>
    /// Every pointer that ILGPU leaves generic comes from a kernel's argument, and so is global. Its barrier fences
    /// only global memory, under a name that OpenCL 1.2 lacks. It writes −1 as 4294967295, about which drivers would
    /// warn the user.
    /// </summary>
    private static string PatchSource(string source) => NoWarning + Barrier().Replace(
        source.Replace("__generic", "__global", StringComparison.Ordinal),
        "barrier(CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE)");

    /// <summary>
    /// ILGPU declares its pointers to dynamic shared memory outside the kernel, where no such variable may be. It also
    /// gives the memory the alignment of a byte, and casts the size of an element to a type without a name.
    /// </summary>
    private static string PatchDynamicMemory(string source)
    {
        string declarations = string.Concat(SharedVariable().Matches(source).Select(match => match.Value));
        source = SharedVariable().Replace(source, "");
        int body = source.IndexOf('{', source.IndexOf("kernel void", StringComparison.Ordinal)) + 1;
        return source.Insert(body, declarations)
            .Replace(
                "local char* dynamic_shared_memory", "local double2* dynamic_shared_memory", StringComparison.Ordinal)
            .Replace(" ()", " ", StringComparison.Ordinal);
    }

    /// <summary>
    /// ILGPU's numbers for types and labels depend on what it compiled before, which defeats a driver's cache.
    /// </summary>
    private static string Renumber(string source)
    {
        Dictionary<string, int> numbers = [];
        return NumberedName().Replace(source, name =>
        {
            numbers.TryAdd(name.Value, numbers.Count);
            return $"{name.Groups[1]}{numbers[name.Value]}";
        });
    }

    /// <summary>
    /// The kernels of single precision only move the doubles of their arguments, and read their bits. Integers of the
    /// same size serve as well, also on a device that does not know the type.
    /// </summary>
    private static string WithoutDoubles(string source) => DoubleType().Replace(source, "long")
        .Replace("#pragma OPENCL EXTENSION cl_khr_fp64 : enable", "", StringComparison.Ordinal);

    [GeneratedRegex(@"^\w.* shared_var_(len_)?\d+;\r?\n", RegexOptions.Multiline)]
    private static partial Regex SharedVariable();

    [GeneratedRegex(@"\b(type_|L_|shared_var_|shared_var_len_)\d+")]
    private static partial Regex NumberedName();

    [GeneratedRegex(@"\bdouble(?=2?\b)")]
    private static partial Regex DoubleType();

    [GeneratedRegex(@"work_group_barrier\s*\([^)]*\)")]
    private static partial Regex Barrier();
}
