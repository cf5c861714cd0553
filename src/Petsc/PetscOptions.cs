using System.Runtime.InteropServices;
using ParFsi.Parallel;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>
/// PETSc's options for one study. The command line's and its files' go over those of <c>PETSC_OPTIONS</c> and <c>.petscrc</c>,
/// and those over the defaults that each solver brings.
/// </summary>
public sealed partial class PetscOptions
{
    private const string Environment = "PETSC_OPTIONS or a .petscrc";

    // PETSc has one table for the process, so a study first takes out what the last one put in.
    private static readonly HashSet<string> Present = new(StringComparer.OrdinalIgnoreCase);

    // Those of the last study that came from the environment.
    private static Dictionary<string, string?> lastInherited = [];

    private readonly Dictionary<string, string?> given, inherited;
    private readonly List<string> preconditioners = [];

    /// <summary>Collective.</summary>
    /// <param name="words">As on a command line: <c>-ksp_rtol</c>, <c>1e-9</c>.</param>
    public PetscOptions(Ranks ranks, IReadOnlyList<string> words)
    {
        Ranks = ranks;
        var typed = Pairs(words);

        // PETSc would find this out while it starts, on the root alone.
        if (typed.TryGetValue("-options_file", out var file) && ranks.Any(ranks.IsRoot && !File.Exists(file)))
            throw new PetscException($"there is no file of PETSc options '{file}'");
        Start(ranks, words);
        lastInherited = inherited = OptionSources.Read(ranks, []);
        given = OptionSources.Read(ranks, words);
        foreach (var (name, value) in inherited)
        {
            if (typed.ContainsKey(name) || !given.TryGetValue(name, out var final) || final != value)
                inherited.Remove(name);
        }
        foreach (var name in Present)
        {
            if (!IsGiven(name))
                ranks.Check(Clear(name));
        }
        Present.Clear();
        foreach (var (name, value) in given)
            Put(name, value);
    }

    public Ranks Ranks { get; }

    /// <summary>
    /// Of options for this study that nothing has read, most likely misspelt. And of those from the environment that a solver
    /// has read, which may be meant for another program.
    /// </summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (var (name, value) in given)
            {
                Ranks.Check(WasUsed(name, out var used));
                if (name is "-log_view" or "-options_left" or "-options_view" or "-memory_view")
                    continue;
                if (used == 0 && !inherited.ContainsKey(name))
                    yield return $"PETSc did not use the option {name}: check its spelling and its prefix.";
                else if (used != 0 && inherited.ContainsKey(name) && IsForSolvers(name))
                    yield return $"PETSc took the option {Text(name, value)} from {Environment}.";
            }
        }
    }

    /// <summary>The kinds that have been set up, such as <c>lu/mumps</c> or <c>asm/ilu</c>.</summary>
    public IReadOnlyList<string> Preconditioners => preconditioners;

    /// <summary>The user's options that may be to blame for PETSc's last error, in words; null if there are none.</summary>
    public static string? Suspects(IReadOnlyList<string> words)
    {
        var others = string.Join(' ', from pair in lastInherited where IsForSolvers(pair.Key) select Text(pair.Key, pair.Value));
        return (words.Count > 0, others.Length > 0) switch
        {
            (true, false) => $"the options after --: {string.Join(' ', words)}",
            (false, true) => $"the options from {Environment}: {others}",
            (true, true) => $"the options after --: {string.Join(' ', words)}, and those from {Environment}: {others}",
            _ => null,
        };
    }

    public bool IsGiven(string name) => given.ContainsKey(name);

    /// <summary>Whether the user gave any option that starts in one of these ways.</summary>
    public bool Has(params string[] starts) =>
        given.Keys.Any(name => starts.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Sets options, written without their prefix, unless the user has.</summary>
    internal void Default(string prefix, string options)
    {
        var kind = new List<string?>();
        foreach (var (bare, value) in Pairs(options.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            var name = $"-{prefix}{bare[1..]}";
            if (!IsGiven(name))
                Put(name, value);
            if (bare is "-pc_type" or "-pc_factor_mat_solver_type" or "-sub_pc_type")
                kind.Insert(bare == "-pc_type" ? 0 : kind.Count, given.GetValueOrDefault(name, value));
        }
        if (string.Join('/', kind) is { Length: > 0 } text && !preconditioners.Contains(text))
            preconditioners.Add(text);
    }

    private static bool IsForSolvers(string name) =>
        name.Contains("ksp_", StringComparison.OrdinalIgnoreCase) || name.Contains("pc_", StringComparison.OrdinalIgnoreCase)
        || name.Contains("mat_", StringComparison.OrdinalIgnoreCase);

    private static string Text(string name, string? value) => value is null ? name : $"{name} {value}";

    private void Put(string name, string? value)
    {
        Ranks.Check(Set(name, value));
        Present.Add(name);
    }

    private static Dictionary<string, string?> Pairs(IReadOnlyList<string> words)
    {
        static bool IsName(string word) => word is ['-', var first, ..] && char.IsLetter(first);
        var pairs = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        for (var i = 0; i < words.Count; i++)
        {
            if (!IsName(words[i]))
                throw new PetscException($"'{words[i]}' is no PETSc option: write them as in -ksp_rtol 1e-9");
            pairs[words[i]] = i + 1 < words.Count && !IsName(words[i + 1]) ? words[++i] : null;
        }
        return pairs;
    }

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_set_option", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Set(string name, string? value);

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_clear_option", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Clear(string name);

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_option_used", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int WasUsed(string name, out int used);
}
