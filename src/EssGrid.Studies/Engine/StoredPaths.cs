namespace EssGrid.Studies.Engine;

/// <summary>Given paths that have been taken out of their package. They are all equally long.</summary>
/// <param name="Sampler">Fetches them.</param>
/// <param name="Lowest">For each place in a path, the least value that any path has there.</param>
internal sealed record StoredPaths(IPathSampler Sampler, double[] Lowest, double[] Highest);
