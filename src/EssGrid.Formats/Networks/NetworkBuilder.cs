using EssGrid.Core.Networks;
using EssGrid.Studies.Checking;

namespace EssGrid.Formats.Networks;

/// <summary>Collects the elements of a network from a file of any format, and checks what holds for every format.</summary>
internal sealed class NetworkBuilder(NetworkFaults faults)
{
    private const int MostBuses = CommonRanges.MostBuses;
    private const int LeftOut = -1;

    private readonly Dictionary<int, (int Index, int Line)> _busByNumber = [];
    private readonly List<Bus> _buses = [];
    private readonly List<Branch> _branches = [];
    private readonly List<BranchSource> _branchSources = [];
    private readonly List<Generator> _generators = [];
    private readonly List<GeneratorSource> _generatorSources = [];
    private readonly List<DcLine> _dcLines = [];

    public ImmutableArray<BranchSource> BranchSources => [.. _branchSources];

    /// <summary>The branches that the file has listed so far, in service or not.</summary>
    public int BranchRows { get; private set; }

    public ImmutableArray<GeneratorSource> GeneratorSources => [.. _generatorSources];

    public ImmutableArray<int> IsolatedBuses => [.. _busByNumber.Where(bus => bus.Value.Index == LeftOut).Select(bus => bus.Key).Order()];

    public int BusNumber(int line, double number)
    {
        if (double.IsInteger(number) && number is >= 0 and <= int.MaxValue)
        {
            return (int)number;
        }

        faults.Add(line, $"The bus number {number} must be a whole number from 0 to {int.MaxValue}.");
        return -line;
    }

    public void AddBus(int line, Bus bus, bool isolated)
    {
        if (!_busByNumber.TryAdd(bus.Number, (isolated ? LeftOut : _buses.Count, line)))
        {
            faults.Add(line, $"Bus {bus.Number} is already on line {_busByNumber[bus.Number].Line}. Give each bus its own number.");
        }
        else if (!isolated)
        {
            _buses.Add(bus);
        }
    }

    /// <summary>The index of a bus; null where it is isolated or unknown, so that what is connected to it is left out.</summary>
    public int? IndexOf(int line, double number, string element)
    {
        if (double.IsInteger(number) && _busByNumber.TryGetValue((int)number, out var bus))
        {
            return bus.Index == LeftOut ? null : bus.Index;
        }

        faults.Add(line, $"This {element} is at bus {number}, which is not among the buses. Add the bus or correct the number.");
        return null;
    }

    /// <summary>One that is out of service keeps its number.</summary>
    public void SkipBranch() => BranchRows++;

    /// <param name="branch">Its <see cref="Branch.RatingMw"/> and <see cref="Branch.Tap"/> as files give them, with 0 for none.</param>
    public void AddBranch(int line, double fromBus, double toBus, Branch branch, double emergencyRatingMw)
    {
        BranchRows++;
        if ((IndexOf(line, fromBus, "branch"), IndexOf(line, toBus, "branch")) is not ({ } from, { } to))
        {
            return;
        }

        if (from == to)
        {
            faults.Add(line, $"This branch joins bus {fromBus} to itself. Correct one end, or remove it.");
        }

        if (branch.RatingMw is not >= 0)
        {
            faults.Add(line, $"Branch {fromBus}-{toBus} has the rating {branch.RatingMw}. Give it in MVA, or 0 for no limit.");
        }

        if (branch.Tap < 0)
        {
            faults.Add(line, $"Branch {fromBus}-{toBus} has the turns ratio {branch.Tap}. Give a positive ratio, or 0 for a line.");
        }

        _branchSources.Add(new(line, BranchRows, emergencyRatingMw));
        _branches.Add(branch with
        {
            From = from,
            To = to,
            RatingMw = branch.RatingMw is 0 or double.PositiveInfinity ? null : branch.RatingMw,
            Tap = branch.Tap == 0 ? 1 : branch.Tap,
        });
    }

    public void AddDcLine(int line, double fromBus, double toBus, DcLine link)
    {
        if ((IndexOf(line, fromBus, "DC line"), IndexOf(line, toBus, "DC line")) is not ({ } from, { } to))
        {
            return;
        }

        if (!(link.MinMw <= link.MaxMw))
        {
            faults.Add(line, $"DC line {fromBus}-{toBus} sends from {link.MinMw} to {link.MaxMw} MW. Make PMIN no more than PMAX.");
        }

        if (link is { LossShare: < 0 or >= 1 } or { LossMw: < 0 })
        {
            faults.Add(
                line,
                $"DC line {fromBus}-{toBus} loses {link.LossMw} MW and {link.LossShare} of its flow. Give LOSS0 from 0 up, and LOSS1 from 0 to below 1.");
        }

        if (link is { MinMw: < 0, LossShare: > 0 })
        {
            faults.Warn(
                line,
                $"DC line {fromBus}-{toBus} has losses and may run backwards, where the formula makes them gains. Give it as two lines, each with a PMIN of 0.");
        }

        _dcLines.Add(link with { From = from, To = to });
    }

    /// <param name="setPointPu">The voltage that the generator holds, which replaces the bus's own figure as it does in a load flow.</param>
    public void AddGenerator(Generator generator, double setPointPu, GeneratorSource source)
    {
        _generators.Add(generator);
        _generatorSources.Add(source);
        if (generator.HoldsVoltage && setPointPu > 0)
        {
            _buses[generator.Bus] = _buses[generator.Bus] with { VoltagePu = setPointPu };
        }
    }

    public Network Build(string name, double baseMva, int baseMvaLine)
    {
        if (!double.IsFinite(baseMva) || baseMva <= 0)
        {
            faults.Add(baseMvaLine, $"The MVA base is {baseMva}. It must be a positive number, usually 100.");
        }

        if (_buses.Count is 0 or > MostBuses)
        {
            faults.Add(0, $"The network has {_buses.Count} buses in service. It must have from 1 to {MostBuses}.");
        }

        return new(name, baseMva, [.. _buses], [.. _branches], [.. _generators]) { DcLines = _dcLines.Count == 0 ? null : [.. _dcLines] };
    }
}
