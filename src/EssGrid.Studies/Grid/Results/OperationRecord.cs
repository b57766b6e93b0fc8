using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Grid.Model;
using EssGrid.Studies.Grid.Operation;

namespace EssGrid.Studies.Grid.Results;

/// <summary>
/// How the grid ran in one epoch, and how that travels from the scenario grains as arrays of numbers.
/// Summed: a <see cref="YearTotals"/>, an <see cref="HourTotals"/> for each hour, a <see cref="LineTotals"/> for each branch,
/// and each unit's profit.
/// Kept: the path's own <see cref="YearTotals"/>, then its <see cref="HourShortage"/>s.
/// </summary>
internal sealed class OperationRecord
{
    private const double NegligibleMw = 1e-5;

    public OperationRecord(GridModel model, StageValue value)
    {
        var sums = new Sums(model, value.Sums[0]);
        (Expected, Hours, Lines, ProfitsPerMw) = (sums.Year, sums.Hours.ToArray(), sums.Lines.ToArray(), sums.Profits.ToArray());
        Paths = [.. value.Kept.Select(kept => MemoryMarshal.Cast<double, YearTotals>(kept)[0])];
        Shortages = [.. value.Kept.Select(ShortagesIn)];
        Costs = [.. Paths.Select(path => path.Cost)];
    }

    public YearTotals Expected { get; }

    public HourTotals[] Hours { get; }

    public LineTotals[] Lines { get; }

    public double[] ProfitsPerMw { get; }

    public YearTotals[] Paths { get; }

    public HourShortage[][] Shortages { get; }

    /// <summary>Each path's operating cost.</summary>
    public double[] Costs { get; }

    public static ScenarioValue Of(GridModel model, PathOperator grid)
    {
        var summed = new double[Sums.Length(model)];
        var sums = new Sums(model, summed);
        var shortages = new List<HourShortage>();
        foreach (var period in grid.Periods)
        {
            var hours = sums.Hours.Slice(period.Inputs.Start, period.Inputs.Hours);
            AddBaseCase(model, period.Inputs, ref sums.Year, hours);
            AddDispatch(model, period, ref sums.Year, hours, shortages);
            AddHours(model, period.Inputs.HourWeight, hours, ref sums.Year);
            AddNetwork(model, period, ref sums.Year, sums.Lines);
        }

        (sums.Year.Cost, sums.Year.RenewableShortfallMwh) = (grid.Cost, grid.RenewableShortfallMwh);
        grid.ProfitsPerMw.CopyTo(sums.Profits);
        var shortageNumbers = MemoryMarshal.Cast<HourShortage, double>(CollectionsMarshal.AsSpan(shortages));
        return new(summed, [.. summed.AsSpan(0, Length<YearTotals>()), .. shortageNumbers]);
    }

    private static int Length<T>()
        where T : struct => Unsafe.SizeOf<T>() / sizeof(double);

    private static HourShortage[] ShortagesIn(double[] kept) =>
        MemoryMarshal.Cast<double, HourShortage>(kept.AsSpan(Length<YearTotals>())).ToArray();

    private static void AddBaseCase(GridModel model, PeriodInputs inputs, ref YearTotals year, Span<HourTotals> hours)
    {
        year.GenerationCost += inputs.HourWeight * inputs.Cost;
        for (var hour = 0; hour < hours.Length; hour++)
        {
            hours[hour].DemandMw = inputs.TotalDemandMw[hour];
            for (var farm = 0; farm < model.Problem.Farms.Length; farm++)
            {
                FeedIn(model, farm, ref hours[hour]) += inputs.AvailableMw[farm][hour];
            }
        }
    }

    private static void AddDispatch(
        GridModel model, OperatedPeriod period, ref YearTotals year, Span<HourTotals> hours, List<HourShortage> shortages)
    {
        var weight = period.Inputs.HourWeight;
        (int Unit, int Hour, double Mw) charging = (-1, -1, 0);
        foreach (var (column, mw) in period.Dispatch.Running)
        {
            ref var hour = ref hours[column.Hour];
            var cost = weight * column.CostPerMwh * mw;
            switch (column.Activity)
            {
                case Activity.Energy:
                    hour.ThermalMw += mw;
                    year.GenerationCost += cost;
                    break;
                case Activity.Reserve:
                    year.ReserveCost += cost;
                    break;
                case Activity.UnmetReserve:
                    year.UnmetReserveMwh += weight * mw;
                    break;
                case Activity.Unserved:
                    hour.UnservedMw += mw;
                    break;
                case Activity.Curtailed:
                    hour.CurtailedMw += mw;
                    FeedIn(model, column.Element, ref hour) -= mw;
                    year.GenerationCost += cost;
                    break;
                case Activity.Charge:
                    hour.ChargeMw += mw;
                    hour.SolarMw += column.Renewable * mw;
                    charging = (column.Element, column.Hour, mw);
                    break;
                case Activity.Discharge:
                    hour.DischargeMw += mw;
                    year.RenewableMwh += weight * column.Renewable * mw;
                    var chargeMw = (charging.Unit, charging.Hour) == (column.Element, column.Hour) ? charging.Mw : 0;
                    year.PassedThroughMwh += weight * Math.Min(mw, chargeMw * model.Problem.Storage.RoundTripEfficiency);
                    break;
                case Activity.Level:
                    hour.StoredMwh += mw;
                    break;
            }

            if (column.Activity is Activity.Unserved or Activity.UnmetReserve && mw > NegligibleMw)
            {
                shortages.Add(new(period.Inputs.Index, column.Hour, column.Activity == Activity.Unserved ? column.Bus : -1, mw));
            }
        }
    }

    private static void AddHours(GridModel model, double weight, Span<HourTotals> hours, ref YearTotals year)
    {
        foreach (ref var hour in hours)
        {
            var gridChargeMw = model.Problem.Storage.Buses is null ? 0 : hour.ChargeMw;
            hour.NetLoadMw = hour.DemandMw - hour.WindMw - hour.SolarMw - hour.DischargeMw + gridChargeMw;
            year.ChargedMwh += weight * hour.ChargeMw;
            year.DischargedMwh += weight * hour.DischargeMw;
            year.CurtailedMwh += weight * hour.CurtailedMw;
            year.UnservedMwh += weight * hour.UnservedMw;
            year.ServedMwh += weight * (hour.DemandMw - hour.UnservedMw);
            year.RenewableMwh += weight * (hour.WindMw + hour.SolarMw);
            year.LossOfLoadHours += hour.UnservedMw > NegligibleMw ? weight : 0;
        }
    }

    private static void AddNetwork(GridModel model, OperatedPeriod period, ref YearTotals year, Span<LineTotals> lines)
    {
        var (weight, flowsMw) = (period.Inputs.HourWeight, period.Dispatch.FlowsMw);
        for (var branch = 0; branch < lines.Length; branch++)
        {
            var limits = model.FlowLimits[branch];
            var (lowerMw, upperMw) = (limits.LowerMw + NegligibleMw, limits.UpperMw - NegligibleMw);
            if (flowsMw.IsWithin(branch, lowerMw, upperMw))
            {
                continue;
            }

            foreach (var flowMw in flowsMw[branch])
            {
                lines[branch].HoursAtLimit += flowMw < lowerMw || flowMw > upperMw ? weight : 0;
            }
        }

        foreach (var (branch, _, price) in period.Prices.Congestion)
        {
            // A higher rating saves nothing where it is the 90° of (16) that holds the flow back.
            var limitMw = price > 0 ? -model.FlowLimits[branch].LowerMw : model.FlowLimits[branch].UpperMw;
            if (limitMw == model.Problem.Network.Branches[branch].RatingMw)
            {
                lines[branch].ValuePerMw += weight * Math.Abs(price);
            }
        }

        for (var bus = 0; bus < model.Problem.Network.Buses.Length; bus++)
        {
            if (!period.Dispatch.Angles.IsWithin(bus, -Math.PI, Math.PI))
            {
                year.AngleBreach = 1;
            }
        }
    }

    private static ref double FeedIn(GridModel model, int farm, ref HourTotals hour) =>
        ref model.Problem.Farms[farm].Type == FarmType.Wind ? ref hour.WindMw : ref hour.SolarMw;

    private readonly ref struct Sums
    {
        public readonly ref YearTotals Year;
        public readonly Span<HourTotals> Hours;
        public readonly Span<LineTotals> Lines;
        public readonly Span<double> Profits;

        public Sums(GridModel model, Span<double> numbers)
        {
            var firstLine = FirstLine(model);
            Year = ref MemoryMarshal.Cast<double, YearTotals>(numbers)[0];
            Hours = MemoryMarshal.Cast<double, HourTotals>(numbers[Length<YearTotals>()..firstLine]);
            Lines = MemoryMarshal.Cast<double, LineTotals>(numbers[firstLine..^model.Fleet.Units]);
            Profits = numbers[^model.Fleet.Units..];
        }

        public static int Length(GridModel model) =>
            FirstLine(model) + (model.FlowLimits.Length * Length<LineTotals>()) + model.Fleet.Units;

        private static int FirstLine(GridModel model) => Length<YearTotals>() + (model.PathHours * Length<HourTotals>());
    }
}
