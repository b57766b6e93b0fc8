namespace EssGrid.Cli;

/// <summary>A command line that cannot be carried out as it stands. The message says what would be right.</summary>
internal sealed class UsageException(string message) : Exception(message);
