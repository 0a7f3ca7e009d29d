namespace WannierBerri.Backends.Gpu.Launch;

/// <summary>
/// The arguments of a GPU kernel. The kernel is the type's one public static method, which takes them.
/// </summary>
internal interface IKernel;
