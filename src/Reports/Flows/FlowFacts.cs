namespace ParFsi.Reports.Flows;

/// <summary>What pages and the terminal say of a flow as a whole.</summary>
internal static class FlowFacts
{
    public static IEnumerable<Fact> Of(Summary summary)
    {
        var onset = OnsetFinding.OfBodies(summary) is null ? summary.Shedding : summary.Critical;
        var when = !summary.HoldsOnsets ? "" : onset is null ? ", at the highest speed" : ", near the onset";
        if (summary.PressureLoss is { } loss)
        {
            yield return new($"Pressure loss{when}", Number.With(loss.Pressure, "Pa"),
                $"{Number.Text(loss.PerRow, 3)} dynamic pressures of the gaps in each row");
        }
        if (summary.YPlus is { } units)
        {
            yield return new("Turbulence model", "Spalart-Allmaras");
            yield return new($"First nodes' y+{when}", Number.Text(units.Mean, 2),
                $"the mean on {units.Wall}, and at most {Number.Text(units.Max, 2)} anywhere");
        }
    }
}
