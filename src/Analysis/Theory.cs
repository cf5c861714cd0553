using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>The closed forms that apply to a case, labelled as the solver labels its own coefficients.</summary>
public static class Theory
{
    private static readonly string[] Walls = ["inner", "outer"];

    /// <summary>
    /// For the case's oscillating bodies or, if it has none, for its <c>[matrix]</c>. Empty where none applies.
    /// </summary>
    public static IReadOnlyList<Coefficient> For(Case problem)
    {
        var motions = JointMotion.Of(problem, Bodies(problem));
        if (motions.Count == 0)
            return ForMatrix(problem, MatrixBodies(problem), problem.Matrix.Frequencies ?? []);
        return Obstacle(problem) is null ? [.. motions.SelectMany(motion => ForMotion(problem, motion))] : [];
    }

    /// <summary>For each of these bodies moving alone along each axis. No frequency means the inviscid limit.</summary>
    public static IReadOnlyList<Coefficient> ForMatrix(
        Case problem, IReadOnlyList<string> bodies, IReadOnlyList<double> frequencies)
    {
        if (ObstacleToMatrix(problem) is not null)
            return [];
        var known = bodies.Intersect(Bodies(problem)).ToList();
        var axes = problem.Geometry.DefaultAxes()
            .Where(axis => problem.Matrix.Directions?.Contains((MatrixDirection)axis) != false)
            .Select(Vec3.AxisName).ToArray();
        var models = frequencies.Count == 0 ? Models(problem, null) : frequencies.SelectMany(hertz => Models(problem, hertz));
        return
        [
            .. from model in models
               from moving in known
               from motion in axes
               from body in model.IsSelfOnly ? [moving] : known
               from force in model.IsSelfOnly ? [motion] : axes
               select model.Label(moving, motion, body, force, force == motion ? model.Between(moving, body) : 0),
        ];
    }

    /// <summary>Why <see cref="For"/> gives nothing, where the case itself rules the closed forms out.</summary>
    public static string? Obstacle(Case problem)
    {
        var conditions = Bodies(problem).Select(problem.ConditionOf).ToList();
        var oscillating = conditions.OfType<Oscillating>().ToList();
        if (oscillating.Count == 0 || AWallBends(problem))
            return ObstacleToMatrix(problem);
        if (problem.Geometry is not Spheres && oscillating.Exists(body => body.Direction.Z != 0))
            return "the closed forms are for motion across the axis";
        return conditions.Exists(condition => condition is Moving or { IsFree: true }) || problem.Base.Acceleration is not null
            ? "the closed forms need every other body to be fixed"
            : ObstacleInFluid(problem);
    }

    // A matrix with no shape of its own takes a wall's.
    private static string? ObstacleToMatrix(Case problem) => problem.Matrix.Shape is not null || AWallBends(problem)
        ? "the closed forms are for rigid bodies, and this one bends"
        : ObstacleInFluid(problem);

    private static bool AWallBends(Case problem) =>
        problem.Boundaries.Any(rule => rule.Condition is Oscillating { Shape: not null } or Beam);

    private static string? ObstacleInFluid(Case problem) => problem.Geometry switch
    {
        Coaxial or Spheres =>
            problem.Boundaries.Any(rule => rule.Condition.IsOpen) ? "the closed forms are for a closed vessel" : null,
        Bundle => problem.Boundaries.Any(rule => rule.Condition is Inflow) ? "Pettigrew's estimate is for still fluid" : null,
        _ => "there are closed forms for coaxial cylinders, concentric spheres and bundles only",
    };

    private static string[] Bodies(Case problem) =>
        problem.Geometry is Coaxial or Spheres ? Walls : [.. problem.Geometry.Bodies().Select(tube => tube.Name)];

    private static List<string> MatrixBodies(Case problem)
    {
        var all = Bodies(problem);
        if (problem.Matrix.Bodies is { } patterns)
            return [.. all.Intersect(Body.Named(problem, all, patterns).Select(body => body.Name))];
        var moving = all.Where(name => problem.ConditionOf(name).Moves).ToList();
        return Body.Of(problem, moving.Count > 0 ? moving : problem.Geometry.Bodies().Select(tube => tube.Name))
            .ConvertAll(body => body.Name);
    }

    private static IEnumerable<Coefficient> ForMotion(Case problem, JointMotion motion)
    {
        var models = Models(problem, motion.Frequency);
        if (models is [{ IsSelfOnly: true } own])
            return motion.Bodies.Count == 1 ? [own.Label(motion.Name, motion.Label, motion.Name, motion.Label, own.Self)] : [];
        Complex Sum(Model model, string wall, string force) => (
            from name in motion.Bodies
            let body = (Oscillating)problem.ConditionOf(name)
            let share = body.Amplitude / motion.Amplitude * body.Direction.Unit().Dot(motion.DirectionOf(force))
            from member in motion.Members(wall)
            select share * model.Between(name, member)).Aggregate(Complex.Zero, Complex.Add);
        return from model in models
               from wall in Walls.Concat(motion.Totals)
               from force in motion.Forces(problem.Geometry.Dimension!.Value)
               select model.Label(motion.Name, motion.Label, wall, force, Sum(model, wall, force));
    }

    private static List<Model> Models(Case problem, double? frequency)
    {
        var (dimension, diameter, outer) = problem.Geometry switch
        {
            { Annulus: var (body, vessel) } shape => (shape is Spheres ? 3 : 2, body, vessel),
            Bundle bundle => (2, bundle.Diameter, Pettigrew.EquivalentDiameter(bundle)),
            _ => throw new ArgumentException("The shape has no closed form.", nameof(problem)),
        };
        double Volume(double size) =>
            dimension == 3 ? Math.PI * size * size * size / 6 : Math.PI * size * size / 4 * (problem.Geometry.Length ?? 1);
        var scale = Volume(diameter) / (problem.Reference.Volume ?? Volume(problem.Reference.Diameter ?? diameter));
        var (ratio, stokes) =
            (outer / diameter, diameter * diameter * (frequency ?? double.PositiveInfinity) / problem.Fluid.KinematicViscosity);
        var potential =
            new Model("potential", frequency, Concentric.Potential(dimension, ratio), Math.Pow(ratio, dimension), scale);
        if (problem.Geometry is Bundle)
            return [potential with { Name = "pettigrew", Self = Pettigrew.Coefficient(ratio, stokes) }];
        if (frequency is null || !problem.ConditionOf("inner").IsNoSlip || !problem.ConditionOf("outer").IsNoSlip)
            return [potential];
        var exact = potential with { Name = "exact", Self = Concentric.Exact(dimension, ratio, stokes) };
        return dimension == 3
            ? [exact, potential]
            : [exact, potential with { Name = "asymptotic", Self = Concentric.Asymptotic(ratio, stokes) }, potential];
    }

    /// <param name="Self">The inner body's own m − i c.</param>
    /// <param name="Vessel">The outer body's volume over the inner one's.</param>
    /// <param name="Scale">The inner body's volume over the reference one.</param>
    private sealed record Model(string Name, double? Frequency, Complex Self, double Vessel, double Scale)
    {
        public bool IsSelfOnly => Name == "pettigrew";

        /// <summary>When both walls move as one, so does the fluid: that gives the other entries from the first.</summary>
        public Complex Between(string moving, string on) => moving != on ? -Self - 1 : on == "outer" ? Self + 1 + Vessel : Self;

        // Adding to zero keeps "-0" out of the tables.
        public Coefficient Label(string moving, string motion, string on, string force, Complex value) =>
            new(Frequency, moving, motion, on, force, 0.0 + Scale * value.Real, 0.0 - Scale * value.Imaginary) { Model = Name };
    }
}
