using ParFsi.Parallel;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create() =>
        new Command("doctor", "Show the libraries in use, and prove that they work together on these ranks.").OnAllRanks(_ =>
        {
            var options = new StudyOptions { Stop = Signals.Heed(), PetscOptions = CommandLine.PetscOptions };
            var (ranks, version) = (MpiRuntime.World, typeof(DoctorCommand).Assembly.GetName().Version!.ToString(3));
            Terminal.Line($"ParFsi {version}, on {Count(ranks.Size, "rank")} of {Count(DoctorStudy.Nodes(ranks), "node")}");

            var libraries = DoctorStudy.Libraries(ranks);
            var table = new Table("", "");
            foreach (var library in libraries)
                table.Add(library.Name, library.Version ?? "cannot be loaded");
            table.Print();
            var faults = libraries.Where(library => library.Fault is not null)
                .Select(library => $"{library.Name}: {library.Fault}").ToList();
            if (faults.Count > 0)
                throw new SimulationException(string.Join('\n', faults));

            TrySolvers(options);
            var trial = DoctorStudy.Run(options);
            Terminal.Line(
                $"\nA trial run of coaxial cylinders, with a checkpoint and a restart: {Count(trial.Summary.Cells, "cell")}, "
                + $"{Count(trial.Summary.Steps, "step")} in {Duration(trial.Summary.Seconds)}.");
            CoefficientTable.Print([trial.Found], [trial.Exact]);
            Terminal.Warnings([.. trial.Summary.Warnings, .. DoctorStudy.Shortcomings()]);
            if (!trial.Passed)
            {
                throw new SimulationException(
                    $"the trial should be within {Trial.MassTolerance:0.0%} in mass and {Trial.DampingTolerance:0%} in damping. "
                    + "Do not trust this installation: check that PETSc and HDF5 were built with the MPI in use.");
            }
            Terminal.Line("\nEverything works together.");
            return ExitStatus.Done;
        });

    private static void TrySolvers(StudyOptions options)
    {
        var trials = PreparedCase.WithPetsc(options.PetscOptions, () => SolverTrials.Run(options));
        var table = new Table("case", "solver", "result", "PETSc's preconditioners");
        foreach (var (problem, solver, preconditioners, fault) in trials)
            table.Add(problem, solver, fault is null ? "ok" : "FAILED", string.Join(", ", preconditioners));
        table.Print("Each solver, on a tiny case:");
        var faults = from trial in trials where trial.Fault is not null select $"{trial.Problem}, {trial.Solver}: {trial.Fault}";
        if (options.Ranks.Broadcast(string.Join('\n', faults)) is { Length: > 0 } text)
            throw new SimulationException($"these solvers do not work, and nor will a case that chooses one:\n{text}");
    }
}
