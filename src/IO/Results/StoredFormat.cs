using System.Reflection;
using ParFsi.IO.Hdf5;

namespace ParFsi.IO.Results;

/// <summary>What a stored file says it is. A version rises only when an older reader would misread the file.</summary>
internal sealed record StoredFormat(string Name, int Version)
{
    public static StoredFormat Summary { get; } = new("parfsi-summary", 1);

    public static StoredFormat Sweep { get; } = new("parfsi-sweep", 1);

    public static StoredFormat Scaling { get; } = new("parfsi-scaling", 1);

    public static StoredFormat Fit { get; } = new("parfsi-fit", 1);

    public static StoredFormat Results { get; } = new("parfsi-results", 1);

    public static StoredFormat Stretch { get; } = new("parfsi-stretch", 1);

    public static StoredFormat Checkpoint { get; } = new("parfsi-checkpoint", 2);

    public static StoredFormat Solve { get; } = new("parfsi-solve", 1);

    public static StoredFormat Preview { get; } = new("parfsi-preview", 1);

    /// <summary>The version of the program.</summary>
    public static string Writer { get; } = Assembly.GetExecutingAssembly().GetName().Version!.ToString(3);

    /// <summary>The first fields of a JSON file.</summary>
    public object Header => new { Format = Name, FormatVersion = Version, ParfsiVersion = Writer };

    public void Stamp(Hdf5File file)
    {
        file.Set("/", "format", Name);
        file.Set("/", "format_version", Version);
        file.Set("/", "parfsi_version", Writer);
    }

    /// <summary>Opens an HDF5 file of this format, for this process alone.</summary>
    public Hdf5File Open(string path)
    {
        Hdf5File? file = null;
        try
        {
            file = Hdf5File.Open(path);
            Require(path, file.Text("/", "format"), file.Integer("/", "format_version"));
            return file;
        }
        catch (Exception error) when (error is IOException or InputException)
        {
            file?.Dispose();
            throw error as InputException ?? Foreign(path, $"{error.Message}.");
        }
    }

    /// <summary>Refuses a file of another kind, or of a later version.</summary>
    public void Require(string path, string? name, long version)
    {
        if (name != Name || version < 1)
            throw Foreign(path, null);
        if (version > Version)
            throw new InputException($"{path} has format version {version}, not {Version}. Use a newer ParFsi.");
    }

    public InputException Foreign(string path, string? detail) =>
        new($"{path} is damaged, or is not a {Name["parfsi-".Length..]} file of ParFsi.{(detail is null ? "" : " ")}{detail}");
}
