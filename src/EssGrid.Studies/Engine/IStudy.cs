namespace EssGrid.Studies.Engine;

/// <summary>One problem, ready to be solved. A silo holds one instance for all its threads.</summary>
public interface IStudy
{
    /// <summary>The source of the study's sample paths, where they are not a part of its problem.</summary>
    IPathSampler? Sampler => null;

    /// <summary>The number of a scenario's path in the <see cref="Sampler"/>.</summary>
    int PathOf(int scenario) => scenario;

    /// <summary>
    /// Finds the answer. It runs in the coordinator, off the Orleans scheduler, and leaves the heavy work to
    /// <see cref="ISearchContext.ValueAsync"/>. After a crash it runs again from its start, so it must be deterministic.
    /// </summary>
    Task<StudyResult> SearchAsync(ISearchContext context);

    /// <summary>Values a block of candidates in one scenario. Runs on any silo, on many threads at once, and may be repeated.</summary>
    ScenarioValue Value(ScenarioWork work, CancellationToken cancellation);

    /// <summary>
    /// Does, on a spare thread while the silo starts, what the first valuations would otherwise wait for. It may never be called,
    /// and what it throws is ignored.
    /// </summary>
    void Prepare()
    {
    }

    /// <summary>Opens what <see cref="IWarmStart.Pack"/> gave on another silo.</summary>
    IWarmStart? UnpackWarmStart(byte[] packed) => null;
}

/// <summary>Draws sample paths. Path <c>i</c> depends on the model, the seed and <c>i</c> alone.</summary>
public interface IPathSampler
{
    /// <summary>A hash of the model and the seed, under which the paths are stored and shared between jobs.</summary>
    string Fingerprint { get; }

    double[] Draw(int path);
}

/// <param name="Measure">What to compute; each kind numbers its own measures.</param>
/// <param name="Candidates">One block of the valuation's candidates.</param>
public sealed record ScenarioWork(int Stage, int Scenario, int Measure, IReadOnlyList<double[]> Candidates)
{
    /// <summary>The scenario's path from the blob store, where the study has a sampler.</summary>
    public double[]? Path { get; init; }

    /// <summary>What the last call for this scenario left behind. It may be lost at any time.</summary>
    public IWarmStart? WarmStart { get; init; }
}

/// <param name="Summed">Numbers to be weighted and added up over scenarios: the same count in every scenario, candidate after candidate.</param>
/// <param name="Kept">Numbers that reach the search as they are, scenario by scenario. Keep them few.</param>
public sealed record ScenarioValue(double[] Summed, double[] Kept)
{
    public IWarmStart? WarmStart { get; init; }
}

/// <summary>State that makes a scenario's next solve quicker. It is never stored, and no two solves use it at once.</summary>
public interface IWarmStart
{
    int Bytes { get; }

    /// <summary>For a silo that takes the scenario over; null if that silo must start from cold.</summary>
    byte[]? Pack() => null;
}
