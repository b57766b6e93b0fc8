using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EssGrid.Studies.Grid.Planning;
using static System.FormattableString;

namespace EssGrid.Studies.Grid.Scenarios;

/// <summary>A study's scenarios, by number: each path in turn, once for every draw of outages. Negative numbers are single weeks of them.</summary>
internal sealed class ScenarioSet(GridModel model)
{
    /// <summary>Far past any study's own. From here on, each scenario has a drawn path to itself.</summary>
    public const int FirstFresh = 1 << 24;

    private const int WeeksOfYear = 52;

    private readonly GridScenarios _paths = model.Problem.Scenarios;

    public static int PathOf(GridScenarios paths, int scenario) =>
        scenario < 0 ? PathOf(paths, ~scenario / WeeksOfYear) : scenario >= FirstFresh ? scenario : scenario / paths.ScenariosPerPath;

    /// <summary>A year's worth of weeks, from a sample's scenarios in turn, each as a period of its own. Null where paths are too short.</summary>
    public Sample? WeeksOf(Sample sample)
    {
        if (_paths.Layout.Periods is not [{ Hours: >= 8 * GridModel.HoursOfWeek and var hours }])
        {
            return null;
        }

        int[] weeks = [.. Enumerable.Range(0, hours / GridModel.HoursOfWeek).Select(week => ~((sample.Paths[week % sample.Count] * WeeksOfYear) + week))];
        return Sample.Even(0, weeks.Length) with { Paths = weeks };
    }

    public string NameOf(int scenario)
    {
        var name = PathName(PathOf(_paths, scenario));
        return _paths.ScenariosPerPath > 1 && scenario < FirstFresh ? Invariant($"{name}, draw {DrawOf(scenario) + 1}") : name;
    }

    public string PathName(int path) => _paths.Drawn is null ? _paths.Given[path].Name : Invariant($"{path + 1}");

    /// <inheritdoc cref="Scenario.Model"/>
    public GridModel ModelOf(int scenario) => ModelOfPath(PathOf(_paths, scenario));

    /// <summary>As the study gives it: in its layout, and without outages.</summary>
    public double[] Path(int path) => _paths.Drawn is { } drawn
        ? drawn.Model.Draw(drawn.Seed, path)
        : _paths.Stored?.Sampler.Draw(path) ?? ImmutableCollectionsMarshal.AsArray(_paths.Given[path].Values)!;

    /// <param name="path">The values of its path, where they are at hand.</param>
    public Scenario Open(int scenario, double[]? path = null)
    {
        if (scenario < 0)
        {
            var (whole, values, _) = Open(~scenario / WeeksOfYear, path);
            int[] hours = [.. Enumerable.Range(~scenario % WeeksOfYear * GridModel.HoursOfWeek, GridModel.HoursOfWeek)];
            return new(model.OfHours(hours.Length), whole.Excerpt(values, hours), Number: null);
        }

        var number = PathOf(_paths, scenario);
        var opened = OpenPath(number, path) with { Number = scenario };
        model.Outages.Draw(opened, PathName(number), DrawOf(scenario));
        return opened;
    }

    /// <summary>A path at its own length, with room for the series of its outages.</summary>
    public Scenario OpenPath(int path, double[]? values = null)
    {
        var own = ModelOfPath(path);
        values ??= Path(path);
        values = own == model ? values : LeapDay.Remove(values);
        Array.Resize(ref values, model.Outages.Series * own.PathHours);
        return new(own, values, Number: null);
    }

    /// <summary>A scenario's values in the study's layout, so that they can be compared with any other's.</summary>
    public double[] Aligned(Scenario scenario) => scenario.Model == model ? scenario.Values : LeapDay.Insert(scenario.Values);

    /// <summary>Goes through the scenarios one at a time.</summary>
    public Scenario MeanOf(Sample sample, CancellationToken cancellation)
    {
        var mean = new double[model.Outages.Series * model.PathHours];
        foreach (var (scenario, probability) in sample.Paths.Zip(sample.Probabilities))
        {
            cancellation.ThrowIfCancellationRequested();
            TensorPrimitives.MultiplyAdd(Aligned(Open(scenario)), probability, mean, mean);
        }

        return new(model, mean, Number: null);
    }

    private GridModel ModelOfPath(int path) => _paths.Drawn is null && _paths.Given[path].LacksLeapDay ? model.OfHours(LeapDay.HoursWithout) : model;

    private int DrawOf(int scenario) => scenario >= FirstFresh ? 0 : scenario % _paths.ScenariosPerPath;
}

/// <summary>All that happens to the grid in a year.</summary>
/// <param name="Model">The study's; or that of a common year among leap years.</param>
/// <param name="Values">Each series in turn, over the model's hours: those of the path, and then those of the outages.</param>
/// <param name="Number">Null where it is none of the study's, as their mean and their weeks are.</param>
internal sealed record Scenario(GridModel Model, double[] Values, int? Number);
