namespace Penstock.Collections;

/// <summary>
/// The numbers of nodes or arcs are never used again, but the places where they are stored are. So memory follows those
/// that exist, and not all that ever did.
/// </summary>
/// <param name="count">How many there are at first.</param>
/// <param name="reusesNumbers">Makes each number its place, for a caller that forgets the numbers it removes.</param>
internal sealed class Numbering(int count, bool reusesNumbers = false)
{
    public const int None = -1;

    private readonly Dictionary<int, int> displaced = [];
    private readonly Stack<int> vacant = [];
    private int[] numberAt = [.. Enumerable.Range(0, count)];
    private int placeCount = count;

    public int Next { get; private set; } = count;

    public int NumberAt(int place) => numberAt[place];

    public int PlaceOf(int number) =>
        (uint)number < (uint)placeCount && numberAt[number] == number
            ? number
            : displaced.GetValueOrDefault(number, None);

    /// <summary>The numbers in use, in rising order.</summary>
    public int[] Numbers() => [.. numberAt.Take(placeCount).Where(number => number != None).Order()];

    /// <summary>The places that have a number.</summary>
    public IEnumerable<int> Places() => Enumerable.Range(0, placeCount).Where(place => numberAt[place] != None);

    /// <summary>The numbers at those of the places that have one.</summary>
    public int[] NumbersAt(IEnumerable<int> places) => [.. places.Select(NumberAt).Where(number => number != None)];

    /// <summary>Takes a place for something that the caller never sees.</summary>
    public int AddUnnumbered()
    {
        int place = vacant.TryPop(out int free) ? free : placeCount++;
        Arrays.Cover(ref numberAt, place);
        numberAt[place] = None;
        return place;
    }

    /// <summary>Returns the place of the next number.</summary>
    public int Add()
    {
        int place = AddUnnumbered();
        int number = numberAt[place] = reusesNumbers ? place : Next;
        if (place != number)
            displaced[number] = place;
        Next = Math.Max(Next, number + 1);
        return place;
    }

    public void Remove(int place)
    {
        displaced.Remove(numberAt[place]);
        numberAt[place] = None;
        vacant.Push(place);
    }
}
