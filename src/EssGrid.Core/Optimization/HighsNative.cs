using System.Reflection;
using System.Runtime.InteropServices;

namespace EssGrid.Core.Optimization;

/// <summary>The C API of the HiGHS library that Google.OrTools carries. A call returns -1 for an error.</summary>
internal static unsafe partial class HighsNative
{
    private const string Library = "highs";

    static HighsNative() => NativeLibrary.SetDllImportResolver(typeof(HighsNative).Assembly, Resolve);

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, [MarshalAs(UnmanagedType.I4)] bool value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setStringOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, string value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_changeColIntegrality")]
    public static partial int ChangeIntegrality(nint highs, int column, int integrality);

    [LibraryImport(Library, EntryPoint = "Highs_passLp")]
    public static partial int PassLp(
        nint highs, int columns, int rows, int entries, int format, int sense, double offset,
        ReadOnlySpan<double> costs, ReadOnlySpan<double> columnLower, ReadOnlySpan<double> columnUpper,
        ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper,
        ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int ChangeColumnBounds(nint highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsByRange")]
    public static partial int ChangeRowBounds(nint highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int ChangeCosts(nint highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setCallback")]
    public static partial int SetCallback(nint highs, delegate* unmanaged<int, byte*, void*, int*, nint, void> callback, nint state);

    [LibraryImport(Library, EntryPoint = "Highs_startCallback")]
    public static partial int StartCallback(nint highs, int type);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial int GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getObjectiveValue")]
    public static partial double GetObjectiveValue(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs, Span<double> values, Span<double> reducedCosts, Span<double> rowValues, Span<double> rowDuals);

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        var file = OperatingSystem.IsWindows() ? "highs.dll" : OperatingSystem.IsMacOS() ? "libhighs.1.dylib" : "libhighs.so.1";
        return name == Library ? NativeLibrary.Load(file, assembly, searchPath) : 0;
    }
}
