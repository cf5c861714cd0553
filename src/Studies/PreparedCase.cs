using System.Reflection;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver.Linear;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies;

/// <summary>A valid case whose mesh is shared among the ranks.</summary>
internal sealed record PreparedCase(Problem Problem, IReadOnlyList<string> Warnings)
{
    private PartitionCounts[] Counts { get; init; } = [];

    private string Source { get; init; } = "";

    /// <summary>On the root, the mesh before its splits, for checkpoints. Nothing else that a rank keeps is as large.</summary>
    public StoredMesh? Made { get; private init; }

    /// <summary>On the root.</summary>
    public FlowRegime? Regime { get; private init; }

    /// <summary>The true one, whatever the case's reference speed is; or 0.</summary>
    public double MeanInflow { get; private init; }

    public Case Case => Problem.Case;

    public Subdomain Subdomain => Problem.Domain;

    public Scales Scales => Problem.Scales;

    /// <inheritdoc cref="Milestone.MeshOutline"/>
    public string? MeshOutline => Case.Geometry is MeshFile
        ? $"{Subdomain.Cells.Map.Total} cells and the boundaries {string.Join(", ", Subdomain.Boundaries)}"
        : null;

    /// <summary>For a run. Collective.</summary>
    /// <param name="made">On the root, the mesh to use in place of a new one.</param>
    public static PreparedCase Create(
        Case problem, Ranks ranks, Timings timings, IProgress<Progress>? progress = null, StoredMesh? made = null)
    {
        ranks.Together(() => CaseCheck.Validate(problem));
        return Create(problem, ranks, timings, progress, Study.Run,
            admit => made is null ? MeshedCase.OfValid(problem, problem.MeshRequest(), admit) : MeshedCase.Of(problem, made));
    }

    /// <summary>For any study of a valid case. Collective.</summary>
    /// <param name="mesh">Is called on the root, with what admits its dimension and its cells.</param>
    public static PreparedCase Create(
        Case problem, Ranks ranks, Timings timings, IProgress<Progress>? progress, Study study,
        Func<Action<int, double>, MeshedCase> mesh)
    {
        progress?.Report(new("meshing"));
        var (prepared, splits) = Distribute(problem, ranks, timings, study, mesh);
        using var phase = timings.Enter("partitioning");
        var domain = prepared.Subdomain;
        for (var split = 0; split < splits; split++)
        {
            domain = Refinement.Split(domain);

            // A user's own cells may be stretched on purpose.
            if (domain is { Dimension: 2, Order: 1 } && problem.MakesItsMesh)
                Relaxation.Smooth(domain);
        }
        prepared = prepared with { Problem = prepared.Problem with { Domain = domain }, Counts = PartitionCounts.Of(domain) };
        Garbage.Release(domain);
        progress?.Report(new("setting up"));
        return prepared;
    }

    /// <summary>What any summary says of the case and its mesh. Collective.</summary>
    public Summary Describe()
    {
        var (ranks, memory, section) = (Subdomain.Ranks, Memory.Peak, CrossSection.Of(Case.Geometry));
        return new()
        {
            Ranks = ranks.Size,
            Dimension = Problem.Dimension,
            Cells = Subdomain.Cells.Map.Total,
            MeshDigest = Source.Length == 0 ? null : Source,
            Scales = Scales,
            Bodies = Problem.Bodies,
            Vessel = section?.Vessel,
            Box = section?.Box,
            Groups = Problem.Groups.ToDictionary(group => group.Name, group => group.Walls),
            Warnings = Warnings,
            Partition = new(
                (double)Counts.Max(part => part.Cells) * ranks.Size / Subdomain.Cells.Map.Total,
                Counts.Max(part => part.Halo), Counts.Max(part => part.Neighbours), ranks.Max(memory), ranks.Sum(memory)),
        };
    }

    /// <summary>
    /// A warning, if by this time the formulas are much faster than the mesh and the steps were chosen for. Collective.
    /// </summary>
    public IEnumerable<string> Outgrown(double time)
    {
        var (ranks, flow) = (Subdomain.Ranks, Problem.Flow);
        double Speed() => MeshedCase.ScalesOf((Case with { Time = new() { End = time } }).MeshRequest(), Made!.Mesh).Speed;
        var speed = time <= flow.End ? 0 : ranks.Max(ranks.OnRoot(Speed));
        return speed <= 1.5 * flow.Speed ? [] :
        [
            $"The mesh and the steps were chosen for the slower start of this run: for {flow.Speed:G3} m/s, and it reached "
            + $"{speed:G3} m/s. A fresh run, with time.end given, would be more accurate.",
        ];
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
        Case problem, Ranks ranks, Timings timings, Study study, Func<Action<int, double>, MeshedCase> mesh)
    {
        var available = Memory.Available(ranks);
        void Admit(Workload work)
        {
            var (needed, cells) = (Footprint.Bytes(work), work.Cells);
            if (needed > available)
                throw problem.Error("mesh",
                    $"about {cells:G2} cells need about {needed / 1e9:G2} GB of memory, and there are {available / 1e9:G3} GB: "
                    + "use more nodes, or a coarser mesh");
            if (cells / ranks.Size > int.MaxValue / 64)
                throw problem.Error("mesh",
                    $"about {cells / ranks.Size:G2} cells on a rank are more than 32-bit indices can number: use more ranks");
        }

        // Until there is a mesh, only what no solver could hold is refused.
        Workload Leanest(Workload work) =>
            work with { Asked = LinearSolver.Multigrid, HasColumns = problem.Geometry.Length is not null && work.Dimension == 3 };

        MeshedCase? meshed;
        using (timings.Enter("meshing"))
        {
            meshed = ranks.OnRoot(() =>
            {
                var made = mesh((dimension, cells) => Admit(Leanest(study.Workload(problem, dimension, cells, ranks.Size))));
                var work = made.Workload(study, ranks.Size);

                // Counting the fill takes a while, so it is done only to spare a refusal.
                Admit(Footprint.Bytes(work) > available ? made.Counted(work) : work);
                return made;
            });
        }
        using var phase = timings.Enter("partitioning");
        var parts = ranks.OnRoot(() => Partitioner.Parts(meshed!.Mesh, ranks.Size));
        var domain = Distribution.Distribute(ranks, meshed?.Mesh, parts);
        var prepared = new PreparedCase(Share(problem, domain, meshed), ranks.BroadcastAll(meshed?.WarningsOn(ranks.Size)))
        {
            Made = meshed?.Made,
            Regime = meshed?.Regime,
            MeanInflow = ranks.Max(meshed?.Regime.MeanInflow ?? 0),
            Source = ranks.Broadcast(meshed?.Made.Source),
        };
        return (prepared, (int)ranks.Max(meshed?.Splits ?? 0L));
    }

    /// <summary>Tells the other ranks what the root found on the whole mesh. NaN stands for no value.</summary>
    private static Problem Share(Case problem, Subdomain domain, MeshedCase? meshed)
    {
        var (ranks, scales) = (domain.Ranks, meshed?.Scales ?? new(0, 0, 0));
        if (ranks.Size == 1)
            return new(meshed!.Case, domain, scales, meshed.Flow, meshed.Bodies) { Frames = meshed.Frames };
        var fields = typeof(Scales).GetFields(BindingFlags.Instance | BindingFlags.NonPublic);
        var values = ranks.Broadcast(Array.ConvertAll(fields, field => (double?)field.GetValue(scales) ?? double.NaN));
        for (var i = 0; i < fields.Length; i++)
            fields[i].SetValue(scales, double.IsNaN(values[i]) ? null : values[i]);
        var names = ranks.BroadcastAll(meshed?.Bodies.Select(body => body.Name));
        var centres = ranks.Broadcast(meshed?.Bodies.Select(body => body.Centre).ToArray());
        var diameters = ranks.Broadcast(meshed?.Bodies.Select(body => body.Diameter).ToArray());
        var flow = FlowScales.FromNumbers(domain.Boundaries, ranks.Broadcast(meshed?.Flow.ToNumbers(domain.Boundaries)));
        problem = problem with { FileTubes = problem.Geometry is MeshFile ? ranks.Broadcast(meshed?.Case.FileTubes) : null };
        return new(problem, domain, scales, flow, [.. names.Select((name, i) => new Tube(name, centres[i], diameters[i]))])
        {
            Frames = ranks.Broadcast(meshed?.Frames),
        };
    }
}
