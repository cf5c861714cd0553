using System.Numerics;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Linearised;
using ParFsi.Structures;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>One mesh, with the steady flow that was last found on it. Every method is collective.</summary>
/// <param name="motions">All that any solve on it will ask for.</param>
internal sealed class StreamMesh(
    PreparedCase prepared, Func<Problem, IReadOnlyList<BodyMotion>> motions, StudyOptions options, Timings timings) : IDisposable
{
    private readonly Problem problem = prepared.Problem;
    private readonly Dictionary<Excited, Func<Complex, LinearisedFlow>> vibrations = new(ReferenceEqualityComparer.Instance);
    private MeanFlow? mean;

    public PreparedCase Prepared => prepared;

    public PetscOptions Petsc => field ??= new(options.Ranks, options.PetscOptions);

    /// <summary>
    /// That at which forces converge. A jump in the inflow leaves the first. So may the corner of a body, and the thin shear
    /// layers of a turbulent flow.
    /// </summary>
    public double Order => mean!.InflowJumps || problem.Case.Method.Turbulence is not null
        || problem.Bodies.Any(body => problem.Case.TubeDiameter(body.Name) is null) ? 1 : 2;

    private double Length => problem.Domain.Dimension == 2 ? problem.Case.Geometry.Length ?? 1 : 1;

    /// <summary>Finds the steady flow at a factor on the inflow.</summary>
    /// <param name="stop">Ends the search between two iterations.</param>
    /// <param name="proved">Is called first, once the case has proved valid.</param>
    /// <param name="others">Meshes whose flows may serve as guesses.</param>
    public void Reach(double factor, IEnumerable<StreamMesh> others, Action proved, CancellationToken stop)
    {
        if (problem.Scales.Velocity is not > 0)
            throw problem.Case.Error("boundary", "the velocity is zero all over every inflow. Check the formulas.");
        mean ??= new(problem.Vibrating(motions(problem)) with { Speed = problem.Flow.Speed, HasStream = true }, Petsc, timings);
        proved();
        foreach (var other in others.Select(other => other.mean).OfType<MeanFlow>())
            mean.Follow(other, factor);
        foreach (var iteration in mean.Reach(factor))
        {
            options.Progress?.Report(new($"steady flow at {factor * problem.Scales.Velocity:G3} m/s, iteration {iteration}"));
            if (options.Ranks.Any(stop.IsCancellationRequested))
                throw new OperationCanceledException();
        }
    }

    /// <summary>The motion exp(st) in that flow. How the mesh follows the bodies is worked out only once.</summary>
    public LinearisedFlow Vibrate(Excited excited, FlowProblem vibrating, Coordinate[] coordinates, Complex s)
    {
        if (!vibrations.TryGetValue(excited, out var at))
            vibrations[excited] = at = mean!.Vibrations(coordinates, vibrating.Observed);
        return at(s);
    }

    /// <inheritdoc cref="MeanFlow.Wake"/>
    public Complex? Wake() => mean!.Wake();

    /// <summary>Adds what is known of the steady flow, with its force on some bodies.</summary>
    public Summary Describe(Summary summary, IReadOnlyList<Body> bodies, double factor)
    {
        var walls = problem.Domain.Boundaries.ToList();
        var (drags, units) = (mean!.Forces(walls.ConvertAll(wall => Coordinate.Translation(wall, 1))), mean.YPlus());
        return summary with
        {
            Unknowns = mean.Unknowns,
            Forces = Forces(bodies, factor),
            YPlus = units,
            PressureLoss = problem.PressureLoss(wall => problem.Scales.Density * Length * drags[walls.IndexOf(wall)], factor),
            Warnings =
            [
                .. summary.Warnings, .. FlowRegime.Unresolved(units),
                .. mean.IsAmbiguous ? [FlowRegime.Ambiguous] : Array.Empty<string>(),
            ],
        };
    }

    public void Dispose() => mean?.Dispose();

    private Dictionary<string, ForceStatistics> Forces(IReadOnlyList<Body> bodies, double factor)
    {
        var axes = problem.Domain.Dimension;
        var all = mean!.Forces(
            [.. from body in bodies from axis in Enumerable.Range(0, axes) select BodyMotion.Along(body, axis).ToCoordinate()]);
        return bodies.Index().ToDictionary(body => body.Item.Name, body =>
        {
            var force = problem.Scales.Density * Length * Vec3.At(all, body.Index, axes);
            double[] parts = [.. Enumerable.Range(0, problem.Dimension).Select(axis => force[axis])];
            var zeros = new double[parts.Length];
            ForceNumber? Along(Vec3? unit) => force.Dot(unit ?? default) / (factor * factor) is var number && unit is not null
                ? new(number, number, number, 0)
                : null;
            var units = problem.DragAndLift(body.Item.Name);
            return new ForceStatistics(parts, parts, parts, parts, zeros, zeros)
            {
                Drag = Along(units?.Drag),
                Lift = Along(units?.Lift)
            };
        });
    }
}
