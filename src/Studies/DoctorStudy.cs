using System.Runtime.InteropServices;
using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver.Linear;

namespace ParFsi.Studies;

/// <param name="Version">Null if it could not be loaded.</param>
/// <param name="Fault">Why not.</param>
internal sealed record Library(string Name, string? Version, string? Fault = null);

/// <summary>A small run, and the exact answer that it should have found.</summary>
internal sealed record Trial(Summary Summary, Coefficient Found, Coefficient Exact)
{
    public const double MassTolerance = 0.005, DampingTolerance = 0.02;

    public bool Passed =>
        Math.Abs(Found.Mass / Exact.Mass - 1) < MassTolerance && Math.Abs(Found.Damping / Exact.Damping - 1) < DampingTolerance;
}

/// <summary>Shows that the libraries are there and work together: <c>parfsi doctor</c>. Every method is collective.</summary>
internal static class DoctorStudy
{
    /// <summary>Loads each library on every rank that would use it.</summary>
    public static IReadOnlyList<Library> Libraries(Ranks ranks)
    {
        Library Probe(string name, Func<string> version)
        {
            try
            {
                return new(name, ranks.Broadcast(ranks.Together(version)));
            }
            catch (Exception error) when (Ranks.IsAgreed(error))
            {
                return new(name, null, error.Message);
            }
        }

        static string With(string package) => $"{(PetscRuntime.Has(package.ToLowerInvariant()) ? "with" : "without")} {package}";
        return
        [
            new(".NET", Environment.Version.ToString()),
            Probe("MPI", () => MpiRuntime.Version),
            Probe("PETSc", () => $"{PetscRuntime.Version}, {With("MUMPS")}, {With("hypre")}"),
            Probe("SLEPc", Slepc),
            Probe("METIS", () => Partitioner.Version),
            Probe("HDF5", () => ResultStore.Hdf5Version),
            Probe("Gmsh", () => ranks.IsRoot ? Gmsh.Version() : ""),
        ];
    }

    /// <summary>What PETSc lacks, and what that costs. Not collective.</summary>
    public static IEnumerable<string> Shortcomings()
    {
        if (!Blas.IsFound)
        {
            yield return "This PETSc does not show its BLAS and LAPACK. Taylor-Hood takes PETSc's factors in place of its own, "
                + "which is slower on several ranks and for a matrix, and multigrid for extruded shapes.";
        }
        if (!Lapack.IsFound)
            yield return "This PETSc does not show LAPACK's eigensolvers, so the wet modes of hundreds of tubes take far longer.";
        if (!Preconditioners.HasMumps)
        {
            yield return "This PETSc has no MUMPS. With fve, only plane cases of moderate size on one rank are factorised. All "
                + "others take multigrid, which is slower on small meshes, most of all for a matrix of many bodies, and may not "
                + "converge in a fast steady flow. linear_solver = \"direct\" is refused for fve on several ranks.";
        }
        if (!Preconditioners.HasHypre)
            yield return "This PETSc has no hypre. Multigrid takes PETSc's own GAMG, which needs more iterations.";
        if (!Eigensolver.IsFound)
        {
            yield return "This ParFsi was built without SLEPc, so the modes of a wake are not found. 'parfsi stability' gives no "
                + "onset of shedding, and 'parfsi matrix' cannot tell whether a steady flow would last.";
        }
    }

    /// <summary>How many machines the ranks are on.</summary>
    public static int Nodes(Ranks ranks) => (int)ranks.Sum(Memory.IsFirstOnNode(ranks) ? 1L : 0);

    /// <summary>
    /// Meshes, partitions and runs coaxial cylinders, with a checkpoint and a restart on the way. It leaves no file.
    /// </summary>
    public static Trial Run(StudyOptions options)
    {
        const int RanksOfPlainMesh = 16;
        var ranks = options.Ranks;
        var problem = new Case(new(1000, 1e-5), new Coaxial(0.01, 0.02))
        {
            Boundaries = [new("inner", new Oscillating(new(1, 0), 1e-5, 10))],
            Mesh = new() { Refinement = Math.Sqrt(Math.Max(1, ranks.Size / RanksOfPlainMesh)) },
        };

        // Each node has a temporary folder of its own, but the working folder is as a rule shared.
        var parent = Nodes(ranks) == 1 ? Path.GetTempPath() : Environment.CurrentDirectory;
        var folder = ranks.Broadcast(Path.Combine(parent, $"parfsi-doctor-{Path.GetRandomFileName()}"));
        try
        {
            options = options with { Output = folder };
            RunStudy.Run(problem with { Time = new() { Periods = 0.5 } }, options with { Report = false, Progress = null });
            var summary = RunStudy.Run(problem with { Time = new() { Periods = 3 } }, options with { Resume = true });
            static bool IsOwn(Coefficient entry) => entry is { On: "inner", Force: "x" };
            var found = summary.Status == RunStatus.Finished ? summary.Coefficients.FirstOrDefault(IsOwn) : null;
            return new(
                summary, found ?? throw new SimulationException("The trial run ended before it had a result."),
                Theory.For(problem).First(entry => IsOwn(entry) && entry.Model == "exact"));
        }
        finally
        {
            if (ranks.IsRoot && Directory.Exists(folder))
                Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>A build may lack it. One that has it fails here if a node cannot load it.</summary>
    private static string Slepc()
    {
        if (!Eigensolver.IsFound)
            return "not in this build";
        NativeLibrary.Load("parfsi_slepc", typeof(Eigensolver).Assembly, searchPath: null);
        return "found";
    }
}
