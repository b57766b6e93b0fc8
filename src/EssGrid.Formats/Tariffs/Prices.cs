using EssGrid.Core.Economics;
using EssGrid.Core.Series;
using EssGrid.Formats.Input;
using EssGrid.Formats.Series;
using EssGrid.Formats.StudyFiles;
using static System.FormattableString;

namespace EssGrid.Formats.Tariffs;

/// <summary>A price per kWh: a series, or time-of-use periods. Line <see cref="Series"/> up, then ask <see cref="Over"/>.</summary>
/// <param name="Series">Null where the price is given by periods.</param>
internal sealed record Prices(StudyKey Key, SeriesInput? Series, TimeOfUse? Periods)
{
    private const int MostPeriods = 200;

    /// <summary>The first week of each month has every month's every weekday.</summary>
    private static readonly DateOnly[] EveryKindOfDay =
        [.. from month in Enumerable.Range(1, 12) from day in Enumerable.Range(1, 7) select new DateOnly(2023, month, day)];

    public static Shape<Prices> Shape { get; } = StudyFiles.Shape.Either(
        SeriesShape.Of(SeriesQuantity.PricePerKwh).Then((series, key) => new Prices(key, series, null)),
        StudyFiles.Shape.Mapping(
            keys => keys.Required("periods", Period.List(max: MostPeriods), "Prices and when they apply. The first that fits holds."))
            .Then(FromPeriods));

    public IEnumerable<TimeSlot> Slots => Periods?.Slots.Select(priced => priced.Slot) ?? [];

    private static Shape<(double Price, TimeSlotKeys.When When)> Period => StudyFiles.Shape.Mapping(keys => (
        keys.Required("price", StudyFiles.Shape.Number, "The price of a kWh."),
        TimeSlotKeys.Declare(keys)));

    /// <summary>The prices on the study's days. A step in which the period changes gets the mean price.</summary>
    /// <param name="linedUp">What the line-up returned for <see cref="Series"/>.</param>
    /// <exception cref="BadInputException">The periods depend on a calendar that the days lack.</exception>
    public DaySeries Over(DaySeries linedUp)
    {
        if (Periods is null)
        {
            return linedUp;
        }

        var lack = linedUp.Dates.IsEmpty && Slots.Any(slot => slot.NeedsDates()) ? "month or weekday, but no series has dates"
            : linedUp.IsTypicalYear && Slots.Any(slot => slot.Weekdays != TimeSlot.AllWeek) ? "weekday, but a typical year has no weekdays"
            : null;
        return lack is null
            ? Periods.Over(linedUp with { StepsPerDay = TimeSlot.StepsPerDay(Slots, linedUp.StepsPerDay) }).Resample(linedUp.StepsPerDay)
            : throw new BadInputException(Key.Place, $"{Key.Subject} varies by {lack}. Give the load as a file with dates, or with 'start'.");
    }

    private static Prices FromPeriods(ImmutableArray<(double Price, TimeSlotKeys.When When)> periods, StudyKey key)
    {
        PricedSlot[] Priced(int period, double price) => [.. periods[period].When.Slots().Select(slot => new PricedSlot(slot, price))];
        var numbered = new TimeOfUse([.. periods.SelectMany((_, i) => Priced(i, i))]);
        var steps = TimeSlot.StepsPerDay(numbered.Slots.Select(priced => priced.Slot));
        var winners = EveryKindOfDay.Select(date => (Date: date, Periods: numbered.On(date, steps))).ToArray();
        if (winners.FirstOrDefault(day => day.Periods.Any(double.IsNaN)) is (var date, { } open))
        {
            var time = TimeOnly.MinValue.AddMinutes(Array.FindIndex(open, double.IsNaN) * (DaySeries.MinutesPerDay / steps));
            key["periods"].Fault(
                Invariant($"gives no price at {time:HH:mm} on a {date:dddd} in {date:MMMM}. End the list with a period that has only a price."));
        }

        var applied = winners.SelectMany(day => day.Periods).ToHashSet();
        foreach (var hidden in Enumerable.Range(0, periods.Length).Where(period => !applied.Contains(period)))
        {
            key["periods"][hidden].Fault("never applies, because the periods above it cover all its hours. Move it up, or remove it.");
        }

        key.Study.Fact(
            SeriesShape.Title(key),
            Invariant($"{periods.Length} time-of-use periods; {periods.Min(p => p.Price):G6} to {periods.Max(p => p.Price):G6} per kWh"));
        return new(key, null, new([.. periods.SelectMany((period, i) => Priced(i, period.Price))]));
    }
}
