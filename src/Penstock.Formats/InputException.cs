namespace Penstock.Formats;

/// <summary>A fault in what the user gave. The message is complete, and needs no stack trace.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    public InputException(string file, long line, string cause)
        : this($"{file}: line {line}: {cause}")
    {
    }
}
