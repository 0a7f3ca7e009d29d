namespace WannierBerri.Foundation;

/// <summary>
/// Reads input that a run can do without, such as an entry of a .win that is only compared with the model. A fault in
/// such input must not stop the run.
/// </summary>
internal static class OptionalInput
{
    /// <summary>What was read, or null if the input is faulty.</summary>
    public static T? Read<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return default;
        }
    }
}
