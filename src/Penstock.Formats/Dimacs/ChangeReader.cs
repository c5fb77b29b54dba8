using Penstock.Formats.Text;
using Penstock.Model;

namespace Penstock.Formats.Dimacs;

/// <summary>Reads a stream of arc insertions: one step a line, with the changes of a step joined by semicolons.</summary>
internal sealed class ChangeReader(Stream input, string name)
{
    private readonly LineReader lines = new(input, name);
    private readonly long availableMemory = SizeLimits.AvailableMemory;

    /// <summary>The next step, or null at the end. A step with any fault is refused whole.</summary>
    /// <exception cref="InputException">The line is not a valid list of insertions.</exception>
    public List<ArcLine>? ReadStep(int arcCount)
    {
        List<ArcLine> step = [];
        while (step.Count == 0 && lines.TryRead(out var line))
        {
            foreach (var change in line.Split((byte)';'))
            {
                var fields = new Fields(line[change], lines);
                var kind = fields.Next();
                if (kind.IsEmpty)
                    continue;
                if (Fields.IsComment(kind))
                    break;
                step.Add(ReadInsertion(kind, ref fields, arcCount + step.Count));
                if (fields.EndedInComment)
                    break;
            }
        }

        return step.Count > 0 ? step : null;
    }

    private ArcLine ReadInsertion(ReadOnlySpan<byte> kind, ref Fields fields, int arcCount)
    {
        int letter = kind.Length == 1 ? kind[0] | 0x20 : 0;
        if (letter is 'x' or 'd' or 'n')
            throw lines.Error($"the ipm engine can only insert arcs ('a' lines), so it refuses {Fields.Quote(kind)}");
        if (letter != 'a')
            throw lines.Error($"a change reads 'a TAIL HEAD LOWER CAPACITY COST', not {Fields.Quote(kind)}");

        var arc = ArcLine.ReadMinCost(ref fields, FlowNetwork.MaxNodes);
        return SizeLimits.Fault(Math.Max(arc.Tail, arc.Head) + 1, arcCount + 1, availableMemory) is { } fault
            ? throw lines.Error(fault)
            : arc;
    }
}
