namespace ParFsi.Solver.Transient;

/// <summary>Sets the length of each step. This one gives them all the longest.</summary>
public record StepRule(double Longest)
{
    public virtual bool FollowsFlow => false;

    /// <param name="last">The last step, or 0.</param>
    /// <param name="speed">The fluid's greatest, where the rule follows the flow.</param>
    /// <param name="cell">The shortest edge of the mesh.</param>
    public virtual double Next(double last, double speed, double cell) => Longest;
}

/// <summary>The paper's rule: Δt = cfl · Δx / max|v|. A step at most doubles, which keeps BDF2 stable.</summary>
public sealed record CflRule(double Cfl, double Longest) : StepRule(Longest)
{
    public override bool FollowsFlow => true;

    public override double Next(double last, double speed, double cell) =>
        Math.Min(Math.Min(Cfl * (cell / speed), Longest), last > 0 ? 2 * last : double.PositiveInfinity);
}

/// <summary>The fastest fluid, or else the inflow, travels a given distance in a step.</summary>
public sealed record TravelRule(double Distance, double Inflow, double Longest) : StepRule(Longest)
{
    // A step stays while it is within these shares of the wanted one, since the preconditioner was built for it.
    private const double Least = 0.6, Most = 1.15, MostGrowth = 1.5;

    public override bool FollowsFlow => true;

    public override double Next(double last, double speed, double cell)
    {
        var wanted = Math.Min(Longest, Distance / Math.Max(speed, Inflow));
        return last == 0 ? wanted : last > Least * wanted && last < Most * wanted ? last : Math.Min(wanted, MostGrowth * last);
    }
}
