using EssGrid.Studies.Consumer;
using EssGrid.Studies.Engine;
using EssGrid.Studies.Feeder;
using EssGrid.Studies.Tests.Consumer;
using EssGrid.Studies.Tests.Feeder;

namespace EssGrid.Studies.Tests;

/// <summary>A checkpoint answers a request with the same hash, which covers the measure. Version 0.1.0 numbered measures from 0.</summary>
public sealed class CheckpointTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_consumer_asks_nothing_that_a_checkpoint_of_version_0_1_0_can_answer(bool demandCharges)
    {
        var measures = await MeasuresAskedAsync(new ConsumerStudy(Sites.Random(1, demandCharges)));

        Assert.Equal(demandCharges ? 4 : 3, measures.Count);
        Assert.Empty(measures.Intersect([0, 1, 2, 3]));
    }

    [Fact]
    public async Task A_feeder_asks_nothing_that_a_checkpoint_of_version_0_1_0_can_answer()
    {
        var measures = await MeasuresAskedAsync(new FeederStudy(SmallFeeder.Problem));

        Assert.Equal(3, measures.Count);
        Assert.Empty(measures.Intersect([0, 1, 2]));
    }

    private static async Task<HashSet<int>> MeasuresAskedAsync(IStudy study)
    {
        var watched = new Watched(study);
        await DirectSearch.RunAsync<StudyResult>(watched);
        return watched.Measures;
    }

    private sealed class Watched(IStudy study) : IStudy
    {
        public HashSet<int> Measures { get; } = [];

        public Task<StudyResult> SearchAsync(ISearchContext context) => study.SearchAsync(context);

        public ScenarioValue Value(ScenarioWork work, CancellationToken cancellation)
        {
            Measures.Add(work.Measure);
            return study.Value(work, cancellation);
        }
    }
}
