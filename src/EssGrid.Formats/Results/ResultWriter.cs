using System.Text.Json.Nodes;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.Results;

internal interface IResultWriter
{
    bool Writes(StudyResult result);

    JsonObject Keys(StudyResult result);

    IEnumerable<ResultTable> Tables(StudyResult result);
}

/// <summary>What one study kind adds to the result files.</summary>
internal abstract class ResultWriter<TResult> : IResultWriter
    where TResult : StudyResult
{
    bool IResultWriter.Writes(StudyResult result) => result is TResult;

    JsonObject IResultWriter.Keys(StudyResult result) => Keys((TResult)result);

    IEnumerable<ResultTable> IResultWriter.Tables(StudyResult result) => Tables((TResult)result);

    /// <summary>The kind's own keys of <c>result.json</c>. A number that is not finite is written as null.</summary>
    protected abstract JsonObject Keys(TResult result);

    protected abstract IEnumerable<ResultTable> Tables(TResult result);
}
