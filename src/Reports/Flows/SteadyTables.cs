namespace ParFsi.Reports.Flows;

/// <summary>What a steady flow does to the bodies: its forces, and their change with a lasting displacement.</summary>
internal static class SteadyTables
{
    private const int MaxRows = 60;

    public static bool IsSelf(this StaticStiffness entry) => entry.On == entry.Moving && entry.Force == entry.Motion;

    public static void AddStiffness(Page page, Summary summary)
    {
        var (units, all) = (new SiUnits(summary), summary.Stiffness);
        var table = new HtmlTable(
            all.Count <= MaxRows ? "Entries" : "Each body on itself, the least first", "moving", "force on", "k", "error", "K");
        var size = all.Select(entry => Math.Abs(entry.Stiffness)).DefaultIfEmpty().Max();
        foreach (var entry in all.Count <= MaxRows ? all : all.Where(IsSelf).OrderBy(entry => entry.Stiffness).Take(MaxRows))
        {
            var known = entry with { Stiffness = Number.Clean(entry.Stiffness, 1e3 * size) };
            table.Add(
                $"{entry.Moving}, {entry.Motion}", $"{entry.On}, {entry.Force}", known.Stiffness,
                Cell.Of(entry.StiffnessError, 2), Cell.Of(units.Of(known)));
        }
        page.Table(table, all.Count);
        if (all.Count > 0)
        {
            page.Paragraph(
                "A lasting displacement X changes the fluid's force by −K X, and k = K D²/(ρVU²). A negative entry of a "
                + "body on itself pushes it further. The mass and damping are the whole force at their frequency: do not add K.");
        }
    }

    public static void AddForces(Page page, Summary summary)
    {
        var table = new HtmlTable($"On each body, in {RunReport.ForceUnit(summary)}", "body", "x", "y", "z", "drag", "lift");
        foreach (var (body, force) in summary.Forces.Take(MaxRows))
        {
            // The steady flow is converged less far than round-off.
            double? Part(int axis) =>
                axis < force.Last.Count ? Number.Clean(force.Last[axis], 1e3 * force.Last.Max(Math.Abs)) : null;
            double? lift = force is { Drag: { } drag, Lift: { } across } ? Number.Clean(across.Mean, 1e3 * drag.Mean) : null;
            table.Add(body, Part(0), Part(1), Part(2), force.Drag?.Mean, lift);
        }
        page.Table(table, summary.Forces.Count);
    }
}
