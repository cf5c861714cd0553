using ParFsi.Analysis;
using ParFsi.Cases.Checks;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>A simulation that knows when it is done, and what it has found. Every method is collective.</summary>
internal sealed class Run : IDisposable
{
    private readonly PreparedCase prepared;
    private readonly IReadOnlyList<string> words;
    private readonly Timings timings;
    private readonly PetscOptions options;
    private readonly Settling settling;
    private readonly Duration duration;

    public Run(PreparedCase prepared, IReadOnlyList<string> petscOptions, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        this.prepared = prepared;
        words = petscOptions;
        this.timings = timings;
        options = PreparedCase.WithPetsc(words, () => new PetscOptions(prepared.Subdomain.Ranks, words));
        Simulation = PreparedCase.WithPetsc(words, () => prepared.Problem.Simulate(options, timings));
        settling = new Settling(prepared.Problem, Simulation);
        duration = new Duration(prepared.Problem, Simulation, settling);
        Resolved = prepared.Case with { Method = prepared.Case.Method with { TimeScheme = Simulation.Schedule.Scheme } };
    }

    /// <summary>To look at. It is prepared, advanced and restored through the run.</summary>
    public Simulation Simulation { get; }

    /// <summary>The case with the choices that were made for it.</summary>
    public Case Resolved { get; }

    /// <summary>What was chosen for keys that are better left out of a case that is run again.</summary>
    public IReadOnlyDictionary<string, string> Automatic => new Dictionary<string, string>
    {
        ["time.step"] = FormattableString.Invariant($"{Simulation.Schedule.Step:G6}"),
        ["reference.diameter"] = FormattableString.Invariant($"{prepared.Scales.Diameter:G9}"),
        ["reference.volume"] = FormattableString.Invariant($"{prepared.Scales.Volume:G9}"),
    };

    public bool IsDone => duration.IsOver;

    public Progress Progress => duration.Progress;

    public int Steps => Simulation.Steps;

    public double Time => Simulation.Time;

    public TimeSeries Series => Simulation.Series;

    /// <summary>Builds the preconditioner, once any saved state is in place.</summary>
    public void Prepare() => PreparedCase.WithPetsc(words, () =>
    {
        try
        {
            Simulation.Prepare();
            return 0;
        }
        catch (SimulationException error)
        {
            throw Explained(error);
        }
    });

    /// <summary>Takes a step, or else an iteration towards the first state.</summary>
    /// <returns>Whether it was a step.</returns>
    public bool Advance()
    {
        try
        {
            if (Simulation.Approach())
                return false;
            Simulation.Advance();
            duration.GiveUpIfStuck();
        }
        catch (Exception error) when (error is SimulationException or PetscException)
        {
            throw Explained(error);
        }
        duration.Update();
        return true;
    }

    public void Restore(Action<SavedState> fill)
    {
        Simulation.Restore(fill);
        duration.Update();
    }

    public Summary Summarise()
    {
        using var phase = timings.Enter("analysis");
        var (doubts, statistics) = (new Doubts(prepared.Case, prepared.Scales), new RunStatistics(prepared.Problem, Simulation));
        var theory = settling.Motions.Count > 0 && !TheoryStudy.HasEnds(prepared.Case) ? Theory.For(prepared.Case) : [];
        var summary = prepared.Describe() with
        {
            Unknowns = Simulation.Unknowns,
            Steps = Steps,
            Time = Time,
            AverageFrom = statistics.AverageFrom,
            IterationsPerStep = (double)Simulation.Iterations / Math.Max(1, Steps),
            Coefficients = doubts.Compare(settling.Coefficients(doubts), theory),
            Theory = theory,
            Periods = settling.Periods,
            Forces = statistics.Forces(),
            Motion = statistics.Motion(),
            Supports = statistics.Supports(),
            Gap = Narrowing.Of(prepared.Problem, Series, prepared.Made?.Mesh),
            Beams = BeamSummaries.Of(prepared.Case, prepared.Case.HasBeams ? prepared.Problem.Free() : []),
            Probes = statistics.Probes(),
            YPlus = Simulation.YPlus(),
        };
        return summary with
        {
            PressureLoss = summary.Forces.Count > 0 ? prepared.Problem.PressureLoss(wall => summary.Forces[wall].Mean[1]) : null,
            Warnings =
            [
                .. summary.Warnings,
                .. prepared.Outgrown(Time), .. ShakingDoubts.Of(prepared.Problem, Simulation, summary),
                .. IsDone ? settling.Warnings().Concat(statistics.Warnings(summary)) : [],
                .. doubts.Warnings, .. FlowRegime.Unresolved(summary.YPlus),
                .. Simulation.IsAmbiguous ? [FlowRegime.Ambiguous] : Array.Empty<string>(),
                .. Steps > 0 ? options.Warnings : [],
            ],
        };
    }

    /// <summary>The summary of the finished run, with whether its steady flow past bodies would last.</summary>
    public Summary WithWake(Summary summary)
    {
        var (problem, scales) = (prepared.Problem, prepared.Scales);
        var reynolds = scales.GapReynolds ?? prepared.MeanInflow * problem.BodyDiameter / problem.Case.Fluid.KinematicViscosity;
        if (!(Simulation.Unsteadiness <= 1) || problem.Bodies.Count == 0 || scales.HydraulicReynolds is not null
            || reynolds <= InflowScale.SheddingReynolds)
            return summary;
        var wake = Simulation.Wake() is { } s ? new WakeMode(s.Imaginary / Math.Tau, s.Real) : null;
        const string Advice = "A real flow may then have far other mean forces. Leave out steady in [time].";
        var warnings = wake is null
            ? [$"Doubtful: this steady flow may be unstable, and shed vortices. {Advice}"]
            : FlowRegime.Unstable(wake, Advice);
        return summary with { Wake = wake, Warnings = [.. summary.Warnings, .. warnings] };
    }

    /// <summary>The summary of the finished run, with the errors of its coefficients.</summary>
    public Summary WithErrors(Summary summary, StudyOptions study) =>
        RunErrors.Estimate(prepared, Simulation, settling, summary, study, timings);

    public void Dispose() => Simulation.Dispose();

    private SimulationException Explained(Exception failure) => new(
        TableCheck.Overrun(prepared.Case, Simulation.Schedule.End ?? Time + Simulation.Schedule.Step) is { } overrun ? overrun
        : Contact.Describe(prepared.Problem, Simulation.Points, Time) is { } cause
            ? $"{cause}, and then {failure.Message}{ShakingDoubts.Grounded(prepared.Problem)?.Insert(0, ". ")}"
            : failure.Message);
}
