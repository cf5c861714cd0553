namespace ParFsi.Partition;

/// <summary>Setting up a large case leaves large arrays behind, whose memory PETSc needs and the collector would keep.</summary>
public static class Garbage
{
    /// <summary>Hands that memory back to the system, if the subdomain is large enough for it to matter.</summary>
    public static void Release(Subdomain domain)
    {
        if (domain.Cells.Map.Total > 100_000L * domain.Ranks.Size / domain.Order)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
