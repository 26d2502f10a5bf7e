// The package's main entry brings an HTTP client and every other algorithm. These modules come without types.

declare module 'jsonld/lib/context.js' {
  export interface TermDefinition {
    readonly '@id': string | null;
    readonly '@context'?: unknown;
    readonly _prefix?: boolean;
  }

  export interface Context {
    readonly mappings: Map<string, TermDefinition>;
    revertToPreviousContext(): Context;
  }

  const api: {
    process(request: { activeCtx: Context; localCtx: unknown; options: object }): Promise<Context>;
  };
  export default api;
}

declare module 'jsonld/lib/expand.js' {
  import type { Context } from 'jsonld/lib/context.js';

  const api: {
    expand(request: {
      activeCtx: Context;
      activeProperty: string | null;
      element: unknown;
      options: object;
    }): Promise<unknown>;
  };
  export default api;
}

declare module 'jsonld/lib/ContextResolver.js' {
  export default class ContextResolver {
    constructor(options: {
      sharedCache: { get(key: string): unknown; set(key: string, value: unknown): void };
    });
  }
}
