using System.Text.Json;

namespace EssGrid.Formats.Tariffs;

/// <summary>The fields of a URDB rate that change a bill in ways that the model lacks.</summary>
internal static class UrdbFeatures
{
    private static readonly Dictionary<string, string> Unmodelled = new()
    {
        ["demandratchetpercentage"] = "a demand ratchet",
        ["lookbackpercent"] = "a demand ratchet (look-back)",
        ["coincidentratestructure"] = "a coincident-peak charge",
        ["demandreactivepowercharge"] = "a reactive power charge",
        ["mincharge"] = "a minimum charge",
        ["minmonthlycharge"] = "a minimum monthly charge",
        ["annualmincharge"] = "a minimum annual charge",
    };

    /// <summary>Fields that are read, that only qualify one of those above, or that apply to further meters.</summary>
    private static readonly string[] Accounted =
    [
        "energyratestructure", "energyweekdayschedule", "energyweekendschedule", "demandratestructure", "demandweekdayschedule",
        "demandweekendschedule", "flatdemandstructure", "fixedmonthlycharge", "fixedchargefirstmeter", "fixedchargeunits",
        "fixedchargeeaaddl", "minchargeunits", "coincidentrateschedule", "fueladjustmentsmonthly",
    ];

    /// <summary>Each such field that holds an amount, with what it is. A field that a later URDB adds is known by its name alone.</summary>
    public static IEnumerable<(string Field, string Feature)> In(JsonElement rate) =>
        from field in rate.EnumerateObject()
        where HoldsAmount(field.Value) && !Accounted.Contains(field.Name)
        let feature = Unmodelled.GetValueOrDefault(field.Name) ?? (LooksLikeCharge(field.Name) ? "a charge of an unknown kind" : null)
        where feature is not null
        select (field.Name, feature);

    /// <summary>The fields of a tier that hold an amount and are not read, such as a misspelt <c>rate</c>.</summary>
    public static IEnumerable<string> UnknownInTier(JsonElement tier) =>
        tier.EnumerateObject().Where(field => field.Name is not ("rate" or "adj" or "sell" or "max") && HoldsAmount(field.Value))
            .Select(field => field.Name);

    private static bool LooksLikeCharge(string name) =>
        ((string[])["structure", "charge", "ratchet", "schedule", "adjustment"])
            .Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static bool HoldsAmount(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number or JsonValueKind.String => UrdbReader.Number(value) is not (null or 0),
        JsonValueKind.Array => value.EnumerateArray().Any(HoldsAmount),
        JsonValueKind.Object => value.EnumerateObject().Any(field => HoldsAmount(field.Value)),
        _ => false,
    };
}
