namespace ParFsi.Cases;

/// <summary>The input is at fault, and the message says what to change. Exit status 2. Every rank throws it.</summary>
public sealed class InputException(string message) : Exception(message);

/// <summary>A valid case could not be carried through. Exit status 1. Every rank throws it.</summary>
public sealed class SimulationException(string message) : Exception(message);
