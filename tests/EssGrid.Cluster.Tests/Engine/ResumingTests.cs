using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Jobs;
using EssGrid.Grains.Storage;
using EssGrid.Silo.Embedded;
using EssGrid.Studies.Engine;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class ResumingTests : IDisposable
{
    private const int Rounds = 6;

    /// <summary>Candidates 1 to 6 times scenarios 0 to 4.</summary>
    private const string Answer = "210";

    private readonly ScratchFolder _folder = new();
    private readonly ScriptedStudy _study;
    private volatile int _stuckAt = 4;
    private volatile bool _isStuck;
    private int _recalled;

    public ResumingTests() => _study = new(SearchAsync)
    {
        Valuer = (work, cancellation) =>
        {
            if (work.Candidates[0][0] == _stuckAt)
            {
                _isStuck = true;
                cancellation.WaitHandle.WaitOne();
                return new([double.NaN], []);
            }

            return new([work.Candidates[0][0] * work.Scenario], []);
        },
    };

    private FolderBlobStore Blobs => new(_folder.Root);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_stopped_search_gives_its_best_so_far_and_resumes_without_solving_a_finished_round_again()
    {
        var stopped = await StopInRoundFourAsync();
        Assert.Equal((JobState.Done, ResultStatus.Limit, 3, "60"), (stopped.State, stopped.Result, stopped.Iteration, stopped.Summary));

        var resumed = await ResumeAsync();

        Assert.Equal((ResultStatus.Optimal, Rounds, Answer, 3), (resumed.Result, resumed.Iteration, resumed.Summary, _recalled));
        Assert.Equal(Rounds * 5, _study.Solved.Count(work => work.Candidates[0][0] != 4) + 5);
    }

    [Fact]
    public async Task A_damaged_checkpoint_is_computed_again_with_those_after_it()
    {
        var second = _folder[BlobNames.Round((await StopInRoundFourAsync()).Id, 2)];
        var bytes = File.ReadAllBytes(second);
        bytes[^9] ^= 1;
        File.WriteAllBytes(second, bytes);

        var resumed = await ResumeAsync();

        Assert.Equal((Answer, Rounds, 1), (resumed.Summary, resumed.Iteration, _recalled));
    }

    [Fact]
    public async Task A_time_limit_stops_the_search_and_is_no_part_of_the_study()
    {
        await using (var silo = new OneSilo(Blobs))
        {
            var stopped = await OneSilo.EndOfAsync(await silo.StartAsync(_study.Package() with { TimeLimitSeconds = 0.3 }));
            Assert.Equal(ResultStatus.Limit, stopped.Result);
            Assert.Equal((Answer, stopped.Iteration), ((await ResumeAsync()).Summary, _recalled));
        }
    }

    [Fact]
    public async Task A_search_that_is_stopped_before_it_has_a_plan_has_no_files()
    {
        var study = new ScriptedStudy(async context =>
        {
            await Task.Delay(Timeout.Infinite, context.Stopping);
            return 0;
        });
        await using var silo = new OneSilo(Blobs);

        var status = await OneSilo.EndOfAsync(await silo.StartAsync(study.Package() with { TimeLimitSeconds = 0.01 }));

        Assert.Equal((ResultStatus.Limit, null), (status.Result, status.Files));
    }

    [Fact]
    public async Task A_job_whose_checkpoints_cannot_be_written_fails_with_the_reason_after_a_few_tries()
    {
        var tries = 0;
        var study = new ScriptedStudy(context =>
        {
            tries++;
            return context.SumAsync(1, 1);
        });
        _folder.Write(BlobNames.Rounds(PackageFormat.HashProblem(study.Package())[..16]), "A file where the folder should be.");
        await using var silo = new OneSilo(Blobs);

        var status = await silo.RunAsync(study);

        // The pair keeps its answer, since its round is never stored.
        Assert.Equal((JobState.Failed, 5, 1), (status.State, tries, study.Solved.Count));
        Assert.Contains("rounds", status.Error);
    }

    [Fact]
    public async Task Of_two_coordinators_that_finish_one_round_the_second_goes_on_only_if_it_found_the_same()
    {
        static Checkpoint Round(string request, double sum) => new("search", request, new([[[1]]], [new([[sum]], [[]])]));
        var journals = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Journal.OpenAsync(Blobs, "job", default)));

        await journals[0].AppendAsync(Round("same", 1), default);

        await journals[1].AppendAsync(Round("same", 1), default);
        await Assert.ThrowsAsync<IOException>(() => journals[2].AppendAsync(Round("same", 2), default));
        await Assert.ThrowsAsync<IOException>(() => journals[3].AppendAsync(Round("other", 1), default));
        Assert.Equal([1, 1, 0, 0], journals.Select(journal => journal.Count));
        Assert.Equal(1, Assert.Single((await Journal.OpenAsync(Blobs, "job", default)).Recall("search")).Values[0].Sums[0][0]);
    }

    private async Task<double> SearchAsync(ISearchContext context)
    {
        _recalled = context.Recall("search").Count;
        var total = 0.0;
        try
        {
            for (var candidate = 1; candidate <= Rounds; candidate++)
            {
                total += await context.SumAsync(5, candidate);
            }
        }
        catch (OperationCanceledException)
        {
            // What has been added up so far is the answer.
        }

        return total;
    }

    private async Task<JobStatus> StopInRoundFourAsync()
    {
        await using var silo = new OneSilo(Blobs);
        var job = await silo.StartAsync(_study.Package());
        await Eventually.HoldsAsync(() => _isStuck);
        await job.Coordinator.ConcludeAsync();
        return await OneSilo.EndOfAsync(job);
    }

    private async Task<JobStatus> ResumeAsync()
    {
        _stuckAt = -1;
        await using var silo = new OneSilo(Blobs);
        return await silo.RunAsync(_study);
    }
}
