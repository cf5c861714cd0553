namespace ParFsi.Reports.Flows;

/// <summary>The outcome of a search for onsets, in words that pages and the terminal share.</summary>
/// <param name="plusMinus">What stands before an error.</param>
internal sealed class Verdict(Summary summary, string plusMinus = "±")
{
    /// <summary>Null where no body is free.</summary>
    public OnsetFinding? Bodies { get; } = OnsetFinding.OfBodies(summary);

    public OnsetFinding Wake { get; } = OnsetFinding.OfWake(summary);

    /// <summary>The mode that grows at the critical speed, or else the least stable at the highest speed.</summary>
    public (int Number, WetMode Mode)? Mode { get; } = Growth.Ranked(summary)
        .Where(mode => mode.Number == (summary.Critical?.Mode ?? mode.Number)).Cast<(int, WetMode)?>().FirstOrDefault();

    /// <summary>A flow that grows without oscillating sheds nothing.</summary>
    public bool Swerves => Wake.Onset?.Frequency == 0;

    /// <summary>The speed of an onset, or else why there is none.</summary>
    public static string Of(OnsetFinding? finding, string speed) => finding?.State switch
    {
        OnsetState.Unknown => "not known",
        OnsetState.Stable => $"none up to {speed}",
        _ => Bounded(finding, speed),
    };

    /// <summary>A number that rises with that speed.</summary>
    public static string Bounded(OnsetFinding? finding, string number) => finding?.State switch
    {
        OnsetState.Stable when number.Length > 0 => $"above {number}",
        OnsetState.BelowRange when number.Length > 0 => $"below {number}",
        _ => number,
    };

    /// <summary>The onsets, as mean inflows.</summary>
    public IEnumerable<Fact> Headline()
    {
        if (Bodies is not null)
            yield return new("Critical speed", Speed(Bodies), Note(Bodies, "no mode of the bodies grows in the range"));
        yield return new(
            Swerves ? "Onset of swerving" : "Onset of shedding", Speed(Wake), Note(Wake, "the steady flow is stable"));
    }

    /// <summary>What else is known of the critical speed, or of the shedding where no body is free.</summary>
    public IEnumerable<Fact> Details()
    {
        var main = Bodies ?? Wake;
        var (reynolds, connors) = (summary.Scales?.GapReynolds ?? summary.Scales?.Reynolds, summary.ConnorsInflow());
        var ratio = Number.Text(Bodies is { State: OnsetState.Found } ? Bodies.Velocity / connors : null, 3);
        string Bound(string number) => Bounded(main, number);
        Fact[] facts =
        [
            new("Factor on the case's inflow", Bound(Number.Text(main.Factor))),
            new("Speed in the gaps", Bound(Number.With(summary.GapVelocity(main.Factor), "m/s"))),
            new("Reduced velocity V/(fD)", Bound(Number.Text(summary.ReducedVelocity(Bodies)))),
            new(summary.Scales?.GapReynolds is null ? "Reynolds number there" : "Reynolds number in the gaps",
                Bound(Number.Text(main.Factor * reynolds))),
            new("Moving most", Bodies?.Onset is null ? "" : Mode?.Mode.Movers() ?? ""),
            new("Inflow that Connors' rule allows", Number.With(connors, "m/s"),
                ratio.Length > 0 ? $"the critical speed is {ratio} times that" : ""),
        ];
        return facts.Where(fact => fact.Value.Length > 0);
    }

    private string Speed(OnsetFinding finding) => Of(finding, finding.Onset?.VelocityError is > 0 and var error
        ? $"{Number.Text(finding.Velocity)} {plusMinus} {Number.With(error, "m/s", 2)}"
        : Number.With(finding.Velocity, "m/s"));

    private string Note(OnsetFinding finding, string ifStable) => finding.Onset switch
    {
        { Kind: InstabilityKind.Divergence } => "divergence: the bodies move off without vibrating",
        { Kind: InstabilityKind.Flutter, Frequency: var hertz } => $"flutter at {Number.With(hertz, "Hz")}",
        { Frequency: 0 } => "the flow past the fixed bodies turns to another steady one, with no vortices",
        { Frequency: var hertz } => $"vortices at {Number.With(hertz, "Hz")}, behind the fixed bodies",
        _ when finding.State == OnsetState.Stable => ifStable,
        _ => summary.Status == RunStatus.Finished ? "the modes of the wake were not found" : "the search did not finish",
    };
}
