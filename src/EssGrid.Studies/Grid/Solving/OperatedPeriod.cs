using EssGrid.Core.Optimization.Simplex;

namespace EssGrid.Studies.Grid.Solving;

/// <summary>The workspace of one period: its numbers, its program, both solutions, and what decides what the program holds.</summary>
internal sealed class OperatedPeriod
{
    /// <param name="warm">Takes the period's program.</param>
    /// <param name="own">Takes the programs of single parts.</param>
    public OperatedPeriod(GridModel model, PeriodInputs inputs, WarmProgram warm, WarmProgram own, WatchList watches)
    {
        var basis = watches.Basis;
        Inputs = inputs;
        Program = new(model.Lines, inputs, warm, watches);
        Dispatch = new(model.Network, inputs);
        Prices = new(model.Network, inputs);
        Bound = new(inputs, Prices);
        Flows = new(model, inputs, Dispatch, watches);
        Screening = new(inputs, Program, Dispatch, Prices, basis, model.TypicalPrice);
        Parts = new(model, inputs, Prices, Bound, own, basis);
    }

    public PeriodInputs Inputs { get; }

    public PeriodProgram Program { get; }

    public PeriodDispatch Dispatch { get; }

    public PeriodPrices Prices { get; }

    public DualBound Bound { get; }

    public FlowScreening Flows { get; }

    public Screening Screening { get; }

    public PartScreening Parts { get; }
}
