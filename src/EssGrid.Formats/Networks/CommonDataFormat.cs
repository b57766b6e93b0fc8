using System.Globalization;
using EssGrid.Core.Networks;

namespace EssGrid.Formats.Networks;

/// <summary>
/// Reads the IEEE Common Data Format (IEEE Transactions on Power Apparatus and Systems 92(6), 1973). Its fields are in fixed columns and
/// may touch. It holds a solved load flow, with no costs and no limits on generation.
/// </summary>
internal sealed class CommonDataFormat(NetworkBuilder builder, NetworkFaults faults)
{
    private const string BusHeading = "BUS DATA FOLLOW";
    private const string BranchHeading = "BRANCH DATA FOLLOW";

    /// <summary>The column at which each field of a bus card ends. The name, from 5 to 17, is text.</summary>
    private static readonly int[] BusFieldEnds = [4, 17, 20, 23, 26, 33, 40, 49, 58, 67, 75, 83, 90, 98, 106, 114, 122];
    private static readonly int[] BranchFieldEnds = [4, 9, 12, 15, 17, 19, 29, 39, 49, 55, 61, 67, 72, 74, 82, 90];

    public static bool Recognises(string text) => text.Contains(BusHeading, StringComparison.OrdinalIgnoreCase);

    public Network? Read(string name, string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var (buses, branches) = (Section(lines, BusHeading), Section(lines, BranchHeading));
        if (buses is null || branches is null)
        {
            return null;
        }

        var title = Array.FindLastIndex(lines, Heading(lines, BusHeading), line => line.Trim() != "" && !Recognises(line));
        if (title < 0 || !TryRead(Columns(lines[title], 30, 38), out var baseMva))
        {
            faults.Add(title + 1, $"The title card must come before the bus data, with the MVA base in columns 32 to 37.");
            return null;
        }

        foreach (var line in buses)
        {
            AddBus(line, lines[line - 1], baseMva);
        }

        // A bus that could not be read would be blamed again at each of its branches.
        foreach (var line in faults.Any ? [] : branches)
        {
            AddBranch(line, lines[line - 1]);
        }

        return faults.Any ? null : builder.Build(name, baseMva, title + 1);
    }

    private static int Heading(string[] lines, string heading) =>
        Array.FindIndex(lines, line => line.Contains(heading, StringComparison.OrdinalIgnoreCase));

    /// <summary>The numbers of a section's lines. The count in its heading is wrong in some published files, so -999 alone ends it.</summary>
    private int[]? Section(string[] lines, string heading)
    {
        var start = Heading(lines, heading);
        var end = start < 0 ? -1 : Array.FindIndex(lines, start + 1, line => line.TrimStart().StartsWith("-999", StringComparison.Ordinal));
        if (end < 0)
        {
            faults.Add(start + 1, $"There must be a section '{heading}S' that ends with -999. The file may be cut short.");
            return null;
        }

        return [.. Enumerable.Range(start + 2, end - start - 1).Where(line => lines[line - 1].Trim() != "")];
    }

    private void AddBus(int line, string card, double baseMva)
    {
        if (Fields(line, card, BusFieldEnds, nameField: 1) is not
            [var number, _, var area, _, var type, var voltage, _, var loadMw, var loadMvar, var outputMw, var outputMvar,
            var baseKv, var setPoint, _, _, var conductance, var susceptance])
        {
            return;
        }

        if (type is not (0 or 1 or 2 or 3))
        {
            faults.Add(line, $"Bus {number} has the type {type}. Use 0 or 1 (load), 2 (generator) or 3 (swing).");
        }

        // Generation that no generator stands for, at a load bus or below zero, is part of the load.
        var generatedMw = type >= 2 ? Math.Max(outputMw, 0) : 0;
        var bus = new Bus(builder.BusNumber(line, number), loadMw - (outputMw - generatedMw))
        {
            LoadMvar = type >= 2 ? loadMvar : loadMvar - outputMvar,
            ShuntMw = conductance * baseMva,
            ShuntMvar = susceptance * baseMva,
            Area = (int)area,
            BaseKv = baseKv,
            VoltagePu = voltage,
            IsReference = type == 3,
        };
        builder.AddBus(line, bus, isolated: false);
        if (type >= 2 && builder.IndexOf(line, bus.Number, "generator") is { } index)
        {
            builder.AddGenerator(
                new(index, 0, generatedMw, null) { OutputMw = generatedMw, OutputMvar = outputMvar, HoldsVoltage = true }, setPoint,
                new(line));
        }
    }

    private void AddBranch(int line, string card)
    {
        if (Fields(line, card, BranchFieldEnds, nameField: -1) is
            [var from, var to, _, _, _, _, var resistance, var reactance, var charging, var rating, var emergency, _, _, _, var ratio, var shift])
        {
            var branch = new Branch(0, 0, reactance)
            {
                ResistancePu = resistance,
                ChargingPu = charging,
                RatingMw = rating,
                Tap = ratio,
                ShiftDegrees = shift,
            };
            builder.AddBranch(line, from, to, branch, emergency);
        }
    }

    /// <summary>
    /// The numbers of a card, a blank field being 0. Published files differ by a column in where some fields end, so a number belongs to
    /// the field in which it begins, and only numbers that touch are cut at the column.
    /// </summary>
    private double[]? Fields(int line, string card, int[] ends, int nameField)
    {
        var numbers = new double[ends.Length];
        var start = 0;
        foreach (var (field, column) in ends.Index())
        {
            var overhangs = field != nameField && field + 1 != nameField && Columns(card, column - 1, column + 2) is [not ' ', not ' ', ' '];
            var end = overhangs ? column + 1 : column;
            var text = Columns(card, start, end);
            if (card.Contains('\t') || (field != nameField && text.Trim() != "" && !TryRead(text, out numbers[field])))
            {
                faults.Add(
                    line, $"Columns {start + 1} to {end} hold '{text}', not one number. This format has fixed columns, filled with spaces.");
                return null;
            }

            start = end;
        }

        return numbers;
    }

    private static string Columns(string card, int after, int last) => card.PadRight(last)[after..last];

    private static bool TryRead(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);
}
