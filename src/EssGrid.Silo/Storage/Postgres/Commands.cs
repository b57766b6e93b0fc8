using Npgsql;

namespace EssGrid.Silo.Storage.Postgres;

/// <summary>
/// Runs SQL with named parameters. No cancellation token is passed on to Npgsql, which would block whoever cancels
/// for as long as the server is silent.
/// </summary>
internal static class Commands
{
    /// <summary>Opens a transaction that the server ends if this process freezes or is cut off.</summary>
    public const string Begin = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL idle_in_transaction_session_timeout = '30s';";

    public static NpgsqlCommand Command(this NpgsqlConnection connection, string sql, params (string Name, object Value)[] parameters)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var (name, value) in parameters)
        {
            command.Parameters.AddWithValue(name, value);
        }

        return command;
    }

    /// <returns>The number of rows changed.</returns>
    public static async Task<int> ExecuteAsync(this NpgsqlConnection connection, string sql, params (string, object)[] parameters)
    {
        await using var command = connection.Command(sql, parameters);
        return await command.ExecuteNonQueryAsync();
    }

    public static async Task<T> ScalarAsync<T>(this NpgsqlConnection connection, string sql, params (string, object)[] parameters)
    {
        await using var command = connection.Command(sql, parameters);
        return (T)(await command.ExecuteScalarAsync())!;
    }
}
