using Microsoft.Playwright;

namespace EssGrid.Cli.Tests.Reports;

/// <summary>The machine's own Chromium, Chrome or Edge, headless and offline. Nothing is downloaded.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const float PatienceMs = 300_000;

    private static readonly string? Executable = Candidates().FirstOrDefault(File.Exists);

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    internal static string? SkipReason =>
        Executable is null ? "Needs Chromium, Chrome or Edge: install one, or name its executable in CHROME_BIN." : null;

    public async Task InitializeAsync()
    {
        if (Executable is not null)
        {
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Executable, Timeout = PatienceMs });
        }
    }

    public async Task DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    /// <summary>A blank page as wide as a small phone.</summary>
    internal async Task<IPage> NewPhonePageAsync()
    {
        var page = await _browser!.NewPageAsync(new() { Offline = true, ViewportSize = new() { Width = 360, Height = 740 } });
        page.SetDefaultTimeout(PatienceMs);
        return page;
    }

    private static IEnumerable<string> Candidates() =>
    [
        Environment.GetEnvironmentVariable("CHROME_BIN") ?? "",
        .. from name in (string[])["google-chrome", "chromium", "microsoft-edge"]
           from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
           select Path.Combine(folder, name),
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        @"C:\Program Files\Google\Chrome\Application\chrome.exe",
        @"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
    ];
}

/// <summary>A test that is skipped where there is no browser.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.SkipReason;
}

/// <summary>A theory that is skipped where there is no browser.</summary>
public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.SkipReason;
}
