using ParFsi.Benchmarks;
using ParFsi.Cases;

var settings = Settings.Parse(args);
(string Name, Action Measure)[] parts =
[
    ("kernels", Kernels.Compare),
    ("speed/coaxial", Speed.Coaxial),
    ("speed/rig", Speed.Rig),
    ("speed/matrix", Speed.Matrix),
    ("speed/spring", Speed.Spring),
    ("speed/turbulent", Speed.Turbulent),
    ("accuracy/taylor-hood", () => Accuracy.Refine(Discretization.TaylorHood, [0.5, 0.7, 1, 1.4, 2, 3])),
    ("accuracy/fve", () => Accuracy.Refine(Discretization.Fve, [0.35, 0.5, 0.7, 1, 1.4])),
    ("scale/triangles", Scale.Triangles),
    ("scale/tetrahedra", Scale.Tetrahedra),
    ("scale/ranks", Scale.Ranks),
    ("scale/matrix", Scale.Matrix),
    ("scale/files", Reading.MeshFiles),
    .. Comparisons.All.Select(comparison => ($"compare/{comparison.Name}", (Action)(() => comparison.Run(settings!)))),
    .. Forecasts.All.Select(
        group => ($"compare/memory/{group.Name}", (Action)(() => Forecasts.Compare(group.Name, group.Cases, settings!)))),
    ("bandwidth", Bandwidth.Triad),
];
static bool Selects(string word, string name) => name == word || name.StartsWith(word + "/", StringComparison.Ordinal);

string[] words = settings is { Words: [_, ..] given } ? given : ["kernels", "speed", "accuracy"];
if (settings is null || !Array.TrueForAll(words, word => Array.Exists(parts, part => Selects(word, part.Name))))
{
    Console.Error.WriteLine($"{Settings.Usage}\n\nParts:");
    Console.Error.WriteLine(string.Join('\n', parts.Select(part => $"  {part.Name}")));
    return 2;
}

Console.WriteLine($"# ParFsi on {Machine.Description}");
foreach (var (_, measure) in parts.Where(part => Array.Exists(words, word => Selects(word, part.Name))))
    measure();
return Job.Failures == 0 ? 0 : 1;
