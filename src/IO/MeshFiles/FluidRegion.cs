namespace ParFsi.IO.MeshFiles;

/// <summary>The cells of a file that the case takes for its fluid.</summary>
internal sealed class FluidRegion
{
    /// <exception cref="InputException">The file has no cells, or none in the region.</exception>
    public FluidRegion(RawMesh raw, Case problem, string? region)
    {
        Dimension = raw.Blocks.Count == 0 ? 0 : raw.Blocks.Max(block => block.Type.Dimension);
        if (Dimension < 2)
        {
            throw new InputException($"{raw.Source} has no cells{(Dimension == 1 ? ", only lines" : "")}. "
                + "Mesh the fluid's surface or volume. Gmsh saves only physical groups once there is one: give it one too.");
        }
        var cells = raw.Blocks.Where(block => block.Type.Dimension == Dimension).ToList();
        var labels = cells.SelectMany(block => block.Groups).Select(group => group.Label).Distinct().ToList();
        Names = labels.Count == 0 ? "none" : string.Join(", ", labels.Take(30).Select(label => $"\"{label}\""));
        Blocks = region is null or "*" ? cells : Select(cells, region);
        if (Blocks.Count == 0)
            throw problem.Error("geometry.region",
                $"{raw.Source} has no group of cells \"{region}\". Its groups of cells: {Names}.");
        HasSeveralGroups = Blocks.Exists(block => !block.Groups.SequenceEqual(Blocks[0].Groups));
        IsInDoubt = region is null && HasSeveralGroups;
    }

    public int Dimension { get; }

    public List<ElementBlock> Blocks { get; }

    /// <summary>The file's groups of cells, for a message.</summary>
    public string Names { get; }

    public bool HasSeveralGroups { get; }

    /// <summary>Whether the cells are in several groups, and the case has not said which are the fluid.</summary>
    public bool IsInDoubt { get; }

    /// <summary>What to do where it is in doubt.</summary>
    public string Advice =>
        $"Its groups of cells are {Names}: set region in [geometry] to the fluid's, or to \"*\" for all cells.";

    private static List<ElementBlock> Select(List<ElementBlock> cells, string region)
    {
        List<ElementBlock> Where(Func<Group, bool> test) => cells.FindAll(block => block.Groups.Any(test));
        return Where(group => group.Label == region) is { Count: > 0 } named
            ? named
            : Where(group => $"{group.Number}" == region || NamePattern.Matches(region, group.Label));
    }
}
