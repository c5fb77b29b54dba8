using System.Text;
using Penstock.Formats.Models.Linear;
using Penstock.Formats.Text;

namespace Penstock.Formats.Models.Files;

/// <summary>Tells LP and MPS from other text, and reads them within their limits.</summary>
internal static class ModelFile
{
    public const int MostBytes = 512 << 20;

    /// <summary>Some programs write a whole objective on one line.</summary>
    public const int LongestLpLine = 64 << 20;

    private const int MostLinesLookedAt = 2000;

    /// <summary>Null for any other text. The name counts only where the content leaves a doubt.</summary>
    /// <exception cref="InputException">It is the LP format of lp_solve, which is another language.</exception>
    public static NetworkFormat? FormatOf(ReadOnlySpan<byte> head, string name)
    {
        string unzipped = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
        string extension = Path.GetExtension(unzipped).ToUpperInvariant();
        using var text = new StringReader(Encoding.Latin1.GetString(head));
        List<string[]> lines = [];
        while (lines.Count < MostLinesLookedAt && text.ReadLine() is { } line)
        {
            string[] words =
                line.Split('\\')[0].ToUpperInvariant().Split([' ', '\t'], 4, StringSplitOptions.RemoveEmptyEntries);
            if (words is [] or [['*', ..], ..])
                continue;
            lines.Add(words);
            if (lines.Count == 1 && extension is not ".LP" && !MayOpenAModel(words[0]))
                break;
        }

        if (lines is not [var first, ..])
            return extension is ".MPS" ? NetworkFormat.Mps : extension is ".LP" ? NetworkFormat.Lp : null;
        if (first[0] is "NAME" or "ROWS" or "OBJSENSE"
            && (extension is ".MPS" || lines.Exists(words => words is ["ROWS"])))
        {
            return NetworkFormat.Mps;
        }

        bool hasConstraints = lines.Exists(words =>
            words is ["SUBJECT", "TO" or "TO:", ..] or ["SUCH", "THAT", ..] or ["ST" or "S.T." or "ST."]);
        bool endsInSemicolons = head.Count(";\n"u8) + head.Count(";\r"u8) > 0;
        if (extension is ".LP" && endsInSemicolons
            && lines.Exists(words => words[0].Split(':') is [var word, _, ..] && LpReader.IsMaximize(word) is not null))
        {
            throw new InputException($"{name}: this is lp_solve's LP format, and Penstock reads CPLEX's; "
                + "convert it with: lp_solve -parse MODEL.lp -wfmps MODEL.mps");
        }

        return LpReader.IsMaximize(first[0].TrimEnd(':')) is not null
            && (extension is ".LP" || (!endsInSemicolons && (hasConstraints || first is [{ Length: > 4 }])))
            ? NetworkFormat.Lp
            : null;
    }

    /// <exception cref="InputException">The file is not sound, or is past a limit.</exception>
    public static LinearModel Read(DecodedInput input, NetworkFormat format, string name, Action<string> warn)
    {
        using var bytes = BoundedInput.Within(input, MostBytes)
            ?? throw new InputException($"{name}: the model is larger than the limit of {MostBytes >> 20} MiB");
        var (model, warnings) = format == NetworkFormat.Lp ? ReadLp(bytes, name) : ReadMps(bytes, name);
        foreach (string warning in warnings)
            warn($"{name}: {warning}");
        return model;
    }

    private static bool MayOpenAModel(string word) =>
        word is "NAME" or "ROWS" or "OBJSENSE" || LpReader.IsMaximize(word.TrimEnd(':')) is not null;

    private static (LinearModel, IEnumerable<string>) ReadLp(BoundedInput bytes, string name)
    {
        var model = LinearModel.ForFile(bytes.Rewind().Length);
        var reader = new LpReader(new LineReader(bytes.Open(), name, LongestLpLine), model);
        return (reader.Read(), reader.Warnings);
    }

    /// <summary>
    /// A name with a blank in it spoils the count of fields, so free MPS never misreads a fixed file.
    /// </summary>
    private static (LinearModel, IEnumerable<string>) ReadMps(BoundedInput bytes, string name)
    {
        (InputException Fault, long Line)? furthest = null;
        foreach (bool isFixed in (bool[])[false, true])
        {
            var model = LinearModel.ForFile(bytes.Rewind().Length);
            var lines = new LineReader(bytes.Open(), name);
            var reader = new MpsReader(lines, model, isFixed);
            try
            {
                return (reader.Read(), reader.Warnings);
            }
            catch (InputException fault)
            {
                furthest = furthest?.Line >= lines.LineNumber ? furthest : (fault, lines.LineNumber);
            }
        }

        throw furthest!.Value.Fault;
    }
}
