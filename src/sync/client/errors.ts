/** Failures that syncing treats apart. To an app each is a plain `SixfoldError`. */
import { SixfoldError } from '../../errors/error.js';

/** The server no longer has the resource. */
export class ResourceDeleted extends SixfoldError {}

/** A member of a container is no RDF document. */
export class NotRdf extends SixfoldError {}

/** Some edits or documents could not be synced, and all others were. It must not hold up later ones. */
export class PartialFailure extends SixfoldError {}
