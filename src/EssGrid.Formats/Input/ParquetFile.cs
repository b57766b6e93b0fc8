using System.Text.Json.Nodes;
using NodaTime;
using Parquet;
using Parquet.Schema;

namespace EssGrid.Formats.Input;

/// <summary>Reads the flat columns of a Parquet file. Its rows are numbered as the lines of a CSV file, with the names on line 1.</summary>
internal static class ParquetFile
{
    public static bool Matches(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("PAR1"u8) && (bytes.EndsWith("PAR1"u8) || bytes.Contains((byte)0));

    public static CellGrid Read(string path, byte[] bytes)
    {
        try
        {
            // The stream is in memory, so nothing waits.
            return ReadAsync(path, bytes).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not BadInputException)
        {
            // The library and its five decompressors have no common exception for damaged data.
            throw new BadInputException(
                new(path),
                "This is not a readable Parquet file: it is damaged, is encrypted, or has a rare encoding. "
                + "Write it again with the default settings, or save it as CSV.");
        }
    }

    private static async Task<CellGrid> ReadAsync(string path, byte[] bytes)
    {
        await using var reader = await ParquetReader.CreateAsync(ParquetGuard.Open(bytes));
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !IsRowNumber(field)).ToArray();
        RefuseIfTooLarge(path, reader, fields.Length);
        var zones = Array.ConvertAll(fields, field => ZoneOf(field, reader));
        var cells = new CellGridBuilder(path);
        var line = 1;
        cells.AddRow([.. fields.Select(field => field.Name)], line);
        foreach (var group in reader.RowGroups)
        {
            var columns = new Func<int, object?>[fields.Length];
            foreach (var (column, field) in fields.Index())
            {
                columns[column] = await ReadColumnAsync(group, field, zones[column]);
            }

            for (var row = 0; row < group.RowCount; row++)
            {
                cells.AddRow(Array.ConvertAll(columns, column => column(row)), ++line);
            }
        }

        return cells.Build();
    }

    /// <summary>What pandas adds when a frame's rows have been filtered.</summary>
    private static bool IsRowNumber(DataField field) => field.Name == "__index_level_0__" && field.ClrType == typeof(long);

    private static void RefuseIfTooLarge(string path, ParquetReader reader, int columns)
    {
        var groups = reader.Metadata!.RowGroups;
        var rows = groups.Sum(group => Math.Abs(group.NumRows));
        if (InputLimits.WhyTooLarge(rows, rows * columns) is { } reason)
        {
            throw new BadInputException(new(path), reason);
        }

        if (groups.SelectMany(group => group.Columns).Sum(chunk => chunk.MetaData!.TotalUncompressedSize) > InputLimits.MaxBytes)
        {
            throw CellGridBuilder.TooLarge(path);
        }
    }

    /// <summary>Null unless the column holds instants. Parquet stores those in UTC, and pandas notes the zone that they had.</summary>
    private static DateTimeZone? ZoneOf(DataField field, ParquetReader reader)
    {
        if (field.SchemaElement?.LogicalType?.TIMESTAMP is not { IsAdjustedToUTC: true })
        {
            return null;
        }

        var columns = reader.CustomMetadata.TryGetValue("pandas", out var json) ? JsonNode.Parse(json)?["columns"]?.AsArray() : null;
        var name = (string?)columns?.FirstOrDefault(column => (string?)column?["field_name"] == field.Name)?["metadata"]?["timezone"];
        return DateTimeZoneProviders.Tzdb.GetZoneOrNull(name is ['+' or '-', ..] ? $"UTC{name}" : name ?? "UTC") ?? DateTimeZone.Utc;
    }

    /// <summary>The value in each row. A column of a type that no table needs is empty.</summary>
    private static async Task<Func<int, object?>> ReadColumnAsync(ParquetRowGroupReader group, DataField field, DateTimeZone? zone)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var texts = new string?[group.RowCount];
            await group.ReadAsync(field, texts.AsMemory());
            return row => texts[row];
        }

        return await (Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Values<double>(),
            TypeCode.Single => Values<float>(),
            TypeCode.Decimal => Values<decimal>(),
            TypeCode.Int64 => Values<long>(field is TimeDataField time ? count => TimeOfDay(count, time) : null),
            TypeCode.Int32 => Values<int>(field is TimeDataField time ? count => TimeOfDay(count, time) : null),
            TypeCode.Int16 => Values<short>(),
            TypeCode.SByte => Values<sbyte>(),
            TypeCode.UInt64 => Values<ulong>(),
            TypeCode.UInt32 => Values<uint>(),
            TypeCode.UInt16 => Values<ushort>(),
            TypeCode.Byte => Values<byte>(),
            TypeCode.Boolean => Values<bool>(),
            TypeCode.DateTime => Values<DateTime>(zone is null ? null : utc => InZone(utc, zone)),
            _ => Task.FromResult<Func<int, object?>>(_ => null),
        });

        async Task<Func<int, object?>> Values<T>(Func<T, object>? convert = null)
            where T : struct
        {
            convert ??= value => value;
            if (field.IsNullable)
            {
                var optional = new T?[group.RowCount];
                await group.ReadAsync(field, optional.AsMemory());
                return row => optional[row] is { } value ? convert(value) : null;
            }

            var values = new T[group.RowCount];
            await group.ReadAsync(field, values.AsMemory());
            return row => convert(values[row]);
        }
    }

    private static DateTimeOffset InZone(DateTime utc, DateTimeZone zone) =>
        Instant.FromDateTimeUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc)).InZone(zone).ToDateTimeOffset();

    private static TimeSpan TimeOfDay(long count, TimeDataField field) => field.Precision switch
    {
        TimeUnitPrecision.Millis => TimeSpan.FromMilliseconds(count),
        TimeUnitPrecision.Micros => TimeSpan.FromMicroseconds(count),
        _ => TimeSpan.FromTicks(count / TimeSpan.NanosecondsPerTick),
    };
}
