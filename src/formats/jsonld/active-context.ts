import type { Context, TermDefinition } from 'jsonld/lib/context.js';

/**
 * The active context, in the shape that jsonld.js works on. Its own loses the default direction when it is cloned,
 * and copies every definition deeply, though none is changed once made.
 */
export class ActiveContext implements Context {
  readonly processingMode = 'json-ld-1.1';
  mappings = new Map<string, TermDefinition>();
  protected: Record<string, boolean> = {};
  /** What a context that does not propagate was applied to. */
  previousContext?: ActiveContext;

  clone(): ActiveContext {
    const own = { mappings: new Map(this.mappings), protected: { ...this.protected } };
    return Object.assign(new ActiveContext(), this, own);
  }

  revertToPreviousContext(): ActiveContext {
    return this.previousContext ?? this;
  }
}
