using ParFsi.IO.CaseFiles;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

internal sealed class OnsetStudy : FrequencyDomainStudy
{
    public override string Command => "stability";

    public override (string, string) Help => (
        "The lowest flow speed at which the bodies become unstable, and that at which the flow sheds vortices.",
        "Find critical speeds. This is the default if the case has a [stability] table.");

    public override Summary Solve(Case problem, StudyOptions options) => StabilityStudy.Run(problem, options);

    public override bool Suits(Case problem) =>
        problem.Stability != new StabilitySettings() && Streams.Flows(problem) && Streams.Obstacle(problem) is null;

    public override string? Difference(Case before, Case now) =>
        base.Difference(Planned(before), Planned(now))
            ?? CaseDifference.FirstOfAny(now with { Stability = before.Stability }, now);

    public override string Left(Summary summary, string folder, string frequencies) =>
        $"No onset is final yet. The speeds so far are in {folder}; the same command with --resume goes on after the last solve.";

    protected override double MeshFactor(Case problem) => problem.Stability.Factors.Most;

    protected override bool NeedsBodies => false;

    /// <summary>Only the free bodies move, in their own ways.</summary>
    protected override Case Planned(Case problem) => Streams.Flows(problem)
        ? problem with { Matrix = new() { Span = problem.Matrix.Span, ErrorEstimate = problem.Stability.ErrorEstimate } }
        : throw problem.Error("boundary",
            "stability raises the speed of a flow, and nothing flows in. Give a boundary the type inflow.");
}
