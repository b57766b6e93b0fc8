namespace EssGrid.Benchmarks;

/// <summary>Some measurements that are chosen together on the command line.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>One line, for <c>--help</c>.</summary>
    string Description { get; }

    Task RunAsync(BenchmarkRun run);
}
