using System.Text;
using Penstock.Certificates;
using Penstock.Formats.Problems;
using Penstock.Model;

namespace Penstock.Native.Calls;

/// <summary>The library's messages, with the names that callers in C and Python use.</summary>
internal static class Wording
{
    public static Remedies Remedies { get; } = new(
        balance => $"pass balance=\"{Vocabulary.NameOf(balance)}\"", share => $"pass tolerance={share}");

    public static string Stopped(StopReason? reason) => reason switch
    {
        StopReason.TimeLimit => "Stopped: the time limit ran out.",
        StopReason.Precision => "Stopped: the method ran out of precision.",
        _ => "Stopped: the solve was interrupted.",
    };

    public static string Of(Exception fault)
    {
        if (fault is not ArgumentException { ParamName: { } parameter })
            return fault.Message;

        var text = new StringBuilder(fault.Message.Split($" (Parameter '{parameter}')")[0]);
        foreach (var engine in Enum.GetValues<Engine>())
        {
            string name = $"\"{Vocabulary.NameOf(engine)}\"";
            text.Replace($"Engine.{engine}", $"engine={name}").Replace($"or {engine}", $"or {name}");
        }

        return text.Replace($"Use {Engine.Auto}", "Use \"auto\"")
            .Replace("FlowNetwork.Unlimited", "infinity")
            .Replace(nameof(SolveOptions.Whole), "whole")
            .Replace(nameof(SolveOptions.CutOnly), "cut_only")
            .Replace(nameof(SolveOptions.SourceSide), "source_side")
            .ToString();
    }
}
