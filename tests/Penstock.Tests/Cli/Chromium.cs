using Microsoft.Playwright;

namespace Penstock.Tests.Cli;

/// <summary>One headless browser for the tests of a class, started when the first of them needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .SelectMany(folder =>
            ((string[])["chromium", "chromium-browser", "google-chrome"]).Select(name => Path.Join(folder, name)))
        .FirstOrDefault(File.Exists);

    private IPlaywright? playwright;
    private IBrowser? browser;

    /// <summary>An offline window that shares nothing with the others. Skips the test if there is no browser.</summary>
    public async Task<IBrowserContext> NewContextAsync()
    {
        Assert.SkipWhen(Program is null, "Chromium is not on the PATH.");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Program, Args = ["--disable-gpu", "--disable-quic"] });
        return await browser.NewContextAsync(
            new() { ViewportSize = new() { Width = 1100, Height = 900 }, Offline = true });
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }
}
