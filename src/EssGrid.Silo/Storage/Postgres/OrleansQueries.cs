namespace EssGrid.Silo.Storage.Postgres;

/// <summary>
/// The SQL that Orleans' ADO.NET providers of membership and reminders read from the database and run.
/// The keys, the parameters and the names of the result columns are theirs.
/// </summary>
internal static class OrleansQueries
{
    private const int Dead = (int)SiloStatus.Dead;

    private const string ThisSilo = "silos.cluster = @DeploymentId AND address = @Address AND port = @Port AND generation = @Generation";
    private const string ThisReminder = "cluster = @ServiceId AND grain = @GrainId AND name = @ReminderName";

    /// <summary>An outer join, since a cluster with no silo still has a version.</summary>
    private const string Members = """
        SELECT membership_version AS version, address, port, generation, name AS siloname, host AS hostname, status,
            gateway_port AS proxyport, started AS starttime, heartbeat AS iamalivetime, suspicions AS suspecttimes
        FROM clusters LEFT JOIN silos ON silos.cluster = clusters.cluster
        """;

    /// <summary>Of the silos that read one version of the membership, only the first to get here may change it.</summary>
    private const string TakeTurn = """
        UPDATE clusters SET membership_version = membership_version + 1 WHERE cluster = @DeploymentId AND membership_version = @Version
        """;

    private const string Reminders = """
        SELECT grain AS grainid, name AS remindername, first_due AS starttime, period_ms AS period, version FROM reminders
        """;

    public static IEnumerable<KeyValuePair<string, string>> All => OfMembership.Concat(OfReminders);

    private static Dictionary<string, string> OfMembership => new()
    {
        ["InsertMembershipVersionKey"] = AnyRow("INSERT INTO clusters (cluster) VALUES (@DeploymentId) ON CONFLICT DO NOTHING"),
        ["MembershipReadAllKey"] = $"{Members} WHERE clusters.cluster = @DeploymentId",
        ["MembershipReadRowKey"] = $"{Members} AND {ThisSilo} WHERE clusters.cluster = @DeploymentId",
        ["GatewaysQueryKey"] = """
            SELECT address, gateway_port AS proxyport, generation FROM silos
            WHERE cluster = @DeploymentId AND status = @Status AND gateway_port > 0
            """,
        ["InsertMembershipKey"] = $"""
            WITH turn AS ({TakeTurn} AND NOT EXISTS (SELECT FROM silos WHERE {ThisSilo}) RETURNING cluster),
            joined AS (
                INSERT INTO silos (cluster, address, port, generation, name, host, status, gateway_port, started, heartbeat)
                SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime
                FROM turn RETURNING 1)
            SELECT EXISTS (SELECT FROM joined)
            """,
        ["UpdateMembershipKey"] = $"""
            WITH turn AS ({TakeTurn} AND EXISTS (SELECT FROM silos WHERE {ThisSilo}) RETURNING 1),
            changed AS (
                UPDATE silos SET status = @Status, suspicions = @SuspectTimes, heartbeat = greatest(heartbeat, @IAmAliveTime)
                WHERE {ThisSilo} AND EXISTS (SELECT FROM turn) RETURNING 1)
            SELECT EXISTS (SELECT FROM changed)
            """,
        ["UpdateIAmAlivetimeKey"] = $"UPDATE silos SET heartbeat = greatest(heartbeat, @IAmAliveTime) WHERE {ThisSilo}",
        ["CleanupDefunctSiloEntryKey"] =
            $"DELETE FROM silos WHERE {ThisSilo} AND status = {Dead} AND suspicions IS NOT DISTINCT FROM @SuspectTimes",
        ["CleanupDefunctSiloEntriesKey"] =
            $"DELETE FROM silos WHERE cluster = @DeploymentId AND status = {Dead} AND heartbeat < @IAmAliveTime",
        ["DeleteMembershipTableEntriesKey"] = "DELETE FROM silos WHERE cluster = @DeploymentId",
    };

    private static Dictionary<string, string> OfReminders => new()
    {
        ["ReadReminderRowKey"] = $"{Reminders} WHERE {ThisReminder}",
        ["ReadReminderRowsKey"] = $"{Reminders} WHERE cluster = @ServiceId AND grain = @GrainId",

        // A range of the ring of hashes, and one that wraps around its end.
        ["ReadRangeRows1Key"] = $"{Reminders} WHERE cluster = @ServiceId AND grain_hash > @BeginHash AND grain_hash <= @EndHash",
        ["ReadRangeRows2Key"] = $"{Reminders} WHERE cluster = @ServiceId AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)",
        ["UpsertReminderRowKey"] = """
            INSERT INTO reminders (cluster, grain, name, grain_hash, first_due, period_ms, version)
            VALUES (@ServiceId, @GrainId, @ReminderName, @GrainHash, @StartTime, @Period, 1)
            ON CONFLICT (cluster, grain, name) DO UPDATE
            SET first_due = excluded.first_due, period_ms = excluded.period_ms, version = reminders.version + 1
            RETURNING version
            """,
        ["DeleteReminderRowKey"] = AnyRow($"DELETE FROM reminders WHERE {ThisReminder} AND version = @Version"),
        ["DeleteReminderRowsKey"] = "DELETE FROM reminders WHERE cluster = @ServiceId",
    };

    /// <summary>Makes a change, and answers whether it touched a row.</summary>
    private static string AnyRow(string change) => $"WITH touched AS ({change} RETURNING 1) SELECT EXISTS (SELECT FROM touched)";
}
