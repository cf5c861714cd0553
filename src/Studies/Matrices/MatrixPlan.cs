using ParFsi.Cases.Beams;
using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>Which bodies move in a matrix, in what shapes, and at which frequencies.</summary>
/// <param name="Frequencies">One null for the inviscid matrix.</param>
internal sealed record MatrixPlan(Case Case, IReadOnlyList<string> Boundaries, IReadOnlyList<Body> Bodies,
    IReadOnlyList<double?> Frequencies)
{
    /// <summary>On the root, the content of the case's mesh file, which is read once for all solves.</summary>
    public RawMesh? File { get; private init; }

    /// <summary>Null unless the shape is extruded.</summary>
    public SpanMethod? Span { get; private init; }

    /// <summary>Whether the mesh is a plane one, although the case is not.</summary>
    public bool IsOnSection => Span is SpanMethod.Fourier or SpanMethod.Strips;

    /// <summary>Whether the bodies stand in a steady flow.</summary>
    public bool HasFlow => Streams.Flows(Case);

    /// <summary>Its bodies, and any other that is free.</summary>
    public IReadOnlyList<Body> Vibrating =>
        field ??= [.. Bodies.UnionBy(FreeBody.Of(Case, Boundaries).Select(free => free.Body), body => body.Name)];

    private IReadOnlyList<string> Tubes { get; init; } = [];

    private double Rate { get; init; }

    /// <summary>Validates the case, and reads its mesh file.</summary>
    /// <param name="needsBodies">Whether a case in which none is to move is refused.</param>
    public static MatrixPlan Read(Case problem, bool needsBodies = true)
    {
        CaseCheck.Validate(problem);
        if (problem.Geometry is not MeshFile)
            return Of(problem, null, needsBodies);
        var file = MeshFileLoader.Read(problem, SpatialScheme.Of(problem.Method).SizeRules.Order);
        var mesh = MeshFileLoader.Load(problem, problem.MeshRequest([], 0).Section(), file).Mesh;
        CaseCheck.Validate(problem, MeshedCase.BoundariesOf(problem, mesh), problem.Geometry.Dimension ?? mesh.Dimension);
        return Of(problem, mesh, needsBodies) with { File = file };
    }

    /// <summary>The same on every rank, of which the root reads. Collective.</summary>
    public static MatrixPlan Read(Case problem, Ranks ranks, bool needsBodies = true)
    {
        var own = ranks.OnRoot(() => Read(problem, needsBodies));
        var (boundaries, tubes) = (ranks.BroadcastAll(own?.Boundaries), ranks.BroadcastAll(own?.Tubes));
        var diameters = problem.Geometry is MeshFile ? ranks.Broadcast(own?.Case.FileTubes) : null;
        var rate = ranks.Max(own?.Rate ?? 0);
        return own ?? Of(problem with { FileTubes = diameters }, boundaries, tubes, rate, needsBodies);
    }

    /// <param name="file">The mesh of the case's file, or its section, if it has one.</param>
    public static MatrixPlan Of(Case problem, Mesh? file, bool needsBodies = true)
    {
        if (file is null)
        {
            return Of(
                problem, CrossSection.BoundaryNames(problem.Geometry), [.. problem.Geometry.Bodies().Select(body => body.Name)],
                Streams.Rate(problem, null), needsBodies);
        }
        var shapes = BoundaryShape.Of(file);
        problem = problem with { FileTubes = BoundaryShape.Tubes(shapes) };
        return Of(
            problem, MeshedCase.BoundariesOf(problem, file), [.. shapes.Where(shape => shape.IsBody).Select(shape => shape.Name)],
            Streams.Rate(problem, file), needsBodies);
    }

    /// <summary>
    /// That of all bodies, or else its own. One that the case leaves fixed bends as the first that oscillates in a shape.
    /// </summary>
    public Formula? ShapeOf(Body body) => Case.Matrix.Shape ?? (body.Condition.Moves
        ? (body.Condition as Oscillating)?.Shape
        : Boundaries.Select(Case.ConditionOf).OfType<Oscillating>().FirstOrDefault(wall => wall.Shape is not null)?.Shape);

    /// <summary>The reference volume of a body in a shape, given that of a rigid one.</summary>
    public double Volume(double rigid, BodyFrame frame, Formula? shape, int dimension) =>
        shape is null || dimension == 2 || Case.Reference.Volume is not null || Case.Geometry is Spheres
            ? rigid
            : rigid * frame.MeanSquare(shape);

    /// <summary>With the volume of the first body that has a shape.</summary>
    public Scales Scaled(Scales rigid, IReadOnlyDictionary<string, BodyFrame> frames, int dimension) =>
        Bodies.FirstOrDefault(body => ShapeOf(body) is not null) is { } bent
            ? rigid with { Volume = Volume(rigid.Volume, frames[bent.Name], ShapeOf(bent), dimension) }
            : rigid;

    /// <summary>For small vibrations of some bodies. In a flow, one mesh serves all bodies and frequencies.</summary>
    /// <param name="factor">On the inflow.</param>
    public (Case Case, MeshRequest Request) Mesh(IReadOnlyList<Body> bodies, double? frequency, MeshSettings sizes,
        double factor = 1)
    {
        var problem = Case with { Mesh = sizes };
        if (HasFlow)
            (bodies, frequency) = (Vibrating, Frequencies.Concat(Vibrating.Select(HighestReported)).Max());
        var request =
            problem.MeshRequest(bodies.SelectMany(body => body.Walls), frequency ?? 0, bodies.Select(ShapeOf).Distinct());
        request = HasFlow ? request.InFlow(problem, factor) : request;
        return (problem, IsOnSection ? request.Section() : request);
    }

    private double? HighestReported(Body body) =>
        body.Condition is Beam ? BeamModel.Of(Case, body).Reported[^1].Frequency : (body.Condition as Spring)?.NaturalFrequency;

    /// <param name="rate">See <see cref="Streams.Rate"/>.</param>
    /// <param name="tubes">The walls of the bodies, unless the case names or moves some.</param>
    private static MatrixPlan Of(
        Case problem, IReadOnlyList<string> boundaries, IReadOnlyList<string> tubes, double rate, bool needsBodies)
    {
        Streams.Check(problem);
        var (all, solid) = (Body.Of(problem, boundaries), tubes.ToHashSet());
        var moving = all.FindAll(body => body.Condition.Moves);
        var bodies = problem.Matrix.Bodies is { } patterns ? Body.Named(problem, boundaries, patterns)
            : moving.Count > 0 ? moving
            : all.FindAll(body => body.Walls.Any(solid.Contains));
        if (bodies.Count == 0 && needsBodies)
            throw problem.Error("matrix.bodies",
                $"the mesh has no body in the fluid: name the boundaries that move, out of {string.Join(", ", boundaries)}");
        if (bodies.SelectMany(body => body.Walls).FirstOrDefault(wall => !problem.ConditionOf(wall).IsNoSlip) is { } open)
            throw problem.Error(
                "matrix.bodies", $"{open} is no wall that the fluid sticks to, so it cannot be one of the bodies");

        var natural = FreeBody.Of(problem, boundaries).ToDictionary(free => free.Body.Name, free => (double?)free.Lowest);
        var frequencies = problem.Matrix.Frequencies
            ?? [.. moving.Select(body => (body.Condition as Oscillating)?.Frequency ?? natural.GetValueOrDefault(body.Name))
                .OfType<double>()];
        if (frequencies.Count == 0 && needsBodies && Streams.Flows(problem))
            frequencies = Streams.Frequencies(problem, rate);
        List<double?> distinct = frequencies.Count == 0 ? [null] : [.. frequencies.Distinct()];
        var plan = new MatrixPlan(problem, boundaries, bodies, distinct) { Tubes = tubes, Rate = rate };
        return plan with { Span = problem.Geometry.Length is null ? null : SpanChoice.Of(plan) };
    }
}
