using System.Runtime.ExceptionServices;

namespace ParFsi.Parallel;

// How the ranks agree on a failure, so that none is left waiting.
public sealed partial class Ranks
{
    private const string AgreedKey = "ParFsi.Agreed";

    /// <summary>Whether every rank of some group is throwing this exception. Not collective.</summary>
    public static bool IsAgreed(Exception exception) => exception.Data.Contains(AgreedKey);

    /// <summary>
    /// Does work that makes no collective call. If it throws on any rank, every rank throws the exception of the lowest one.
    /// </summary>
    public void Together(Action work)
    {
        Exception? failure = null;
        try
        {
            work();
        }
        catch (Exception exception)
        {
            failure = exception;
        }
        Agree(failure);
    }

    /// <inheritdoc cref="Together(Action)"/>
    public T Together<T>(Func<T> work)
    {
        T result = default!;
        Together(() => { result = work(); });
        return result;
    }

    /// <summary>Does work on the root alone. If it throws, every rank does.</summary>
    public void OnRoot(Action work) => Together(IsRoot ? work : () => { });

    /// <summary>As <see cref="OnRoot(Action)"/>. The other ranks get the default value.</summary>
    public T? OnRoot<T>(Func<T> work) => Together(() => IsRoot ? work() : default);

    /// <summary>Returns if no rank gives a failure, and else throws the lowest rank's on all. Allocates only then.</summary>
    public void Agree(Exception? failure)
    {
        var first = (int)Min(failure is null ? Size : (long)Rank);
        if (first == Size)
            return;
        var type = Broadcast(failure?.GetType().AssemblyQualifiedName, first);
        var message = Broadcast(failure?.Message, first);
        var agreed = Rank == first ? failure! : Rebuild(Type.GetType(type), message);
        agreed.Data[AgreedKey] = true;
        ExceptionDispatchInfo.Throw(agreed);
    }

    private static Exception Rebuild(Type? type, string message) =>
        type?.GetConstructor([typeof(string), typeof(Exception)])?.Invoke([message, null]) as Exception
        ?? type?.GetConstructor([typeof(string)])?.Invoke([message]) as Exception
        ?? new InvalidOperationException(message);
}
