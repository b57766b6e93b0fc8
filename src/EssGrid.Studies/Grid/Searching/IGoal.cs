using EssGrid.Studies.Grid.Planning;

namespace EssGrid.Studies.Grid.Searching;

/// <summary>Something to minimise over plans. It keeps the best plan that it has seen.</summary>
internal interface IGoal
{
    /// <summary>A scope whose bound is this or more has nothing that is worth finding. Infinite while no plan is known.</summary>
    double Cutoff { get; }

    /// <summary>Null where the cuts leave the scope no plan.</summary>
    Relaxation? Relax(Scope scope);

    /// <summary>
    /// Yields plans of a convex scope until its bound reaches the cutoff, or comes no closer. Each must be in the <see cref="Findings"/>
    /// before the next is asked for.
    /// </summary>
    IEnumerable<Trial> Pursue(Scope scope);
}
