using System.Text.Json;
using System.Text.Json.Nodes;
using EssGrid.Studies.Engine;

namespace EssGrid.Formats.StudyFiles;

/// <summary>The study file of one kind. Derive from <see cref="StudyFormat{TInputs}"/>.</summary>
internal interface IStudyFormat
{
    /// <summary>The value of <c>kind</c>.</summary>
    string Kind { get; }

    JsonObject Schema();

    /// <exception cref="Input.BadInputException">With every fault that was found.</exception>
    StudyPackage Read(StudyKey study);
}

/// <summary>Reads the keys that all kinds share, and leaves the rest to the kind.</summary>
/// <typeparam name="TInputs">A record of the kind's top-level values.</typeparam>
internal abstract class StudyFormat<TInputs> : IStudyFormat
{
    public abstract string Kind { get; }

    public JsonObject Schema()
    {
        var schema = Shape.Mapping(keys => (DeclareCommon(keys), Declare(keys))).Schema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"EssGrid {Kind} study");
        return schema;
    }

    public StudyPackage Read(StudyKey study)
    {
        var (common, inputs) = Shape.Mapping(keys => (DeclareCommon(keys), Declare(keys))).Read(study);
        CheckAcross(inputs, study);
        study.Diagnostics.ThrowIfFaulty();
        var problem = Pack(inputs, study);
        study.Diagnostics.ThrowIfFaulty();
        return new(study.Study.Header(Kind, common.Name ?? $"{char.ToUpperInvariant(Kind[0])}{Kind[1..]} study", common.Currency), problem)
        {
            TimeLimitSeconds = study.Study.TimeLimitSeconds,
        };
    }

    /// <summary>Asks for the kind's top-level keys, under the rules of <see cref="Shape.Mapping"/>.</summary>
    protected abstract TInputs Declare(Keys keys);

    /// <summary>Checks one part against another even though a third is at fault. A part that is at fault is null or 0.</summary>
    protected virtual void CheckAcross(TInputs inputs, StudyKey study)
    {
    }

    /// <summary>Makes the kind's problem from inputs that have no fault. It may still report some.</summary>
    protected abstract JsonElement Pack(TInputs inputs, StudyKey study);

    private (string? Name, string Currency) DeclareCommon(Keys keys)
    {
        keys.Optional("$schema", Shape.Text, "Where an editor finds this schema, in a study written as JSON.");
        keys.Required("version", Shape.Integer(1, StudyReader.Version), "The version of the study format.");
        keys.Required("kind", Shape.Word(Kind), "The kind of study.");
        var name = keys.Optional("name", Shape.Text, "The title of the report.");
        var currency = keys.Optional("currency", Shape.Text, "USD", "The currency of every cost and price. A label: nothing is converted.");
        var seeds = new IntegerShape<long>(0, (long)NumberShape.Largest).Check((seed, key) => key.Study.Seed = seed);
        keys.Optional("seed", seeds, StudyContext.DefaultSeed, "Fixes every random draw.");
        return (name, currency);
    }
}
