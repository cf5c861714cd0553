using System.Reflection;
using ParFsi.Parallel;

namespace ParFsi.Tests.Support;

/// <summary>Runs a static method of the tests on real MPI ranks, by starting the test assembly as a program.</summary>
internal static class OnRanks
{
    /// <summary>Fails if the body throws on any rank. Gives what the ranks printed.</summary>
    public static string Run(int ranks, Action<Ranks> body) => Launch(ranks, body.Method, []);

    /// <inheritdoc cref="Run(int, Action{Ranks})"/>
    public static string Run(int ranks, Action<Ranks, string[]> body, params string[] arguments) =>
        Launch(ranks, body.Method, arguments);

    private static string Launch(int ranks, MethodInfo body, string[] arguments)
    {
        Assert.True(body.IsStatic, "the body must be a static method, not a lambda");
        var program = Path.Combine(AppContext.BaseDirectory, "ParFsi.Tests");
        var entry = body.DeclaringType!.FullName!;
        return Command.Run(ranks, Path.GetTempPath(), program, [entry, body.Name, .. arguments]).Expect(0).Output;
    }

    private static void Main(string[] arguments)
    {
        var body = Type.GetType(arguments[0])!
            .GetMethod(arguments[1], BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)!;
        try
        {
            object[] parameters = [MpiRuntime.World, arguments[2..]];
            body.Invoke(null, BindingFlags.DoNotWrapExceptions, null, parameters[..body.GetParameters().Length], null);
            MpiRuntime.Finish();
        }
        catch (Exception exception)
        {
            Console.Error.WriteLine(exception);
            MpiRuntime.Abort(1);
        }
    }
}
