namespace EssGrid.Studies.Feeder.Search;

/// <summary>
/// The plans that one search chooses among, as points. A point is a row of slots, each a power and an energy: first the first stage,
/// which all its patterns share, then each pattern's later stages. A slot holds all that has been bought up to its stage, because
/// moving it then changes that stage's earnings alone.
/// </summary>
internal sealed class PlanSpace
{
    private readonly FeederBattery _battery;
    private readonly Catalogue _catalogue;

    /// <summary>For each pattern, the slot of each stage.</summary>
    private readonly int[][] _slots;

    /// <summary>The runs of slots that a move shifts together, so that it can pass stages that buy nothing.</summary>
    private readonly int[][] _runs;

    /// <param name="staged">False where nothing may be bought after the first stage.</param>
    public PlanSpace(FeederProblem problem, ImmutableArray<int> patterns, int bus, bool staged)
    {
        (_battery, Patterns, Bus) = (problem.Battery, patterns, bus);
        _catalogue = new(_battery);
        var count = 1;
        _slots =
        [
            .. patterns.Select(
                pattern => problem.Patterns[pattern].StageYears.Select((_, stage) => staged && stage > 0 ? count++ : 0).ToArray()),
        ];
        Upper = [.. Enumerable.Range(0, 2 * count).Select(i => i % 2 == 0 ? _battery.Largest.PowerKw : _battery.Largest.EnergyKwh)];
        var stages = staged ? _slots[0].Length : 1;
        _runs =
        [
            .. Enumerable.Range(1, stages).Select(end => _slots.SelectMany(slots => slots[..end]).Distinct().ToArray()),
            .. from slots in _slots
               from start in Enumerable.Range(1, stages - 1)
               from end in Enumerable.Range(start + 1, stages - start)
               select slots[start..end],
        ];
    }

    public ImmutableArray<int> Patterns { get; }

    public int Bus { get; }

    public double[] Upper { get; }

    /// <summary>The share of the maxima below which a move is less than a step in both power and energy.</summary>
    public double FinestMove =>
        Math.Min(_catalogue.Step.PowerKw / _battery.Largest.PowerKw, _catalogue.Step.EnergyKwh / _battery.Largest.EnergyKwh);

    public IEnumerable<Purchases> Plans(double[] point) =>
        Patterns.Select((pattern, i) => new Purchases(pattern, Bus, [.. _slots[i].Select(slot => SizeAt(point, slot))]));

    /// <summary>The point nearest to a plan for each pattern, with a first stage that replaces theirs.</summary>
    public double[] PointOf(IEnumerable<Purchases> plans, BatterySize firstStage)
    {
        var point = new double[Upper.Length];
        foreach (var plan in plans.Where(plan => Patterns.Contains(plan.Pattern)))
        {
            foreach (var (slot, total) in _slots[Patterns.IndexOf(plan.Pattern)].Zip(plan.Totals))
            {
                (point[2 * slot], point[(2 * slot) + 1]) = slot == 0 ? firstStage : total;
            }
        }

        Repair(point);
        return point;
    }

    /// <summary>Makes every stage's purchase one that can be ordered.</summary>
    public void Repair(Span<double> point)
    {
        foreach (var slots in _slots)
        {
            BatterySize total = default;
            foreach (var slot in slots)
            {
                total = _catalogue.Add(total, new(point[2 * slot], point[(2 * slot) + 1]));
                (point[2 * slot], point[(2 * slot) + 1]) = total;
            }
        }
    }

    /// <summary>
    /// The point with each run of stages set to each of a ladder of sizes that discharge in whole hours. Batteries pay only in a narrow
    /// range of durations, which a swarm that starts at random can miss.
    /// </summary>
    public IEnumerable<double[]> Rungs(double[] point)
    {
        var kwhPerKwHour = 1 / (_battery.DischargeEfficiency * (_battery.SocMax - _battery.SocMin));
        var ladder =
            from hours in (int[])[1, 2, 3, 4, 5, 6, 8]
            from share in (double[])[1.0 / 64, 1.0 / 8, 1.0 / 3, 2.0 / 3, 1]
            let powerKw = share * Math.Min(_battery.Largest.PowerKw, _battery.Largest.EnergyKwh / (hours * kwhPerKwHour))
            select new BatterySize(powerKw, powerKw * hours * kwhPerKwHour);
        return from size in ladder.Append(default).Append(_battery.Largest)
               from run in _runs
               select Moved(point, run, _ => size);
    }

    /// <summary>
    /// The points a step away, in power, in energy, or in both at the same duration: the best sizes lie on ridges along which
    /// the duration is constant, or nearly so where the peak sets it, which a random lean finds. Also one stage up and another
    /// down, which is how a plan slides along the voltage limit; and a stage's purchase made with the one before or after it.
    /// </summary>
    /// <param name="step">As a share of the maxima.</param>
    public IEnumerable<double[]> Neighbours(double[] point, double step, Random random)
    {
        var moveKw = Math.Max(_catalogue.Step.PowerKw, step * _battery.Largest.PowerKw);
        var moveKwh = Math.Max(_catalogue.Step.EnergyKwh, step * _battery.Largest.EnergyKwh);
        var pairs = _slots.SelectMany(slots => slots.Zip(slots.Skip(1))).Where(pair => pair.First != pair.Second).ToList();
        yield return Moved(point, [0], _ => default);
        foreach (var (earlier, later) in pairs)
        {
            yield return Moved(point, [earlier], _ => SizeAt(point, later));
            yield return Moved(point, [later], _ => SizeAt(point, earlier));
        }

        foreach (var signed in (double[])[step, -step])
        {
            foreach (var run in _runs)
            {
                yield return Moved(point, run, size => size + new BatterySize(Math.CopySign(moveKw, signed), 0));
                yield return Moved(point, run, size => size + new BatterySize(0, Math.CopySign(moveKwh, signed)));
                yield return Moved(point, run, size => Scaled(size, signed));
                yield return Moved(point, run, size => Leaning(size, Scaled(size, signed), random));
            }

            foreach (var (earlier, later) in pairs)
            {
                yield return Moved(Moved(point, [earlier], size => Scaled(size, signed)), [later], size => Scaled(size, -signed));
            }
        }
    }

    /// <summary>Goes on past a point, by some times the way from an earlier one.</summary>
    public double[] Beyond(double[] earlier, double[] point, double times)
    {
        double[] beyond = [.. point.Select((size, i) => size + (times * (size - earlier[i])))];
        Repair(beyond);
        return beyond;
    }

    private BatterySize Scaled(BatterySize size, double step)
    {
        var share = Math.Max(size.PowerKw / _battery.Largest.PowerKw, size.EnergyKwh / _battery.Largest.EnergyKwh);
        var factor = share > 0 ? Math.Min(1, share + step) / share : 0;
        return new(factor * size.PowerKw, factor * size.EnergyKwh);
    }

    /// <summary>A scaled size whose energy has moved by somewhat more or less.</summary>
    private static BatterySize Leaning(BatterySize from, BatterySize to, Random random) =>
        to with { EnergyKwh = to.EnergyKwh + ((to.EnergyKwh - from.EnergyKwh) * Math.Pow((2 * random.NextDouble()) - 1, 3)) };

    private double[] Moved(double[] point, int[] run, Func<BatterySize, BatterySize> move)
    {
        double[] moved = [.. point];
        foreach (var slot in run)
        {
            (moved[2 * slot], moved[(2 * slot) + 1]) = move(SizeAt(point, slot));
        }

        Repair(moved);
        return moved;
    }

    private static BatterySize SizeAt(double[] point, int slot) => new(point[2 * slot], point[(2 * slot) + 1]);
}
