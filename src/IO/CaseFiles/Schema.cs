using System.Text;
using ParFsi.Cases;

namespace ParFsi.IO.CaseFiles;

/// <summary>The words of a case file: its tables, their keys and their choices.</summary>
internal static class Schema
{
    public static string[] Tables { get; } =
        ["fluid", "geometry", "boundary", "method", "mesh", "time", "output", "reference", "matrix", "sweep"];

    /// <summary>The keys of the tables that have only one form.</summary>
    public static Dictionary<string, string[]> Keys { get; } = new()
    {
        ["fluid"] = ["density", "kinematic_viscosity"],
        ["method"] = ["discretization", "time_scheme", "limiter", "linear_solver"],
        ["mesh"] = ["refinement", "size", "wall_size", "growth", "splits"],
        ["time"] =
            ["periods", "end", "steps", "steady", "steps_per_period", "step", "cfl", "max_step", "ramp_periods", "average_from"],
        ["output"] = ["fields_every", "checkpoint_every", "probes", "error_estimate"],
        ["reference"] = ["diameter", "volume", "velocity"],
        ["matrix"] = ["bodies", "frequencies", "shape", "tolerance", "error_estimate", "fields"],
    };

    public static Dictionary<string, string[]> Shapes { get; } = new()
    {
        ["coaxial"] = ["inner_diameter", "outer_diameter", "length"],
        ["spheres"] = ["inner_diameter", "outer_diameter"],
        ["bundle"] = ["pattern", "diameter", "pitch", "columns", "rows", "half_tubes", "margin", "length"],
        ["tubes"] = ["tubes", "vessel_diameter", "box", "length"],
        ["file"] = ["path", "scale", "region", "length"],
    };

    public static Dictionary<string, string[]> Types { get; } = new()
    {
        ["wall"] = [],
        ["slip"] = [],
        ["oscillating"] = ["direction", "amplitude", "frequency", "shape"],
        ["moving"] = ["displacement"],
        ["spring"] = ["mass", "natural_frequency", "damping_ratio", "directions", "initial_displacement"],
        ["inflow"] = ["velocity"],
        ["outflow"] = [],
        ["stress-free"] = [],
    };

    public static string[] Axes { get; } = ["x", "y", "z"];

    /// <summary>The choices of an enumeration, in its order: <c>VanLeer</c> is <c>van-leer</c>.</summary>
    public static string[] Choices(Type enumeration) => Array.ConvertAll(Enum.GetNames(enumeration), Hyphenate);

    public static string Choice(Enum value) => Hyphenate(value.ToString());

    public static string Shape(Geometry geometry) =>
        geometry switch { TubeSet => "tubes", MeshFile => "file", _ => Hyphenate(geometry.GetType().Name) };

    public static string Type(Condition condition) => Hyphenate(condition.GetType().Name);

    /// <summary>The table where a stray key is at home, if there is one.</summary>
    public static string? HomeOf(string key) =>
        Shapes.Values.Any(keys => keys.Contains(key)) || key == "shape" ? "geometry"
        : Types.Values.Any(keys => keys.Contains(key)) || key == "type" ? "boundary.NAME"
        : Keys.Keys.FirstOrDefault(table => Keys[table].Contains(key));

    private static string Hyphenate(string name)
    {
        var words = new StringBuilder();
        foreach (var letter in name)
            words.Append(char.IsUpper(letter) && words.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return words.ToString();
    }
}
