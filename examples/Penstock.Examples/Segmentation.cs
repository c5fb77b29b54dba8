using Penstock.Model;

namespace Penstock.Examples;

/// <summary>
/// Separates two bright discs from a noisy background. Then a stroke marks one of them as background after all, and the
/// cut is found again from the old flow. The picture and both results are written side by side as a bitmap.
/// </summary>
internal static class Segmentation
{
    private const int Side = 96;
    private const int Dark = 90;
    private const int Bright = 165;
    private const int Noise = 70;
    private const int Smoothness = 60;

    public static void Run(TextWriter log, string imagePath)
    {
        byte[] picture = Draw();

        // The source is the object. A pixel pays for being unlike its side, and neighbours pay for being parted.
        var graph = new GraphCut(picture.Length);
        for (int pixel = 0; pixel < picture.Length; pixel++)
        {
            graph.SetTerminals(pixel, Math.Abs(picture[pixel] - Dark), Math.Abs(picture[pixel] - Bright));
            if (pixel % Side < Side - 1)
                graph.AddEdge(pixel, pixel + 1, Smoothness, Smoothness);
            if (pixel / Side < Side - 1)
                graph.AddEdge(pixel, pixel + Side, Smoothness, Smoothness);
        }

        var both = (MinimumCut)graph.Solve();
        log.WriteLine($"The object has {both.Cut.Count} of {picture.Length} pixels.");

        for (int y = 62; y <= 82; y += 2)
        {
            for (int x = 62; x <= 82; x++)
                graph.SetTerminals((y * Side) + x, fromSource: 0, toSink: FlowNetwork.Unlimited);
        }

        var one = (MinimumCut)graph.Solve();
        log.WriteLine($"After a stroke over the small disc, it has {one.Cut.Count}.");

        WriteBitmap(imagePath, [picture, Mask(both), Mask(one)]);
        log.WriteLine($"See {imagePath}.");
    }

    private static byte[] Draw()
    {
        var random = new Random(1);
        var picture = new byte[Side * Side];
        for (int pixel = 0; pixel < picture.Length; pixel++)
        {
            var (y, x) = Math.DivRem(pixel, Side);
            bool isObject = double.Hypot(x - 32, y - 32) < 22 || double.Hypot(x - 72, y - 72) < 12;
            picture[pixel] = (byte)((isObject ? Bright : Dark) + random.Next(-Noise, Noise + 1));
        }

        return picture;
    }

    private static byte[] Mask(MinimumCut cut) =>
        [.. Enumerable.Range(0, Side * Side).Select(pixel => cut.IsOnSourceSide(pixel) ? byte.MaxValue : (byte)0)];

    /// <summary>A BMP file of 24 bits a pixel. Its rows need no padding, since the side is a multiple of 4.</summary>
    private static void WriteBitmap(string path, byte[][] panels)
    {
        const int HeaderBytes = 54, InfoBytes = 40, OnePlaneOf24Bits = 1 | (24 << 16);
        int width = Side * panels.Length, bytes = 3 * width * Side;
        using var file = new BinaryWriter(File.Create(path));
        file.Write("BM"u8);
        int[] header = [HeaderBytes + bytes, 0, HeaderBytes, InfoBytes, width, Side, OnePlaneOf24Bits, 0, bytes];
        foreach (int field in (int[])[.. header, 0, 0, 0, 0])
            file.Write(field);
        for (int y = Side - 1; y >= 0; y--)
        {
            foreach (byte grey in panels.SelectMany(panel => panel.Skip(y * Side).Take(Side)))
                file.Write([grey, grey, grey]);
        }
    }
}
