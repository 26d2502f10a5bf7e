/** The internals of rdf-canonize that `labeller.ts` builds on. The package has no types. */
declare module 'rdf-canonize/lib/RDFC10.js' {
  export interface Component {
    readonly termType: 'BlankNode' | 'NamedNode';
    readonly value: string;
  }

  export type Quad = Readonly<Record<'subject' | 'predicate' | 'object' | 'graph', Component>>;

  export interface Issuer {
    clone(): Issuer;
    hasId(label: string): boolean;
    getId(label: string): string;
    getOldIds(): string[];
  }

  export default class RDFC10<Own extends Quad> {
    constructor(options: {
      maxDeepIterations: number;
      createMessageDigest(): { update(text: string): void; digest(): string };
    });
    readonly blankNodeInfo: Map<string, { quads: Set<Own>; hash: string }>;
    readonly canonicalIssuer: Issuer;
    main(quads: readonly Own[]): Promise<string>;
    hashFirstDegreeQuads(label: string): Promise<string>;
    hashNDegreeQuads(label: string, issuer: Issuer): Promise<{ hash: string; issuer: Issuer }>;
    _yield(): Promise<void>;
  }
}
