using EssGrid.Contracts.Jobs;
using EssGrid.Studies.Checking;
using EssGrid.Studies.Engine;

namespace EssGrid.Grains.Intake;

/// <summary>Refuses a package that no console could have written.</summary>
internal static class PackageCheck
{
    /// <summary>Only a silo knows which kinds it opens, so the problem of an unknown one passes here.</summary>
    public static Task<StudyPackage> CheckAsync(StudyPackage package) => OwnThread.Run("essgrid check", () =>
    {
        try
        {
            CheckHeader(package.Header);
            package.Kind?.Check(package, new("problem"));
            return package;
        }
        catch (UnsolvableStudyException fault)
        {
            throw Refusal(fault);
        }
    });

    /// <summary>The kind and the name go into the list of jobs, which must stay small.</summary>
    public static void CheckHeader(StudyHeader header)
    {
        var at = new Field("header");
        foreach (var (key, text) in new[] { ("kind", header.Kind), ("name", header.Name), ("currency", header.Currency) })
        {
            if (text.Length is 0 or > CommonRanges.LongestText || text.Any(char.IsControl))
            {
                at[key].Refuse($"has {text.Length:N0} characters. It must be one line, of 1 to {CommonRanges.LongestText:N0}.");
            }
        }

        at.Number(header.Seed, CommonRanges.Seed);
    }

    public static JobException Refusal(UnsolvableStudyException fault) =>
        new(JobFault.BadInput, $"The study package is refused: {fault.Message}");
}
