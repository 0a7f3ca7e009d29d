namespace WannierBerri.Cli.Output;

/// <summary>Prints a value with its rough error, and with only the digits that this supports.</summary>
internal static class RoughNumber
{
    /// <summary>An error below this fraction of the value lies beyond the six digits that are printed.</summary>
    private const double Negligible = 1e-6;

    /// <summary>Both end at the first digit of the error, or at its second if the first is 1.</summary>
    public static string Format(double value, double error)
    {
        if (!double.IsFinite(error) || error <= Negligible * Math.Abs(value))
            return TextFormat.Number(value);
        int exponent = TextFormat.Exponent(Math.Max(Math.Abs(value), error));
        if (exponent is < -3 or > 5)
            return $"({Format(value / Math.Pow(10, exponent), error / Math.Pow(10, exponent))})e{exponent:+0;-0}";
        int place = (int)Math.Floor(Math.Log10(error / 1.95));
        string Rounded(double number) =>
            (Math.Round(number / Math.Pow(10, place)) * Math.Pow(10, place) + 0.0).ToString(
                $"F{Math.Max(0, -place)}", null);
        return $"{Rounded(value)} ± {Rounded(error)}";
    }
}
