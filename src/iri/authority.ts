/** The parts of an authority (RFC 3986, section 3.2). An IP literal keeps its brackets. */
interface Authority {
  readonly userinfo?: string;
  readonly host: string;
  readonly port?: string;
}

/** Splits any string; nothing is validated. */
export function splitAuthority(authority: string): Authority {
  const start = authority.lastIndexOf('@') + 1;
  const literalEnd = authority[start] === '[' ? authority.indexOf(']', start) : start;
  const colon = literalEnd < 0 ? -1 : authority.indexOf(':', literalEnd);
  return {
    userinfo: start === 0 ? undefined : authority.slice(0, start - 1),
    host: authority.slice(start, colon < 0 ? undefined : colon),
    port: colon < 0 ? undefined : authority.slice(colon + 1),
  };
}

export function joinAuthority({ userinfo, host, port }: Authority): string {
  return (userinfo === undefined ? '' : `${userinfo}@`) + host + (port === undefined ? '' : `:${port}`);
}
