using EssGrid.Core.Networks;

namespace EssGrid.Formats.Networks;

/// <summary>Reads the tables of a MATPOWER case, version 2 (Zimmerman and Murillo-Sánchez, MATPOWER User's Manual, Appendix B).</summary>
internal sealed class MatpowerCase(NetworkBuilder builder, NetworkFaults faults, bool withCosts)
{
    private readonly HashSet<double> _regulatedBuses = [];

    public Network? Read(string name, string text)
    {
        var script = MatpowerScript.Run(text, faults);
        RefuseDcLines(script.Table("dcline"));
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
        var costs = withCosts ? MatpowerCosts.RowsFor(generators.Count, script.Table("gencost"), faults) : null;
        foreach (var (i, generator) in generators.Index())
        {
            AddGenerator(generator, costs?[i]);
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

    private void RefuseDcLines(NumberTable? table)
    {
        foreach (var row in table?.Rows.Where(row => row.Numbers is not [_, _, 0, ..]) ?? [])
        {
            faults.Add(
                row.Line,
                $"EssGrid does not model DC lines (mpc.dcline). Set this one's status to 0, and put its transfer in the loads at its ends.");
        }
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
        else if (row[11] == 1)
        {
            builder.AddBranch(row.Line, row[1], row[2], new Branch(0, 0, Finite(row, 4, "x"))
            {
                ResistancePu = Finite(row, 3, "r"),
                ChargingPu = Finite(row, 5, "b"),
                RatingMw = row[6],
                Tap = Finite(row, 9, "ratio"),
                ShiftDegrees = Finite(row, 10, "angle"),
            });
        }
    }

    private void AddGenerator(NumberRow row, NumberRow? cost)
    {
        if (Finite(row, 8, "status") <= 0 || builder.IndexOf(row.Line, row[1], "generator") is not { } bus)
        {
            return;
        }

        // Limits and costs matter only where the file's generators are dispatched.
        var (minMw, maxMw) = withCosts ? (Finite(row, 10, "Pmin"), Finite(row, 9, "Pmax")) : (Bounded(row[10]), Bounded(row[9]));
        if (withCosts && minMw > maxMw)
        {
            faults.Add(row.Line, $"The generator at bus {row[1]} has Pmin {minMw} above Pmax {maxMw}. Correct one of them.");
        }

        var generator = new Generator(bus, minMw, maxMw, cost is null ? null : MatpowerCosts.Read(cost, row[1], faults))
        {
            OutputMw = Finite(row, 2, "Pg"),
            OutputMvar = Finite(row, 3, "Qg"),
            HoldsVoltage = _regulatedBuses.Contains(row[1]),
        };
        builder.AddGenerator(generator, Finite(row, 6, "Vg"));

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
