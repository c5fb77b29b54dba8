using System.Text;

namespace Penstock.Cli.Streams;

/// <summary>
/// Makes a Windows console show the UTF-8 that the program writes. The console outlives the program, so it gets its own
/// encoding back. Other systems need nothing.
/// </summary>
internal sealed class Utf8Console : IDisposable
{
    private readonly Encoding? earlier;

    public Utf8Console()
    {
        if (!OperatingSystem.IsWindows())
            return;
        earlier = Console.OutputEncoding;
        TrySet(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
    }

    public void Dispose()
    {
        if (earlier is not null)
            TrySet(earlier);
    }

    private static void TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
        }
        catch (IOException)
        {
            // The process has no console.
        }
    }
}
