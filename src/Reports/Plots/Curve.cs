namespace ParFsi.Reports.Plots;

/// <summary>How a curve's points are joined.</summary>
public enum Stroke { Solid, Dashed, Dotted, None }

/// <summary>Where the true values lie, if a curve's points only bound them.</summary>
internal enum Bound { None, Above, Below }

/// <summary>One line of a <see cref="LineChart"/>. Points that the axes cannot show, such as NaN, are left out.</summary>
/// <param name="Name">For the legend; null keeps it out.</param>
internal sealed record Curve(string? Name, double[] X, double[] Y)
{
    /// <summary>The colour of references that belong to no one curve.</summary>
    public const int Neutral = -1;

    /// <summary>The colour of a crowd of curves, behind those that matter.</summary>
    public const int Crowd = -2;

    /// <summary>A place in the palette. By default, the curve's own place in its chart.</summary>
    public int? Colour { get; init; }

    public Stroke Stroke { get; init; }

    /// <summary>In pixels, for a line that is not to be the usual one.</summary>
    public double? Thickness { get; init; }

    /// <summary>Whether each point has a marker, while they are few.</summary>
    public bool Markers { get; init; } = true;

    /// <summary>The markers of bounds are triangles, which point to the true values.</summary>
    public Bound Bound { get; init; }

    /// <summary>Half the height of each point's error bar.</summary>
    public double[]? Errors { get; init; }

    /// <summary>Drawn as the theory that goes with the curve of a colour.</summary>
    public Curve AsReference(int colour) => this with { Colour = colour, Stroke = Stroke.Dashed, Markers = false };
}

/// <param name="Title">The quantity, with its unit.</param>
internal sealed record ChartAxis(string Title)
{
    public bool Logarithmic { get; init; }

    /// <summary>The labels of the values 0, 1, 2 and so on, where these stand for things that are not numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Whether ticks stand at whole numbers only.</summary>
    public bool Counts { get; init; }

    /// <summary>By default, the ends follow from the curves.</summary>
    public double Minimum { get; init; } = double.NaN;

    public double Maximum { get; init; } = double.NaN;

    /// <summary>Logarithmic for positive values that span over a decade, and would crowd one end of a linear axis.</summary>
    public static ChartAxis Fitting(string title, IEnumerable<double> values)
    {
        var sorted = values.Where(double.IsFinite).Distinct().Order().ToList();
        return new(title)
        {
            Logarithmic = sorted is [> 0 and var least, .., var most] && most > 15 * least
                && sorted[(sorted.Count - 1) / 2] < 0.25 * most,
        };
    }
}
