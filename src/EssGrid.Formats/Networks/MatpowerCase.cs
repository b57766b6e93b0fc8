using EssGrid.Core.Networks;

namespace EssGrid.Formats.Networks;

/// <summary>Reads the tables of a MATPOWER case, version 2 (Zimmerman and Murillo-Sánchez, MATPOWER User's Manual, Appendix B).</summary>
internal sealed class MatpowerCase(NetworkBuilder builder, NetworkFaults faults, NetworkNeeds needs)
{
    private const int DcLineWidth = 17;

    /// <summary>Stands for a DC line's limit of Inf.</summary>
    private const double UnlimitedMw = 1e6;

    private readonly bool _withCosts = needs.HasFlag(NetworkNeeds.Costs);
    private readonly HashSet<double> _regulatedBuses = [];

    public Network? Read(string name, string text)
    {
        var script = MatpowerScript.Run(text, faults);
        if (faults.Any && (script.Table("bus") is null || script.Table("branch") is null || script.Table("gen") is null))
        {
            return null;
        }

        var (buses, generators, branches) = (Rows(script, "bus", 10), Rows(script, "gen", 10), Rows(script, "branch", 11));
        if (script.BaseMva is null)
        {
            faults.Add(0, $"The case has no MVA base. Add a line such as 'mpc.baseMVA = 100;'.");
        }

        if (buses is null || generators is null || branches is null)
        {
            return null;
        }

        buses.ForEach(AddBus);
        branches.ForEach(AddBranch);
        AddDcLines(script);
        var costs = _withCosts ? MatpowerCosts.RowsFor(generators.Count, script.Table("gencost"), faults) : null;
        var fuels = _withCosts ? Fuels(script, generators.Count) : null;
        foreach (var (i, generator) in generators.Index())
        {
            AddGenerator(generator, costs?[i], fuels?[i]);
        }

        return builder.Build(name, script.BaseMva ?? 1, script.BaseMvaLine);
    }

    private List<NumberRow>? Rows(MatpowerScript script, string field, int leastWidth)
    {
        if (script.Table(field) is not { } table)
        {
            faults.Add(0, $"The case has no table mpc.{field}. Add it; the file may be cut short.");
            return null;
        }

        if (table.Rows.Count > 0 && table.Width < leastWidth)
        {
            faults.Add(table.Line, $"mpc.{field} has {table.Width} columns. MATPOWER's format has at least {leastWidth}.");
            return null;
        }

        return table.Rows;
    }

    private void AddDcLines(MatpowerScript script)
    {
        var rows = script.Table("dcline")?.Rows.FindAll(row => row.Numbers is not [_, _, 0, ..]) ?? [];
        foreach (var row in rows)
        {
            if (needs == NetworkNeeds.None)
            {
                faults.Add(row.Line, $"Only a grid study models DC lines (mpc.dcline). Set this one's status to 0, and put its transfer in the loads.");
            }
            else if (row.Numbers.Length < DcLineWidth)
            {
                faults.Add(row.Line, $"mpc.dcline has {row.Numbers.Length} columns. MATPOWER's format has at least {DcLineWidth}.");
            }
            else
            {
                var (minMw, maxMw) = (Math.Max(row[10], -UnlimitedMw), Math.Min(row[11], UnlimitedMw));
                var link = new DcLine(0, 0, minMw, maxMw) { LossMw = Finite(row, 16, "LOSS0"), LossShare = Finite(row, 17, "LOSS1") };
                builder.AddDcLine(row.Line, row[1], row[2], link);
            }
        }

        if (rows.Count > 0 && script.Label("dclinecost") is { } costs)
        {
            faults.Warn(costs.Line, $"mpc.dclinecost is not used: a DC line costs nothing but its losses.");
        }
    }

    /// <summary>One for each row of <c>mpc.gen</c>; null where the file names none.</summary>
    private List<string>? Fuels(MatpowerScript script, int generators)
    {
        if (script.Label("genfuel") is not { } list)
        {
            return null;
        }

        var fuels = MatpowerScript.Texts(list).ConvertAll(fuel => fuel.Trim().ToLowerInvariant());
        if (fuels.Count != generators)
        {
            faults.Warn(list.Line, $"mpc.genfuel is not one list of {generators} names, so every generator counts as thermal. Give one name for each.");
        }

        return fuels.Count == generators ? fuels : null;
    }

    private void AddBus(NumberRow row)
    {
        var type = row[2];
        if (type is not (1 or 2 or 3 or 4))
        {
            faults.Add(row.Line, $"Bus {row[1]} has the type {type}. Use 1 (load), 2 (generator), 3 (reference) or 4 (isolated).");
        }

        if (type is 2 or 3)
        {
            _regulatedBuses.Add(row[1]);
        }

        var bus = new Bus(builder.BusNumber(row.Line, row[1]), Finite(row, 3, "Pd"))
        {
            LoadMvar = Finite(row, 4, "Qd"),
            ShuntMw = Finite(row, 5, "Gs"),
            ShuntMvar = Finite(row, 6, "Bs"),
            Area = (int)Finite(row, 7, "area"),
            VoltagePu = Finite(row, 8, "Vm"),
            BaseKv = Finite(row, 10, "baseKV"),
            IsReference = type == 3,
        };
        builder.AddBus(row.Line, bus, isolated: type == 4);
    }

    private void AddBranch(NumberRow row)
    {
        if (row[11] is not (0 or 1))
        {
            faults.Add(row.Line, $"Branch {row[1]}-{row[2]} has the status {row[11]}. Use 1 (in service) or 0 (out of service).");
        }
        else if (row[11] == 0)
        {
            builder.SkipBranch();
        }
        else
        {
            var branch = new Branch(0, 0, Finite(row, 4, "x"))
            {
                ResistancePu = Finite(row, 3, "r"),
                ChargingPu = Finite(row, 5, "b"),
                RatingMw = row[6],
                Tap = Finite(row, 9, "ratio"),
                ShiftDegrees = Finite(row, 10, "angle"),
            };
            builder.AddBranch(row.Line, row[1], row[2], branch, emergencyRatingMw: row[7]);
        }
    }

    private void AddGenerator(NumberRow row, NumberRow? cost, string? fuel)
    {
        if (Finite(row, 8, "status") <= 0 || builder.IndexOf(row.Line, row[1], "generator") is not { } bus)
        {
            return;
        }

        // Limits and costs matter only where the file's generators are dispatched.
        var (minMw, maxMw) = (Bounded(row[10]), Bounded(row[9]));
        if (_withCosts && !(row[10] <= row[9] && row[10] < double.PositiveInfinity && row[9] > double.NegativeInfinity))
        {
            var fault = row[10] > row[9] ? "above" : "and";
            faults.Add(row.Line, $"The generator at bus {row[1]} has Pmin {row[10]} {fault} Pmax {row[9]}. Correct one of them.");
        }

        var generator = new Generator(bus, minMw, maxMw, cost is null ? null : MatpowerCosts.Read(cost, row[1], faults))
        {
            OutputMw = Finite(row, 2, "Pg"),
            OutputMvar = Finite(row, 3, "Qg"),
            HoldsVoltage = _regulatedBuses.Contains(row[1]),
        };
        builder.AddGenerator(generator, Finite(row, 6, "Vg"), new(row.Line, fuel));

        static double Bounded(double limit) => double.IsNaN(limit) ? 0 : Math.Clamp(limit, double.MinValue, double.MaxValue);
    }

    private double Finite(NumberRow row, int column, string name)
    {
        if (double.IsFinite(row[column]))
        {
            return row[column];
        }

        faults.Add(row.Line, $"{name} (column {column}) is {row[column]}. It must be a finite number.");
        return 1;
    }
}
