using System.Globalization;

namespace WannierBerri.Cli.Postw90;

/// <summary>
/// Numbers as Fortran's formats write them. A number that Fortran would turn into stars takes the room that it needs,
/// and one that would lose the E of its exponent is written as zero, so that every table can be read.
/// </summary>
internal static class Fortran
{
    /// <summary>The format Ew.d, as in 0.12345678E+01.</summary>
    public static string E(double value, int width = 16, int digits = 8, int exponentDigits = 2)
    {
        var (mantissa, exponent) = Split(value, digits);
        if (exponent <= -Math.Pow(10, exponentDigits))
            return E(0, width, digits, exponentDigits);
        string power = Math.Abs(exponent).ToString(CultureInfo.InvariantCulture).PadLeft(exponentDigits, '0');
        return $"{(value < 0 ? "-" : "")}0.{mantissa}E{(exponent < 0 ? '-' : '+')}{power}".PadLeft(width);
    }

    /// <summary>The format Fw.d.</summary>
    public static string F(double value, int width, int digits) =>
        value.ToString($"F{digits}", CultureInfo.InvariantCulture).PadLeft(width);

    /// <summary>The format G18.10.</summary>
    public static string G(double value) => (value == 0 ? 1 : Split(value, 10).Exponent) switch
    {
        >= 0 and < 10 and var exponent => F(value, 14, 10 - exponent) + "    ",
        10 => F(value, 13, 0) + ".    ",
        _ => E(value, 18, 10),
    };

    /// <summary>A row in the format E16.8.</summary>
    public static string RowE(params IEnumerable<double> values) => string.Concat(values.Select(value => E(value)));

    /// <summary>A row in the format G18.10.</summary>
    public static string RowG(params IEnumerable<double> values) => string.Concat(values.Select(G));

    /// <summary>A row in the format Fw.d, with a blank between the numbers.</summary>
    public static string RowF(int width, int digits, params IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => F(value, width, digits)));

    /// <summary>The rounded digits and the exponent of a value that is written as 0.digits × 10^exponent.</summary>
    private static (string Digits, int Exponent) Split(double value, int digits)
    {
        if (!double.IsFinite(value))
            throw new InputException("A result is not a finite number. Check the widths and ranges in the .win.");
        string text = Math.Abs(value).ToString($"E{digits - 1}", CultureInfo.InvariantCulture);
        return (
            string.Concat(text.AsSpan(0, 1), text.AsSpan(2, digits - 1)),
            value == 0 ? 0 : int.Parse(text.AsSpan(digits + 2), CultureInfo.InvariantCulture) + 1);
    }
}
