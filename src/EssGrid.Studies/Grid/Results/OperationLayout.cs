using EssGrid.Studies.Grid.Planning;
using EssGrid.Studies.Grid.Stating;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// How the answer to an <see cref="OperationRequest"/> travels from the scenario grains, and lies in checkpoints: as arrays of numbers.
/// That is a stored format. Its <see cref="Name"/> is part of the round's label, so a round in another layout is solved again.
/// </summary>
internal sealed class OperationLayout(GridModel model)
{
    private const int Version = 3;
    private const int ScalarTotals = 6;

    private readonly int _lines = model.Problem.Network.Branches.Length;
    private readonly int _outages = model.Lines.Security is null ? 0 : model.Problem.Network.Branches.Length;
    private readonly int _setters = new PriceSetters(model).Count;

    private int Length => ScalarTotals + model.Tallies.Sum(tally => tally.IsHourly ? 1 + model.PathHours : 1)
        + (3 * (_lines + _outages)) + _setters + (4 * model.Capacities);

    private IEnumerable<Tally> HourlyTallies => model.Tallies.Where(tally => tally.IsHourly);

    public static string Name(GridModel model) => $"/layout {Version} of {string.Join(' ', model.Tallies.Select(tally => tally.Name))}";

    /// <summary>Like the answer to any measure of a plan, it starts with the cost.</summary>
    public double[] Pack(PathOutcome path)
    {
        var (unserved, lossOfLoad, unmetReserve, shortfall, curtailed, share) = path.Adequacy;
        List<double> numbers = [path.Cost, Version, unserved, lossOfLoad, unmetReserve, shortfall, curtailed, share, path.Shortages.Length];
        foreach (var (period, hour, bus, mw) in path.Shortages)
        {
            numbers.AddRange(period, hour, bus ?? -1, mw);
        }

        numbers.Add(path.Prices?.Length ?? -1);
        foreach (var (hour, setter, price) in path.Prices ?? [])
        {
            numbers.AddRange(hour, setter, price);
        }

        numbers.Add(path.Overloads.Length);
        foreach (var (lost, branch, cost) in path.Overloads)
        {
            numbers.AddRange(lost, branch, cost);
        }

        if (path.HardestWeek is { } week)
        {
            numbers.AddRange([week.Period, week.Hour, .. HourlyTallies.SelectMany(tally => week.Hourly[tally])]);
        }

        if (path.Schedule is var (readings, values))
        {
            numbers.AddRange(readings.Length, values.FirstOrDefault()?.Length ?? 0);
            numbers.AddRange(readings.Select(reading => (double)reading));
            Array.ForEach(values, hours => numbers.AddRange(hours));
        }

        return [.. numbers];
    }

    /// <summary>Nothing is known of a path that keeps an <see cref="Obstacle"/>.</summary>
    public PathOutcome UnpackPath(double[] numbers)
    {
        if (double.IsPositiveInfinity(numbers[0]))
        {
            return new(double.NaN, new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN), [], null);
        }

        var read = new Reader(numbers);
        var cost = read.Next();
        if (read.Next() is not Version and var found)
        {
            throw new InvalidOperationException($"A silo answered in layout {found}, and not {Version}. Run one version of EssGrid on all silos.");
        }

        var adequacy = new Adequacy(read.Next(), read.Next(), read.Next(), read.Next(), read.Next(), read.Next());
        var shortages = read.Many(read.Whole(), () => new HourShortage(read.Whole(), read.Whole(), read.WholeOrNone(), read.Next()));
        var prices = read.WholeOrNone() is { } count ? read.Many(count, () => new PricePoint(read.Whole(), read.Whole(), read.Next())) : null;
        var overloads = read.Many(read.Whole(), () => new Overload(read.Whole(), read.Whole(), read.Next()));
        var week = read.IsAtEnd
            ? null
            : new HardWeek(read.Whole(), read.Whole(), HourlyTallies.ToDictionary(tally => tally, _ => read.Many(GridModel.HoursOfWeek, read.Next)));
        return new(cost, adequacy, shortages, prices) { Overloads = overloads, HardestWeek = week, Schedule = read.IsAtEnd ? null : ReadSchedule(read) };
    }

    /// <summary>The totals of a path that cannot balance, which leave every mean unknown too.</summary>
    public double[] Unknown() => [.. Enumerable.Repeat(double.NaN, Length)];

    public double[] Pack(YearTotals year)
    {
        var numbers = new List<double>(Length);
        numbers.AddRange(year.Cost, year.RenewableShortfallMwh, year.LossOfLoadHours, year.PassedThroughMwh, year.SwitchedMwh, year.AngleBreach);
        numbers.AddRange(model.Tallies.Select(tally => year[tally]));
        foreach (var tally in HourlyTallies)
        {
            numbers.AddRange(year.Hourly[tally]);
        }

        Array.ForEach(year.Lines, line => numbers.AddRange(line.HoursAtLower, line.HoursAtUpper, line.ValuePerMw));
        Array.ForEach(year.Outages, outage => numbers.AddRange(outage.Hours, outage.Cost, outage.HoursHeldBack));
        numbers.AddRange(year.MeanPrices);
        numbers.AddRange(year.ProfitsPerMw);
        foreach (var earnings in year.EarningsPerMw)
        {
            numbers.AddRange(earnings.EnergyRevenue, earnings.ReserveRevenue, earnings.DischargedMwh);
        }

        return [.. numbers];
    }

    public YearTotals UnpackYear(double[] numbers)
    {
        var read = new Reader(numbers);
        return new()
        {
            Cost = read.Next(),
            RenewableShortfallMwh = read.Next(),
            LossOfLoadHours = read.Next(),
            PassedThroughMwh = read.Next(),
            SwitchedMwh = read.Next(),
            AngleBreach = read.Next(),
            Yearly = model.Tallies.ToDictionary(tally => tally, _ => read.Next()),
            Hourly = HourlyTallies.ToDictionary(tally => tally, _ => read.Many(model.PathHours, read.Next)),
            Lines = read.Many(_lines, () => new LineTotals(read.Next(), read.Next(), read.Next())),
            Outages = read.Many(_outages, () => new OutageTotals(read.Next(), read.Next(), read.Next())),
            MeanPrices = read.Many(_setters, read.Next),
            ProfitsPerMw = read.Many(model.Capacities, read.Next),
            EarningsPerMw = read.Many(model.Capacities, () => new Earnings(read.Next(), read.Next(), read.Next())),
        };
    }

    private static UnitSchedule ReadSchedule(Reader read)
    {
        var (readings, hours) = (read.Whole(), read.Whole());
        return new(read.Many(readings, read.Whole), read.Many(readings, () => read.Many(hours, read.Next)));
    }

    private sealed class Reader(double[] numbers)
    {
        private int _at;

        public bool IsAtEnd => _at == numbers.Length;

        public double Next() => numbers[_at++];

        public int Whole() => (int)Next();

        public int? WholeOrNone() => Whole() is >= 0 and var whole ? whole : null;

        public T[] Many<T>(int count, Func<T> item)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(count, numbers.Length - _at);
            var items = new T[count];
            for (var i = 0; i < count; i++)
            {
                items[i] = item();
            }

            return items;
        }
    }
}
