using ParFsi.Cases;

namespace ParFsi.Studies.Runs;

/// <summary>Watches the gaps around the bodies that move in a built-in shape.</summary>
internal sealed class Contact
{
    /// <summary>The share of a gap at rest that is left when two walls count as touching, or as the cause of a failure.</summary>
    public const double Touching = 0.02, Near = 0.5;

    private readonly TimeSeries series;
    private readonly List<Gap> gaps = [];

    public Contact(Case problem, TimeSeries series)
    {
        this.series = series;
        if (CrossSection.Of(problem.Geometry) is not { } section)
            return;
        var axes = problem.Geometry is Spheres ? 3 : 2;
        Func<Vec3> Displacement(string name) =>
            series.IndexOf($"{name}.x") is var column and >= 0 && problem.ConditionOf(name) is not Oscillating { Shape: not null }
                ? () => series.Rows == 0 ? default : Vec3.At(series.Row(series.Rows - 1)[column..], 0, axes)
                : () => default;

        // Imposed oscillations were checked before the run.
        foreach (var tube in problem.Geometry.Bodies().Where(tube => problem.ConditionOf(tube.Name) is Spring or Moving))
        {
            var (moved, radius) = (Displacement(tube.Name), tube.Diameter / 2);
            var nearest = section.Tubes.Where(other => other != tube)
                .OrderBy(other => (other.Centre - tube.Centre).Length - other.Diameter / 2)
                .Take(12);
            foreach (var other in nearest)
                Add(other.Name, offset => (tube.Centre + offset - other.Centre).Length - radius - other.Diameter / 2);
            if (section.Vessel is { } vessel)
                Add(vessel.Name, offset => vessel.Diameter / 2 - radius - (tube.Centre + offset).Length);
            foreach (var (side, name) in section.Sides.Index())
            {
                var axis = 1 - side % 2;
                if (side is 1 or 2)
                    Add(name, offset => (section.Box!.Upper - tube.Centre - offset)[axis] - radius);
                else
                    Add(name, offset => (tube.Centre + offset - section.Box!.Lower)[axis] - radius);
            }

            void Add(string other, Func<Vec3, double> width)
            {
                var otherMoved = Displacement(other);
                gaps.Add(new(tube.Name, other, width(default), () => width(moved() - otherMoved())));
            }
        }
    }

    /// <summary>
    /// Names the two walls whose gap has closed most, if less than this share of it is left. Allocates only then.
    /// </summary>
    public string? Describe(double share)
    {
        Gap? closest = null;
        foreach (var gap in gaps)
        {
            var left = gap.Now() / gap.AtRest;
            if (left < share)
                (closest, share) = (gap, left);
        }
        return closest is null ? null
            : $"{closest.Body} and {closest.Other} come into contact: at t = {series.Row(series.Rows - 1)[0]:G6} s "
                + $"their gap has closed from {closest.AtRest:G3} m to {closest.Now():G3} m";
    }

    private sealed record Gap(string Body, string Other, double AtRest, Func<double> Now);
}
