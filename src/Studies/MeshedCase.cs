using ParFsi.IO.MeshFiles;
using ParFsi.IO.Results;
using ParFsi.Meshing;
using ParFsi.Partition;
using ParFsi.Solver;
using ParFsi.Solver.Linear;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies;

/// <summary>A valid case with its whole mesh and its scales, on one rank and without MPI.</summary>
internal sealed record MeshedCase(
    Case Case, StoredMesh Made, Scales Scales, IReadOnlyList<Tube> Bodies, IReadOnlyList<string> Warnings)
{
    // One rank meshes this many cells in some seconds. Beyond it the ranks refine a coarser mesh.
    private const double MostCellsOnOneRank = 1.5e6;

    /// <inheritdoc cref="Problem.Frames"/>
    public required IReadOnlyDictionary<string, BodyFrame> Frames { get; init; }

    /// <summary>What the mesh was made for.</summary>
    public required MeshRequest Request { get; init; }

    public required FlowRegime Regime { get; init; }

    /// <summary>Before the splits.</summary>
    public Mesh Mesh => Made.Mesh;

    /// <inheritdoc cref="StoredMesh.Splits"/>
    public int Splits => Made.Splits;

    public FlowScales Flow => Made.Flow;

    /// <summary>After the splits.</summary>
    public double Cells => Mesh.CellCount * Math.Pow(2, Mesh.Dimension * Splits);

    /// <summary>On a mesh that is cut from this one, which may resolve what this did not.</summary>
    /// <param name="admit">Is told the dimension and the cells, and may refuse them.</param>
    public MeshedCase On(Mesh mesh, int splits, Action<int, double> admit)
    {
        admit(mesh.Dimension,
            Numberable(Case with { Mesh = Case.Mesh with { Splits = splits } }, mesh.Dimension, mesh.CellCount));
        IReadOnlyList<string> Unresolved(Mesh cells, int times) =>
            WallResolution.Warnings(Request with { Sizes = Request.Sizes with { Splits = times } }, cells);
        return this with
        {
            Made = Made with { Mesh = mesh, Splits = splits },
            Warnings = [.. Warnings.Except(Unresolved(Mesh, Splits)), .. Unresolved(mesh, splits)],
        };
    }

    /// <summary>That of the study to come.</summary>
    public Workload Workload(Study study, int ranks) => study.Complete(
        study.Workload(Case, Mesh.Dimension, Cells, ranks) with { HasColumns = Partitioner.KeepsColumns(Mesh, ranks) }, this);

    /// <summary>With the fill that the mesh itself has, where it is to be factorised.</summary>
    public Workload Counted(Workload work) =>
        SolverChoice.For(work).IsDirect ? work with { Fill = Fill.Of(Mesh).Finer(work.Dimension, 1 << Splits) } : work;

    public IReadOnlyList<string> WarningsOn(int ranks) =>
        Mesh.CellsPerColumn == 0 || Partitioner.KeepsColumns(Mesh, ranks) ? Warnings :
        [
            .. Warnings,
            $"The section has too few cells for {ranks} ranks, so its prisms are cut into tetrahedra. These are slower, and "
            + "where they are long the damping may be far too high. "
            + $"Use at most {Math.Max(1, Partitioner.MostColumnParts(Mesh))} ranks, or a finer section.",
        ];

    /// <summary>The cells after the case's splits, unless their unknowns are too many to number.</summary>
    public static double Numberable(Case problem, int dimension, double cells)
    {
        cells *= Math.Pow(2, (double)dimension * (problem.Mesh.Splits ?? 0));
        return cells * SpatialScheme.Of(problem.Method).UnknownsPerCell(dimension) <= int.MaxValue
            ? cells
            : throw problem.Error("mesh",
                $"about {cells:G2} cells have more unknowns than 32-bit indices can number: use a coarser mesh");
    }

    /// <param name="admit">Is told the dimension and the cells as early as they are known, and may refuse them.</param>
    /// <param name="file">The content of the case's mesh file, if that has been read.</param>
    public static MeshedCase OfValid(Case problem, MeshRequest request, Action<int, double>? admit = null, RawMesh? file = null)
    {
        var splits = problem.Mesh.Splits ?? 0;
        void Admit(int dimension, double cells)
        {
            cells = Numberable(problem, dimension, cells);
            admit?.Invoke(dimension, cells);
        }

        GeneratedMesh made;
        if (problem.MakesItsMesh)
        {
            (request, var known) = (problem.Outlined(request, file), request.Geometry.Dimension ?? 2);
            LayerCheck.Run(problem, request);
            var cells = Mesher.EstimateCells(request);
            Admit(known, cells);
            var more = Math.Max(0, (int)Math.Ceiling(Math.Log2(cells / MostCellsOnOneRank) / known));
            splits += more;
            made = Mesher.Generate(
                more == 0 ? request : request with { Sizes = request.Sizes.Finer(Math.Pow(2, -more)) with { Splits = splits } });
        }
        else
        {
            made = MeshFileLoader.Load(problem, request, file);
            CaseCheck.Validate(problem, BoundariesOf(problem, made.Mesh), problem.Geometry.Dimension ?? made.Mesh.Dimension);
            Admit(made.Mesh.Dimension, made.Mesh.CellCount);
        }
        var flow = ScalesOf(request, made.Mesh);
        var stored = new StoredMesh(made.Mesh, splits, flow, made.Warnings, MeshSource.Digest(problem.Geometry));
        return ReferenceSizes.Measure(problem, request, stored, flow);
    }

    /// <summary>On a mesh that was made earlier, perhaps for a shorter run.</summary>
    public static MeshedCase Of(Case problem, StoredMesh made)
    {
        CaseCheck.Validate(problem, made.Mesh.Boundaries, made.Mesh.Dimension);
        var request = problem.MeshRequest();
        return ReferenceSizes.Measure(problem, request, made, ScalesOf(request, made.Mesh));
    }

    /// <summary>The case's, which has its ends too where the mesh is its section alone.</summary>
    public static IReadOnlyList<string> BoundariesOf(Case problem, Mesh mesh) =>
        mesh.Dimension == 2 && problem.Geometry.Length is not null ? [.. mesh.Boundaries, "front", "back"] : mesh.Boundaries;

    public static FlowScales ScalesOf(MeshRequest request, Mesh mesh) =>
        request.Geometry is MeshFile ? request.FlowOn(mesh) : request.Flow();
}
