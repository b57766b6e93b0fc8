using EssGrid.Cluster.Tests.Support;
using EssGrid.Contracts.Jobs;
using EssGrid.Grains.Paths;
using EssGrid.Grains.Storage;
using EssGrid.Studies.Engine;
using Microsoft.Extensions.DependencyInjection;

namespace EssGrid.Cluster.Tests.Engine;

public sealed class LargePathTests
{
    [Fact]
    public async Task A_block_of_paths_that_is_larger_than_any_message_reaches_both_silos_and_is_drawn_once()
    {
        var sampler = new LongSampler();
        var package = PackageFormat.Write(new ScriptedStudy(_ => Task.FromResult(0.0)) { Sampler = sampler }.Package());
        var input = new JobInput("job", BlobNames.Hash(package.Span));
        await using var silos = await SilosInProcess.StartAsync(new() { Threads = 1 }, new() { Threads = 1 });
        await silos.Cluster.StartAdditionalSiloAsync();
        await silos.Blobs.WriteAsync(BlobNames.Input(input), package, default);

        var caches = silos.Cluster.Silos.Select(silo => silo.ServiceProvider.GetRequiredService<PathCache>());
        var paths = await Task.WhenAll(caches.Select(cache => cache.GetAsync(input, sampler.Fingerprint, 15).AsTask()))
            .WaitAsync(ChildProcess.Patience);

        Assert.Equal([15, 15], paths.Select(path => path[^1]));
        Assert.Equal(PathBlock.Size, sampler.Draws);
    }

    /// <summary>Its blocks have 102 MiB, and Orleans drops a message of over 100.</summary>
    private sealed class LongSampler : IPathSampler
    {
        private int _draws;

        public int Draws => _draws;

        public string Fingerprint => "long";

        public double[] Draw(int path)
        {
            Interlocked.Increment(ref _draws);
            var values = new double[(102 << 20) / PathBlock.Size / sizeof(double)];
            values[^1] = path;
            return values;
        }
    }
}
