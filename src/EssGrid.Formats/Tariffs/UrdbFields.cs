using System.Text.Json;

namespace EssGrid.Formats.Tariffs;

/// <summary>Every field of a URDB rate, by what it does to a bill. One that is not listed here is refused.</summary>
internal static class UrdbFields
{
    /// <summary>Charges and discounts that a rate gives as free text, which only a person can tell apply or not.</summary>
    public static ImmutableArray<string> Riders { get; } = ["energyattrs", "demandattrs", "fixedattrs"];

    /// <summary>They are read as they are spelt here.</summary>
    public static ImmutableArray<string> Billed { get; } =
    [
        "energyratestructure", "energyweekdayschedule", "energyweekendschedule", "fueladjustmentsmonthly",
        "demandratestructure", "demandweekdayschedule", "demandweekendschedule", "demandrateunit", "demandunits", "demandwindow",
        "flatdemandstructure", "flatdemandmonths", "flatdemandunit",
        "fixedchargefirstmeter", "fixedchargeunits", "fixedmonthlycharge",
        "dgrules", "usenetmetering",
    ];

    private static readonly Dictionary<string, string> Unmodelled = new(StringComparer.OrdinalIgnoreCase)
    {
        ["demandratchetpercentage"] = "a demand ratchet",
        ["lookbackpercent"] = "a demand ratchet (look-back)",
        ["coincidentratestructure"] = "a coincident-peak charge",
        ["demandreactivepowercharge"] = "a reactive power charge",
        ["mincharge"] = "a minimum charge",
        ["minmonthlycharge"] = "a minimum monthly charge",
        ["annualmincharge"] = "a minimum annual charge",
    };

    private static readonly HashSet<string> Irrelevant = new(
        [
            // What the rate is called, where it comes from and when it held.
            "label", "uri", "name", "utility", "eiaid", "country", "sector", "servicetype", "description", "source", "sourceparent",
            "approved", "is_default", "isdefault", "startdate", "enddate", "latest_update", "revisions", "supersedes", "supercedes",
            "basicinformationcomments", "energycomments", "demandcomments",

            // Who may take it.
            "peakkwcapacitymin", "peakkwcapacitymax", "peakkwcapacityhistory", "peakkwhusagemin", "peakkwhusagemax", "peakkwhusagehistory",
            "voltageminimum", "voltagemaximum", "voltagecategory", "phasewiring",

            // Further meters, and what only qualifies a field that is not modelled.
            "fixedchargeeaaddl", "minchargeunits", "coincidentrateunit", "coincidentrateschedule", "lookbackrange", "lookbackmonths",
        ],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Each field that holds something and may change the bill in a way that the model lacks, with what it is.</summary>
    public static IEnumerable<(string Field, string Feature)> Refused(JsonElement rate) =>
        from field in rate.EnumerateObject()
        where HoldsSomething(field.Value)
        where !Billed.Contains(field.Name) && !Riders.Contains(field.Name) && !Irrelevant.Contains(field.Name)
        select (field.Name, Unmodelled.GetValueOrDefault(field.Name, "a charge of an unknown kind, or another unknown field"));

    /// <summary>The fields of a tier that hold something and are not read, such as a misspelt <c>rate</c>.</summary>
    public static IEnumerable<string> UnknownInTier(JsonElement tier, bool isDemand) =>
        from field in tier.EnumerateObject()
        where field.Name is not ("rate" or "adj" or "max" or "unit") && (isDemand || field.Name != "sell") && HoldsSomething(field.Value)
        select field.Name;

    /// <summary>Anything but zeros, blanks and <c>false</c>.</summary>
    public static bool HoldsSomething(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.String => UrdbReader.Number(value) != 0 && !string.IsNullOrWhiteSpace(value.ToString()),
        JsonValueKind.Array => value.EnumerateArray().Any(HoldsSomething),
        JsonValueKind.Object => value.EnumerateObject().Any(field => HoldsSomething(field.Value)),
        _ => value.ValueKind == JsonValueKind.True,
    };
}
