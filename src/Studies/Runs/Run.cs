using ParFsi.Analysis;
using ParFsi.Partition;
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
    private readonly Simulation simulation;
    private readonly Settling settling;
    private readonly Duration duration;

    public Run(PreparedCase prepared, IReadOnlyList<string> petscOptions, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        this.prepared = prepared;
        words = petscOptions;
        this.timings = timings;
        options = PreparedCase.WithPetsc(words, () => new PetscOptions(prepared.Subdomain.Ranks, words));
        simulation = PreparedCase.WithPetsc(words, () => prepared.Problem.Simulate(options, timings));
        settling = new Settling(prepared.Problem, simulation);
        duration = new Duration(prepared.Problem, simulation, settling);
        Resolved = prepared.Case with { Method = prepared.Case.Method with { TimeScheme = simulation.Schedule.Scheme } };
    }

    /// <summary>The case with the choices that were made for it.</summary>
    public Case Resolved { get; }

    /// <summary>What was chosen for keys that are better left out of a case that is run again.</summary>
    public IReadOnlyDictionary<string, string> Automatic => new Dictionary<string, string>
    {
        ["time.step"] = FormattableString.Invariant($"{simulation.Schedule.Step:G6}"),
        ["reference.diameter"] = FormattableString.Invariant($"{prepared.Scales.Diameter:G9}"),
        ["reference.volume"] = FormattableString.Invariant($"{prepared.Scales.Volume:G9}"),
    };

    public bool IsDone => duration.IsOver;

    public Progress Progress => duration.Progress;

    public int Steps => simulation.Steps;

    public double Time => simulation.Time;

    /// <summary>The time at which it ends, if that is known beforehand.</summary>
    public double? End => simulation.Schedule.End;

    public TimeSeries Series => simulation.Series;

    /// <summary>Builds the preconditioner, once any saved state is in place.</summary>
    public void Prepare() => PreparedCase.WithPetsc(words, () =>
    {
        try
        {
            simulation.Prepare();
            return 0;
        }
        catch (SimulationException error)
        {
            throw Explained(error);
        }
    });

    public void Advance()
    {
        try
        {
            simulation.Advance();
            duration.GiveUpIfStuck();
        }
        catch (Exception error) when (error is SimulationException or PetscException)
        {
            throw Explained(error);
        }
        duration.Update();
    }

    /// <inheritdoc cref="Simulation.Finish"/>
    public void Finish() => simulation.Finish();

    public Snapshot Snapshot() => simulation.Snapshot();

    public SavedState State() => simulation.State();

    public void Restore(Action<SavedState> fill)
    {
        simulation.Restore(fill);
        duration.Update();
    }

    public Summary Summarise()
    {
        using var phase = timings.Enter("analysis");
        var (doubts, statistics) = (new Doubts(prepared.Case, prepared.Scales), new RunStatistics(prepared.Problem, simulation));
        var theory = settling.Motions.Count > 0 && !TheoryStudy.HasEnds(prepared.Case) ? Theory.For(prepared.Case) : [];
        var summary = prepared.Describe() with
        {
            Unknowns = simulation.Unknowns,
            Steps = Steps,
            Time = Time,
            IterationsPerStep = (double)simulation.Iterations / Math.Max(1, Steps),
            Coefficients = doubts.Compare(settling.Coefficients(doubts), theory),
            Theory = theory,
            Periods = settling.Periods,
            Forces = statistics.Forces(),
            Motion = statistics.Motion(),
            Probes = statistics.Probes(),
        };
        return summary with
        {
            Warnings =
            [
                .. summary.Warnings,
                .. prepared.Outgrown(Time),
                .. IsDone ? settling.Warnings().Concat(statistics.Warnings(summary)) : [],
                .. doubts.Warnings,
                .. Steps > 0 ? options.Warnings : [],
            ],
        };
    }

    /// <summary>The summary of the finished run, with the errors of its coefficients.</summary>
    public Summary WithErrors(Summary summary, StudyOptions study) =>
        RunErrors.Estimate(prepared, simulation.Schedule, settling, summary, study, timings);

    public void Dispose() => simulation.Dispose();

    private SimulationException Explained(Exception failure) => new(
        Contact.Describe(prepared.Problem, simulation.Points, Time) is { } cause
            ? $"{cause}, and then {failure.Message}"
            : failure.Message);
}
