using EssGrid.Studies.Engine;

namespace EssGrid.Studies.Checking;

/// <summary>A kind that can tell whether its reader could have made a problem. Every kind of EssGrid's own is one.</summary>
internal interface ICheckedKind : IStudyKind
{
    /// <param name="at">The place of the package's problem.</param>
    /// <exception cref="UnsolvableStudyException">With the place and the value of the first fault.</exception>
    void Check(StudyPackage package, Field at);

    /// <summary>For a kind whose package may keep a part of its problem elsewhere.</summary>
    IStudy Open(StudyPackage package) => Open(package.Problem);
}
