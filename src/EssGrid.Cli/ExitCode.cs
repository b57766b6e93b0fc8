namespace EssGrid.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Stopped at a limit, with the best plan so far written.</summary>
    public const int Stopped = 3;
}
