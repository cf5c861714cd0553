using System.Text.Json;

namespace ParFsi.Cases;

/// <summary>What results call their kinds, in files and for people.</summary>
internal static class Words
{
    /// <summary>As files have it: <c>shared_frequency</c>.</summary>
    public static string Key(this Enum kind) => JsonNamingPolicy.SnakeCaseLower.ConvertName(kind.ToString());

    public static string Label(this Doubt doubt) => doubt.Key().Replace('_', ' ');

    /// <summary>That of its constant.</summary>
    public static string Source(this ConnorsCriterion rule) => rule.Constant == new StabilitySettings().ConnorsConstant
        ? "as usually quoted from Pettigrew and Taylor (1991)"
        : "from stability.connors_constant";

    /// <summary>Why a motion has no damping ratio along an axis, if it has none.</summary>
    public static string? WhyNoRatio(this MotionStatistics motion, int axis) => motion.Kind.ElementAtOrDefault(axis) switch
    {
        MotionKind.Sustained => "the amplitude stays as it is",
        MotionKind.Forced => "an imposed motion drives it",
        MotionKind.Irregular => "it does not decay or grow at one rate",
        MotionKind.Brief => "it makes too few cycles",
        _ => null,
    };
}
