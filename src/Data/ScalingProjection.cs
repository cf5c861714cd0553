using static System.FormattableString;

namespace ParFsi.Data;

/// <summary>What preconditions the steps of a projection.</summary>
public enum ProjectedSolver
{
    Multigrid,

    /// <summary>Those of the coupled matrix.</summary>
    Factors,

    /// <summary>The factors of a plane problem for each mode along z.</summary>
    Modes,
}

/// <summary>Strong scaling beyond the ranks at hand: the counts of real partitions, and times from a cost model.</summary>
public sealed record ScalingProjection
{
    /// <summary>The most parts that the mesh is cut into. With 0 there is no projection.</summary>
    public int MaxParts { get; init; } = 4096;

    /// <summary>Assumed, in seconds for one message.</summary>
    public double Latency { get; init; } = 2e-6;

    /// <summary>Assumed, in bytes per second for one rank.</summary>
    public double Bandwidth { get; init; } = 1e9;

    /// <summary>Assumed, in bytes per second for one rank that reads factors while the others wait.</summary>
    public double MemoryBandwidth { get; init; } = 1e10;

    /// <summary>How often the timed mesh is split for it. If none is asked for, the projection chooses.</summary>
    public int? Splits { get; init; }

    /// <summary>After those splits. Results of version 0.1.0 have none, nor a solver: they are of the timed mesh.</summary>
    public long? Cells { get; init; }

    /// <summary>That of the timed run.</summary>
    public ProjectedSolver? Solver { get; init; }

    /// <summary>Of prisms along z, after the splits, where the solver goes by modes.</summary>
    public int? Layers { get; init; }

    public IReadOnlyList<ProjectedPoint> Points { get; init; } = [];

    /// <summary>In sentences: what is projected, what is real and what assumed, and where it stops scaling.</summary>
    public IEnumerable<string> Explain()
    {
        var solver = Solver switch
        {
            ProjectedSolver.Factors => "factors",
            ProjectedSolver.Modes => "a plane factorisation for each mode along z",
            _ => "multigrid",
        };
        var mesh = Splits is > 0 ? $"the timed mesh, split {(Splits == 1 ? "once" : $"{Splits} times")}" : "the timed mesh";
        if (Cells is not null)
            yield return Invariant($"The case has {Cells:N0} cells: {mesh}. It is solved by {solver}.");
        yield return $"The counts are the largest of real METIS partitions{(Splits > 0 ? ", multiplied for the splits" : "")}.";
        if (Points.Where(point => point.ProjectedSpeedUp is not null).MaxBy(point => point.ProjectedSpeedUp) is not { } fastest)
            yield break;
        yield return "The times are from a cost model, with the time a cell and the iterations of the first timed point.";
        yield return Invariant($"It assumes {1e6 * Latency:0.###} µs a message, and {1e-9 * Bandwidth:0.###} GB/s a rank")
            + (fastest.SerialEntries is null ? "." : Invariant($", or {1e-9 * MemoryBandwidth:0.###} GB/s from its memory."));
        yield return Points.LastOrDefault(point => point.ProjectedEfficiency >= 0.5) switch
        {
            null => "Its efficiency is under 50% throughout.",
            var last when last == Points[^1] => Invariant($"Its efficiency is still 50% or more on {last.Parts:N0} parts."),
            var last => Invariant($"Its efficiency falls under 50% beyond {last.Parts:N0} parts, ")
                + Invariant($"and a step is shortest on {fastest.Parts:N0}."),
        };
    }
}

/// <summary>
/// A METIS partition. Each "max" is over its parts. The times are modelled, and null until a point has been timed.
/// </summary>
/// <param name="MaxHalo">Faces shared with other parts.</param>
public sealed record ProjectedPoint(int Parts, long MaxCells, double Imbalance, long MaxHalo, int MaxNeighbours)
{
    public double? ProjectedSecondsPerStep { get; init; }

    /// <summary>The share of the step that messages take.</summary>
    public double? ProjectedCommunication { get; init; }

    /// <summary>As <see cref="ScalingPoint.SpeedUp"/>, over the same first timed point.</summary>
    public double? ProjectedSpeedUp { get; init; }

    public double? ProjectedEfficiency { get; init; }

    /// <summary>Of the factors between parts, those that a solve must go through one after another. Null for multigrid.</summary>
    public long? SerialEntries { get; init; }

    /// <summary>The share of the step that those take.</summary>
    public double? ProjectedSerial { get; init; }
}
