using System.Text;
using System.Text.Json.Nodes;
using EssGrid.Core.Networks;
using EssGrid.Formats.Input;
using EssGrid.Formats.Results;
using static System.FormattableString;

namespace EssGrid.Formats.Networks;

/// <summary>A network's size and its solved base case, as <c>essgrid network</c> prints them.</summary>
public sealed class NetworkSummary
{
    private readonly NetworkFile _file;
    private readonly int _islands;
    private readonly double? _costPerHour;
    private readonly RadialCase? _radial;

    /// <summary>Solves the base case. One that cannot balance is a fault, and the rest of the summary still holds.</summary>
    public NetworkSummary(NetworkFile file, Diagnostics diagnostics)
    {
        _file = file;
        _islands = Islands.Of(Network).Count;
        if (_islands == 1 && Network.Branches.Length == Network.Buses.Length - 1 && Network.DcLines is null)
        {
            file.WarnIfUnrated(diagnostics);
            _radial = SolveRadial(diagnostics);
        }
        else
        {
            file.CheckForDcFlow(diagnostics);
            diagnostics.ThrowIfFaulty();
        }

        _costPerHour = SolveDispatch(diagnostics);
        Warnings = [.. diagnostics.Warnings.Select(warning => warning.ToString())];
    }

    public ImmutableArray<string> Warnings { get; }

    private Network Network => _file.Network;

    private double LoadMw => Math.Round(Network.Buses.Sum(bus => bus.LoadMw), 9);

    public string ToJson() => Encoding.UTF8.GetString(ResultJson.Write(new JsonObject
    {
        ["buses"] = Network.Buses.Length,
        ["branches"] = Network.Branches.Length,
        ["dc_lines"] = Network.DcLines?.Length ?? 0,
        ["generators"] = Network.Generators.Length,
        ["load_mw"] = LoadMw,
        ["islands"] = _islands,
        ["dc_opf_cost"] = _costPerHour,
        ["radial"] = _radial is null ? null : new JsonObject
        {
            ["loss_kw"] = _radial.LossKw,
            ["min_voltage_pu"] = _radial.MinVoltagePu,
            ["min_voltage_bus"] = _radial.MinVoltageBus,
        },
        ["warnings"] = ResultJson.List(Warnings, warning => warning),
    }));

    public string ToText()
    {
        var rated = Network.Branches.Count(branch => branch.RatingMw is not null);
        var isolated = _file.IsolatedBuses.IsEmpty ? "" : Invariant($" (and {_file.IsolatedBuses.Length:N0} isolated, left out)");
        (string Label, string? Value)[] lines =
        [
            ("Network", Network.Name),
            ("Buses", Invariant($"{Network.Buses.Length:N0}{isolated}")),
            ("Branches", Invariant($"{Network.Branches.Length:N0}, of which {rated:N0} rated")),
            ("DC lines", Network.DcLines is { } links ? Invariant($"{links.Length:N0}") : null),
            ("Generators", Invariant($"{Network.Generators.Length:N0}")),
            ("Load", Invariant($"{LoadMw:#,0.####} MW")),
            ("Islands", Invariant($"{_islands:N0}")),
            ("DC OPF cost", _costPerHour is null ? null : Invariant($"{_costPerHour:N2} per hour")),
            ("Radial losses", _radial is null ? null : Invariant($"{_radial.LossKw:N2} kW")),
            ("Lowest voltage", _radial is null ? null : Invariant($"{_radial.MinVoltagePu:0.00000} p.u. at bus {_radial.MinVoltageBus}")),
        ];
        return string.Concat(lines.Where(line => line.Value is not null).Select(line => $"{line.Label,-16}{line.Value}{Environment.NewLine}"));
    }

    private double? SolveDispatch(Diagnostics diagnostics)
    {
        if (Network.Generators.Any(unit => unit.Cost is null))
        {
            diagnostics.Warn(new(_file.Path), "The file gives no costs, so there is no DC OPF. A grid study on it needs a table of generators.");
            return null;
        }

        var dispatch = DcOptimalPowerFlow.Solve(Network);
        if (dispatch.Obstacle is not null)
        {
            diagnostics.Fault(new(_file.Path), $"The base case cannot balance. {dispatch.Obstacle}");
        }

        return dispatch.CostPerHour;
    }

    private RadialCase? SolveRadial(Diagnostics diagnostics)
    {
        var flows = RadialNetwork.TryCreate(Network, out var radial, out var obstacle)
            ? new RadialSweep(radial).Solve([1], [], keepVoltages: true)
            : null;
        if (flows?.Converged(0) != true)
        {
            obstacle ??= "The sweep does not converge: the load is more than the branches can carry. "
                + "Check that loads are in MW and impedances in per unit.";
            diagnostics.Warn(new(_file.Path), $"There is no radial load flow. {obstacle}");
            return null;
        }

        var lowest = Enumerable.Range(0, Network.Buses.Length).MinBy(bus => flows.VoltagesPu![0, bus].Magnitude);
        return new(1000 * flows.LossMw[0], flows.MinVoltagePu[0], Network.Buses[lowest].Number);
    }

    private sealed record RadialCase(double LossKw, double MinVoltagePu, int MinVoltageBus);
}
