namespace ParFsi.IO.Results;

/// <summary>The folders within a sweep's: one for each point, and one for each job that is at work.</summary>
public static class SweepLayout
{
    public const string PointPrefix = "point-", JobPrefix = ".part-";

    /// <summary>The point as it was asked for. Its <c>case.toml</c> also holds what the study chose.</summary>
    public const string RequestFile = "point.toml";

    /// <summary>How many points have been begun in a folder.</summary>
    public static int CountPoints(string folder) =>
        Directory.GetDirectories(folder, PointPrefix + "*").Count(point => File.Exists(Path.Combine(point, RequestFile)));

    /// <summary>The folders of the jobs. Each is locked while its job lives, and is left behind by one that is killed.</summary>
    public static string[] Jobs(string folder) => Directory.GetDirectories(folder, JobPrefix + "*-of-*");
}
