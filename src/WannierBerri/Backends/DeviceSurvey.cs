namespace WannierBerri.Backends;

/// <summary>One piece of hardware, or one kind that is missing.</summary>
/// <param name="Backend">The name that chooses it: cpu, cuda, opencl or emulator.</param>
/// <param name="CanRun">Whether it can do the work here.</param>
/// <param name="Detail">What it is, or why it cannot.</param>
internal sealed record DeviceStatus(string Backend, bool CanRun, string Detail);

/// <summary>Looks for the hardware that can do the work.</summary>
internal static class DeviceSurvey
{
    public static IReadOnlyList<DeviceStatus> All() => [new("cpu", true, $"{Environment.ProcessorCount} threads")];
}
