using EssGrid.Studies.Grid.Scenarios;
using EssGrid.Studies.Grid.Stating;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>A limit that no dispatch of a path meets, in the hour in which it is missed by most.</summary>
/// <param name="Excess">As in a <see cref="Breach"/>.</param>
internal sealed record Imbalance(int Period, int Hour, LimitId Limit, double Excess)
{
    public const int Length = 5;

    public static Imbalance Unpack(ReadOnlySpan<double> numbers) =>
        new((int)numbers[0], (int)numbers[1], new(IsFlow: numbers[2] != 0, (int)numbers[3]), numbers[4]);

    public double[] Pack() => [Period, Hour, Limit.IsFlow ? 1 : 0, Limit.Index, Excess];

    /// <summary>When, where, by how much, and what would mend it.</summary>
    public string Explain(Scenario scenario, int stage)
    {
        var (model, path, _) = scenario;
        var statement = model.StatementOf(stage, Period);
        var hour = model.Layout.Start(Period) + Hour;
        var breach = new Breach(Excess, amount => model.At(amount, path, hour));
        var why = Limit.IsFlow ? model.Lines.Explain(Limit.Index, statement, model.Grids[stage], breach) : statement.Rows[Limit.Index].Explain!(breach);
        return Invariant($"in hour {Hour} of period '{model.Layout.Periods[Period].Name}', {why}");
    }
}

/// <summary>One of the flow limits, or one of a statement's rows.</summary>
internal readonly record struct LimitId(bool IsFlow, int Index);
