namespace Penstock;

/// <summary>How a solve ended. Every answer has one, as its <c>Status</c>.</summary>
public enum AnswerStatus
{
    /// <summary>It has the best flow, cut, matching or plan.</summary>
    Optimal,

    /// <summary>No flow meets every bound and supply.</summary>
    Infeasible,

    /// <summary>There is no best flow, because a cycle that pays, or a path to the sink, has no limit.</summary>
    Unbounded,

    /// <summary>Its flow costs at most the threshold, or earns at least that. It need not be the best.</summary>
    ThresholdMet,

    /// <summary>No flow meets the threshold, or there is no flow at all.</summary>
    ThresholdMissed,

    /// <summary>Time ran out, or the solve was cancelled.</summary>
    Stopped,
}
