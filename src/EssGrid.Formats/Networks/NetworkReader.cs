using EssGrid.Formats.Input;

namespace EssGrid.Formats.Networks;

/// <summary>Reads a network from a MATPOWER case or an IEEE Common Data Format file, told apart by content, or by its PGLib name.</summary>
public static class NetworkReader
{
    /// <param name="name">A file, or <c>pglib:</c> and the name of a case.</param>
    /// <returns>Null where there were faults.</returns>
    public static NetworkFile? Read(InputFiles files, string name, Place? namedAt, NetworkNeeds needs)
    {
        var source = name.StartsWith(PglibLibrary.Prefix, StringComparison.OrdinalIgnoreCase)
            ? ReadFromPglib(files, name, namedAt ?? new(name))
            : files.ReadText(name, namedAt);
        return source is null ? null : files.WithinMemory(source.Path, () => Parse(source, needs, files.Diagnostics));
    }

    internal static NetworkFile? Parse(TextFile source, NetworkNeeds needs, Diagnostics diagnostics)
    {
        var faultsBefore = diagnostics.Faults.Count;
        var faults = new NetworkFaults(source.Path, diagnostics);
        var builder = new NetworkBuilder(faults);
        var name = Path.GetFileNameWithoutExtension(source.Path);
        var isMatpower = MatpowerScript.Recognises(source.Text);
        if (!isMatpower && !CommonDataFormat.Recognises(source.Text))
        {
            faults.Add(
                0, $"This is neither a MATPOWER case ('mpc.bus = [') nor IEEE Common Data Format ('BUS DATA FOLLOWS'). Convert it to one.");
            return null;
        }

        var network = isMatpower
            ? new MatpowerCase(builder, faults, needs).Read(name, source.Text)
            : new CommonDataFormat(builder, faults).Read(name, source.Text);
        var file = network is null ? null : new NetworkFile(network, source.Path, builder.IsolatedBuses)
        {
            BranchSources = builder.BranchSources,
            BranchRows = builder.BranchRows,
            GeneratorSources = builder.GeneratorSources,
        };
        if (needs.HasFlag(NetworkNeeds.DcFlow))
        {
            file?.CheckForDcFlow(diagnostics);
        }

        return diagnostics.Faults.Count == faultsBefore ? file : null;
    }

    private static TextFile? ReadFromPglib(InputFiles files, string name, Place namedAt)
    {
        if (files.Tree.IsSealed)
        {
            files.Diagnostics.Fault(
                namedAt, $"{Wording.Quote(name)} would have to be fetched, and a silo fetches nothing. Put the case's file in the zip, and name that.");
            return null;
        }

        try
        {
            return files.ReadText(PglibLibrary.OfUser().Locate(name[PglibLibrary.Prefix.Length..].Trim(), namedAt), name, namedAt);
        }
        catch (Exception exception) when (exception is BadInputException or IOException or UnauthorizedAccessException)
        {
            files.Diagnostics.Fault(namedAt, exception is BadInputException bad ? bad.Faults[0].Message : exception.Message);
            return null;
        }
    }
}
