using ParFsi.Cases.Beams;
using ParFsi.Cases.Checks;
using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using ParFsi.Solver;

namespace ParFsi.Studies.Problems;

/// <summary>Turns a case into the mesher's terms.</summary>
internal static class MeshRequests
{
    // Formulas are looked at after this share of the run, which is no round one, where they might vanish.
    private const double ProfileTime = 0.37;

    /// <summary>For a run of the case.</summary>
    public static MeshRequest MeshRequest(this Case problem)
    {
        var formulas = problem.Boundaries.SelectMany(rule => rule.Condition switch
        {
            Oscillating wall => [wall.Shape],
            Moving wall => wall.Displacement,
            Inflow inlet => inlet.Velocity,
            _ => Enumerable.Empty<Formula?>(),
        });
        FlowScales Sample(BoundarySamples? samples) =>
            samples is null ? FlowScales.Of(problem) : FlowScales.Of(
                problem.HasBeams ? problem with { FileTubes = problem.FileTubes ?? TubesOf(problem, samples) } : problem,
                samples.Boundaries, samples.On, samples.Diameter);
        var bodies = problem.Geometry.Bodies().Select(body => body.Name).ToHashSet();
        var isCurrent = problem.Sizing == Sizing.Current;
        BoundaryRole Role(string name) =>
            RoleOf(problem.ConditionOf(name)) with { IsMeasured = isCurrent && bodies.Contains(name) };
        return problem.MeshRequest(Role, Sample) with
        {
            IsSteady = problem.Time.Steady,

            // The equations separate along z only where convection is weak.
            WantsPrisms = isCurrent && !problem.Time.Steady && !problem.Boundaries.Any(rule => rule.Condition is Inflow),
            GapSpeedRatio = problem.Geometry is Bundle bundle && (bundle.Columns > 1 || isCurrent) ? bundle.GapSpeedRatio : 1,
            Profiles =
            [
                .. Profiles(formulas.Append(problem.Matrix.Shape), ProfileTime * (problem.Time.End ?? problem.TablesEnd ?? 1)),
                .. Modes(problem, beam => beam.Reported.Append(beam.Leading(problem)).MaxBy(mode => mode.Number)!),
            ],
        };
    }

    /// <summary>For small vibrations of some bodies, while all else stands still.</summary>
    /// <param name="frequency">0 in the inviscid limit.</param>
    public static MeshRequest MeshRequest(
        this Case problem, IEnumerable<string> walls, double frequency, params IEnumerable<Formula?> shapes)
    {
        var flow = new FlowScales(walls.ToDictionary(body => body, _ => new MotionScale(0, 0, frequency)), Inflow: null);
        BoundaryRole Role(string name) => flow.Motion.ContainsKey(name)
            ? new(IsNoSlip: true, IsOpen: false, Moves: true)
            : new(problem.ConditionOf(name).IsNoSlip, problem.ConditionOf(name).IsOpen);
        var request = problem.MeshRequest(Role, _ => flow) with
        {
            Profiles = [.. Profiles(shapes, 0), .. Modes(problem, beam => beam.Reported[^1])],
            WantsPrisms = frequency > 0,
        };

        // Curved cells stay whole as prisms, whose few solves are cheap.
        return request with { KeepsSection = request is { WantsPrisms: true, Rules.Order: 2 } };
    }

    /// <summary>For the same vibrations in the case's steady flow, at a factor on its inflow.</summary>
    public static MeshRequest InFlow(this MeshRequest still, Case problem, double factor)
    {
        var run = problem.MeshRequest();
        return still with
        {
            RoleOf = name =>
                still.RoleOf(name) with { IsInlet = run.RoleOf(name).IsInlet, IsMeasured = run.RoleOf(name).IsMeasured },
            Sample = samples => still.Sample(samples) with
            {
                Inflow = run.Sample(samples).Inflow is { } inflow ? inflow with { Speed = factor * inflow.Speed } : null,
            },
            IsLinearised = true,
            WantsPrisms = false,
            KeepsSection = false,
            GapSpeedRatio = run.GapSpeedRatio,
            Profiles = [.. still.Profiles,
                .. Profiles(problem.Boundaries.SelectMany(rule => (rule.Condition as Inflow)?.Velocity ?? []), 0)],
        };
    }

    /// <summary>For the plane shape that the request's is extruded from.</summary>
    public static MeshRequest Section(this MeshRequest request) =>
        request with { Geometry = request.Geometry with { Length = null } };

    /// <summary>Those of a run on a built-in shape, roughly.</summary>
    public static double EstimateCells(this Case problem) => Mesher.EstimateCells(problem.MeshRequest());

    /// <summary>The request with the outline of the case's file, if it has one, to whose boundaries the case must fit.</summary>
    public static MeshRequest Outlined(this Case problem, MeshRequest request, RawMesh? content = null) =>
        problem.Geometry is not MeshFile ? request : MeshFileLoader.Outlined(problem, request, content,
            plane => CaseCheck.Validate(problem, MeshedCase.BoundariesOf(problem, plane), problem.Geometry.Dimension ?? 2));

    /// <summary>The mesh of the case's file, as a run would have it unless it is remeshed.</summary>
    public static GeneratedMesh LoadMesh(this Case problem, RawMesh? content = null) =>
        MeshFileLoader.Load(problem, problem.MeshRequest(), content);

    private static MeshRequest MeshRequest(
        this Case problem, Func<string, BoundaryRole> roles, Func<BoundarySamples?, FlowScales> sample)
    {
        var (rules, viscosity) = (SpatialScheme.Of(problem.Method).SizeRules, problem.Fluid.KinematicViscosity);
        FlowScales Checked(BoundarySamples? samples)
        {
            // Only now are the points of a mesh file known.
            if (samples is not null)
                TableCheck.OnWalls(problem, walls: (samples.Boundaries, samples.On));
            return sample(samples);
        }
        return new(problem.Geometry, problem.Mesh, rules, viscosity, roles, Checked) { Diameter = problem.Reference.Diameter };
    }

    private static BoundaryRole RoleOf(Condition condition) => new(
        condition.IsNoSlip, condition.IsOpen, condition is Inflow, condition.Moves, condition.IsFree,
        (condition as Oscillating)?.Shape);

    private static Dictionary<string, double>? TubesOf(Case problem, BoundarySamples samples) =>
        problem.Geometry is MeshFile ? samples.Tubes() : null;

    /// <summary>One mode of each beam. It is as wavy with any section and any axial force.</summary>
    private static IEnumerable<Func<Vec3, double>> Modes(Case problem, Func<BeamModel, BeamMode> mode) =>
        from beam in problem.Boundaries.Select(rule => rule.Condition).OfType<Beam>()
        let shape = new Lazy<BeamShape>(() => mode(BeamModel.Unloaded(beam, problem.Geometry.Length!.Value)).Shape)
        select new Func<Vec3, double>(point => shape.Value.At(point.Z));

    private static Func<Vec3, double>[] Profiles(IEnumerable<Formula?> formulas, double time) =>
    [
        .. from formula in formulas
           where formula is { UsesSpace: true }
           select new Func<Vec3, double>(point => formula.Evaluate(point, time)),
    ];
}
