using System.Runtime.InteropServices;
using ParFsi.Parallel;
using static ParFsi.Petsc.PetscRuntime;

namespace ParFsi.Petsc;

/// <summary>PETSc's options for one study: the user's, over the defaults that each solver brings.</summary>
public sealed partial class PetscOptions
{
    // PETSc has one table for the process, so a study first takes out what the last one put in.
    private static readonly HashSet<string> Present = [];
    private readonly Dictionary<string, string?> given;

    /// <summary>Collective.</summary>
    /// <param name="words">As on a command line: <c>-ksp_rtol</c>, <c>1e-9</c>.</param>
    public PetscOptions(Ranks ranks, IReadOnlyList<string> words)
    {
        Ranks = ranks;
        given = Pairs(words);
        Start(ranks, words);
        foreach (var name in Present.Except(given.Keys))
            Check(Clear(name));
        Present.Clear();
        Put(given);
    }

    public Ranks Ranks { get; }

    /// <summary>The user's solver options that nothing has read: most likely misspelt.</summary>
    public IEnumerable<string> Unused => given.Keys.Where(name =>
    {
        Check(WasUsed(name, out var used));
        return used == 0 && name is not ("-log_view" or "-options_left" or "-options_view" or "-memory_view");
    });

    public bool IsGiven(string name) => given.ContainsKey(name);

    /// <summary>Sets options, written without their prefix, unless the user has.</summary>
    internal void Default(string prefix, string options) =>
        Put(Pairs(options.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(option => KeyValuePair.Create($"-{prefix}{option.Key[1..]}", option.Value))
            .Where(option => !IsGiven(option.Key)));

    private static void Put(IEnumerable<KeyValuePair<string, string?>> options)
    {
        foreach (var (name, value) in options)
        {
            Check(Set(name, value));
            Present.Add(name);
        }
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
