namespace EssGrid.Silo;

internal static class Reasons
{
    /// <summary>One line on what went wrong. The Azure clients' messages go on to list every try and every header.</summary>
    public static string Of(Exception exception) =>
        (exception is AggregateException { InnerException: { } inner } ? inner : exception).Message.Split('\n')[0].Trim();
}
