namespace Penstock.Collections;

/// <summary>An edge and a direction along it. Codes 2e and 2e + 1 are edge e forwards and backwards.</summary>
internal readonly record struct Dart(int Code)
{
    public int Edge => Code >> 1;

    public bool IsBackward => (Code & 1) != 0;

    public int Sign => 1 - (2 * (Code & 1));

    public Dart Reversed => new(Code ^ 1);

    public static Dart Forward(int edge) => new(2 * edge);

    /// <summary>The same direction along another edge.</summary>
    public Dart Along(int edge) => new((2 * edge) + (Code & 1));
}
