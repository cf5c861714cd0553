namespace ParFsi.Cases;

/// <summary>
/// The edition of the rules that size a mesh. A checkpoint of version 1 holds no mesh, so the rules that made it must stay
/// within reach. Later checkpoints hold their mesh, and need no edition of their own.
/// </summary>
internal enum Sizing { Current, CheckpointVersion1 }
