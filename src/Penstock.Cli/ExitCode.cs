using Penstock.Model;

namespace Penstock.Cli;

internal static class ExitCode
{
    public const int Yes = 0;
    public const int ProvenNo = 1;
    public const int BadInput = 2;
    public const int Stopped = 3;

    /// <summary>The checker rejected Penstock's own answer, which is a bug.</summary>
    public const int InternalFault = 70;

    public static int For(FlowAnswer answer) => answer switch
    {
        FeasibleFlow or MinimumCut => Yes,
        Model.Stopped => Stopped,
        _ => ProvenNo,
    };
}
