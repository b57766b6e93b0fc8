using EssGrid.Formats.Input;
using EssGrid.Formats.StudyFiles;
using EssGrid.Formats.Tariffs;
using static System.FormattableString;

namespace EssGrid.Formats.Consumer;

/// <summary>Whether a URDB rate suits the site, and whether its rule for PV can be billed there.</summary>
internal static class UrdbFit
{
    private const int HoursPerDay = 24;

    public static void Check(ConsumerInputs inputs, SiteDays site, StudyKey study)
    {
        if (inputs.Tariff.Urdb is not { } urdb)
        {
            return;
        }

        var key = study["tariff"]["urdb"];
        if (inputs.Load.Exports() || inputs.Pv?.Days.Values.Any(pvKw => pvKw > 0) == true)
        {
            CheckMetering(urdb, inputs, site, study["tariff"]);
        }

        var peakKw = inputs.Load.Days.Values.Max();
        if (peakKw < urdb.SmallestPeakKw || peakKw > urdb.LargestPeakKw)
        {
            var range = Invariant($"from {urdb.SmallestPeakKw ?? 0:N0}")
                + (urdb.LargestPeakKw is { } largest ? Invariant($" to {largest:N0}") : "");
            key.Warn(Invariant($"is a rate for peaks {range} kW, but the load peaks at {peakKw:N0} kW. Check that it is the site's rate."));
        }

        if (urdb.IsInDollars && study["currency"].Node is ScalarNode { Text: not ("USD" or "usd" or "$" or "US$") and var currency })
        {
            key.Warn($"is in US dollars, but the study's currency is {Wording.Quote(currency)}. Nothing is converted.");
        }
    }

    private static void CheckMetering(UrdbRate urdb, ConsumerInputs inputs, SiteDays site, StudyKey tariff)
    {
        const string SetPrice = "Set tariff.pv_sell_per_kwh to what a kWh of exported PV earns.";
        var key = tariff["urdb"];
        var sellsAtRetail = urdb.Sell?.Slots.SequenceEqual(urdb.Buy.Slots) == true;
        switch (urdb.Metering)
        {
            case UrdbMetering.NetMetering when !tariff["pv_sell_per_kwh"].IsGiven && !sellsAtRetail:
                key.Fault($"has net metering ('dgrules' or 'usenetmetering'), which EssGrid does not model. {SetPrice}");
                break;
            case UrdbMetering.BuyAllSellAll when inputs.Load.Exports():
                key.Fault("has the 'dgrules' Buy All Sell All, but the load is negative at times, as a net meter's is. "
                    + "Give load and pv apart.");
                break;
            case UrdbMetering.BuyAllSellAll when inputs.Tariff.Sell is null:
                key.Fault($"has the 'dgrules' Buy All Sell All, but no 'sell' price. {SetPrice}");
                break;
            case UrdbMetering.NetBillingHourly when site.LoadKw.StepsPerDay > HoursPerDay:
                key.Fault("has the 'dgrules' Net Billing Hourly, but EssGrid nets purchases and sales in each step, "
                    + "and the steps are shorter. Give hourly series, or list dgrules under tariff.urdb.leave_out.");
                break;
            default:
                if (inputs.Tariff.Sell is null)
                {
                    key.Warn($"has no 'sell' price, so PV that the site cannot use earns nothing. {SetPrice}");
                }

                break;
        }
    }
}
