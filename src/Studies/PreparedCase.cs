using ParFsi.Cases;
using ParFsi.Meshing.Files;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Linear;

namespace ParFsi.Studies;

/// <summary>A valid case whose mesh is shared among the ranks. No rank keeps anything of the size of the whole.</summary>
internal sealed record PreparedCase(Problem Problem, IReadOnlyList<string> Warnings)
{
    private PartitionCounts[]? counts;

    public Case Case => Problem.Case;

    public Subdomain Subdomain => Problem.Domain;

    public Scales Scales => Problem.Scales;

    /// <inheritdoc cref="IO.Results.Milestone.MeshOutline"/>
    public string? MeshOutline => Case.Geometry is MeshFile
        ? $"{Subdomain.Cells.Map.Total} cells and the boundaries {string.Join(", ", Subdomain.Boundaries)}"
        : null;

    /// <summary>Collective.</summary>
    /// <param name="harmonic">Whether it is a case that <c>matrix</c> derived from a valid one, with no amplitude.</param>
    /// <param name="file">On the root, the content of the case's mesh file, if that has been read.</param>
    public static PreparedCase Create(
        Case problem, Ranks ranks, Timings timings, IProgress<Progress>? progress = null, bool harmonic = false,
        RawMesh? file = null)
    {
        if (!harmonic)
            ranks.Together(() => CaseCheck.Validate(problem));
        progress?.Report(new("meshing"));
        var (prepared, splits) = Distribute(problem, ranks, timings, harmonic, file);
        using var phase = timings.Enter("partitioning");
        var domain = prepared.Subdomain;
        for (var split = 0; split < splits; split++)
        {
            domain = Refinement.Split(domain);

            // A user's own cells may be stretched on purpose.
            if (domain is { Dimension: 2, Order: 1 } && problem.Geometry is not MeshFile)
                Relaxation.Smooth(domain);
        }
        prepared = prepared with { Problem = prepared.Problem with { Domain = domain } };
        prepared.counts = PartitionCounts.Of(domain);
        Garbage.Release(domain);
        progress?.Report(new("setting up"));
        return prepared;
    }

    /// <summary>What any summary says of the case and its mesh. Collective.</summary>
    public Summary Describe()
    {
        var (ranks, memory) = (Subdomain.Ranks, Memory.Peak);
        return new()
        {
            Ranks = ranks.Size,
            Dimension = Subdomain.Dimension,
            Cells = Subdomain.Cells.Map.Total,
            Scales = Scales,
            Bodies = Problem.Bodies,
            Warnings = Warnings,
            Partition = new(
                (double)counts!.Max(part => part.Cells) * ranks.Size / Subdomain.Cells.Map.Total,
                counts!.Max(part => part.Halo), counts!.Max(part => part.Neighbours), ranks.Max(memory), ranks.Sum(memory)),
        };
    }

    /// <summary>Does work with PETSc, whose refusals are the user's to mend if the user gave it options.</summary>
    public static T WithPetsc<T>(IReadOnlyList<string> options, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (PetscException error)
        {
            throw PetscOptions.Suspects(options) is { } suspects
                ? new InputException($"{error.Message}. Check {suspects}")
                : new SimulationException(error.Message);
        }
    }

    private static (PreparedCase Prepared, int Splits) Distribute(
        Case problem, Ranks ranks, Timings timings, bool harmonic, RawMesh? file)
    {
        var available = Memory.Available(ranks);
        void Admit(int dimension, double cells)
        {
            var needed = SolverChoice.Bytes(problem, dimension, cells, ranks.Size, harmonic);
            if (needed > available)
                throw problem.Error("mesh",
                    $"about {cells:G2} cells need about {needed / 1e9:G2} GB of memory, and there are {available / 1e9:G3} GB: "
                    + "use more nodes, or a coarser mesh");
            if (cells / ranks.Size > int.MaxValue / 64)
                throw problem.Error("mesh",
                    $"about {cells / ranks.Size:G2} cells on a rank are more than 32-bit indices can number: use more ranks");
        }

        MeshedCase? meshed;
        using (timings.Enter("meshing"))
            meshed = ranks.OnRoot(() => MeshedCase.OfValid(problem, Admit, file));
        using var phase = timings.Enter("partitioning");
        var parts = ranks.OnRoot(() => Partitioner.Parts(meshed!.Mesh, ranks.Size));
        var domain = Distribution.Distribute(ranks, meshed?.Mesh, parts);
        var (scales, flow, bodies) = ScaleMessage.Share(ranks, meshed);
        var warnings = ranks.BroadcastAll(meshed?.Warnings);
        return (new(new(problem, domain, scales, flow, bodies), warnings), (int)ranks.Max(meshed?.Splits ?? 0L));
    }
}
