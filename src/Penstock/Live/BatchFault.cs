using Penstock.Model;

namespace Penstock.Live;

/// <summary>Why a batch of changes is refused, and the node or arc at fault if there is one.</summary>
internal readonly record struct BatchFault(BatchFault.Causes Cause, int Subject = 0)
{
    public enum Causes
    {
        Empty,
        NoSuchNode,
        NoSuchArc,
        CrossedBounds,
        TooLarge,
        NotWhole,
        TooManyDigits,
        OutOfNumbers,
    }

    public ArgumentException ToException(string parameter) => Cause switch
    {
        Causes.NoSuchNode => new ArgumentOutOfRangeException(parameter, Subject, $"There is no node {Subject}."),
        Causes.NoSuchArc => new ArgumentOutOfRangeException(parameter, Subject, $"There is no arc {Subject}."),
        Causes.CrossedBounds => new ArgumentException("A capacity is below its lower bound.", parameter),
        Causes.TooLarge => new ArgumentException("The whole part of a number must fit in 64 bits.", parameter),
        Causes.NotWhole => new ArgumentException(
            "A LiveNetwork takes whole numbers. For decimals, use a LiveDecimalNetwork.", parameter),
        Causes.TooManyDigits => new ArgumentException(
            "128 bits cannot hold a max-flow balance with such costs and so many nodes. Scale down the costs.",
            parameter),
        Causes.OutOfNumbers => new ArgumentException(
            $"There are at most {FlowNetwork.MaxNodes} node numbers and {FlowNetwork.MaxArcs} arc numbers.", parameter),
        _ => new ArgumentException("A change is empty. Make each with a method of Change.", parameter),
    };
}
