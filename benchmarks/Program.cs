using ParFsi.Benchmarks;
using ParFsi.Cases;

(string Name, Action Measure)[] parts =
[
    ("kernels", Kernels.Compare),
    ("speed/coaxial", Speed.Coaxial),
    ("speed/rig", Speed.Rig),
    ("speed/matrix", Speed.Matrix),
    ("speed/spring", Speed.Spring),
    ("accuracy/taylor-hood", () => Accuracy.Refine(Discretization.TaylorHood, [0.5, 0.7, 1, 1.4, 2, 3])),
    ("accuracy/fve", () => Accuracy.Refine(Discretization.Fve, [0.35, 0.5, 0.7, 1, 1.4])),
    ("scale/triangles", Scale.Triangles),
    ("scale/tetrahedra", Scale.Tetrahedra),
    ("scale/ranks", Scale.Ranks),
    ("scale/matrix", Scale.Matrix),
    ("scale/files", Reading.MeshFiles),
];
static bool Selects(string word, string name) => name == word || name.StartsWith(word + "/", StringComparison.Ordinal);

string[] words = args.Length > 0 ? args : ["kernels", "speed", "accuracy"];
if (!Array.TrueForAll(words, word => Array.Exists(parts, part => Selects(word, part.Name))))
{
    Console.Error.WriteLine("Usage: ./build.sh bench [GROUP | GROUP/PART]...   By default: kernels speed accuracy");
    Console.Error.WriteLine(string.Join('\n', parts.Select(part => $"  {part.Name}")));
    return 2;
}

Console.WriteLine($"# ParFsi on {Machine.Description}");
foreach (var (_, measure) in parts.Where(part => Array.Exists(words, word => Selects(word, part.Name))))
    measure();
return Trial.Failures == 0 ? 0 : 1;
