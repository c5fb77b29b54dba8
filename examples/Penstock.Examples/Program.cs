namespace Penstock.Examples;

internal static class Program
{
    private static void Main()
    {
        Scheduler.Run(Console.Out);
        Console.WriteLine();
        NewRoads.Run(Console.Out);
        FirstCycle.Run(Console.Out);
        Tenders.Run(Console.Out);
        Console.WriteLine();
        Segmentation.Run(Console.Out, "segmentation.bmp");
    }
}
