using System.Globalization;
using ParFsi.IO.Hdf5;

namespace ParFsi.IO.Results;

/// <summary>What one file of output holds: some rows of the series, and frames of fields on one partition of one mesh.</summary>
internal sealed record Stretch(int Number, long FirstRow, long Rows, IReadOnlyList<Frame> Frames, FrameLayout? Layout)
{
    /// <summary>Its path within the result folder.</summary>
    public string File => FileOf(Number);

    public static string FileOf(int number) =>
        string.Create(CultureInfo.InvariantCulture, $"{ResultFolder.StretchFolder}/stretch-{number:D6}.h5");

    /// <summary>Frames go by number here, so that no user's text stands in a path of the XDMF.</summary>
    public static string DatasetOf(int frame, string field) =>
        string.Create(CultureInfo.InvariantCulture, $"/frames/{frame}/{field}");

    /// <summary>Not collective.</summary>
    public static Stretch Read(string folder, int number)
    {
        var path = Path.Combine(folder, FileOf(number));
        using var file = StoredFormat.Stretch.Open(path);
        try
        {
            var (names, times) = (file.ReadTexts("/frame_names"), file.ReadReals("/frame_times"));
            var frames = names.Select((name, i) => new Frame(name, times[i])).ToList();
            var layout = frames.Count == 0 ? null : LayoutOf(file);
            return new(number, file.Integer("/", "first_row"), file.Integer("/", "rows"), frames, layout);
        }
        catch (IOException error)
        {
            throw StoredFormat.Stretch.Foreign(path, $"{error.Message}.");
        }
    }

    private static FrameLayout LayoutOf(Hdf5File file) => new(
        file.Describe("/mesh/cells").Shape,
        file.Describe(DatasetOf(0, "points")).Shape,
        [.. file.ReadTexts("/field_names").Select(name => new FieldLayout(name, file.Describe(DatasetOf(0, name)).Shape))]);
}

/// <summary>The fields at one instant, or of one column of a matrix.</summary>
/// <param name="Name">Its group within <c>/fields</c> of <c>results.h5</c>, escaped.</param>
internal sealed record Frame(string Name, double Time);

/// <summary>The shapes of a frame's datasets.</summary>
internal sealed record FrameLayout(Shape Cells, Shape Points, IReadOnlyList<FieldLayout> Fields);

internal sealed record FieldLayout(string Name, Shape Shape);
