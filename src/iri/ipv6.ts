const GROUPS = 8;
const LONGEST = 'ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255'.length;
const GROUP = /^[0-9A-Fa-f]{1,4}$/;
const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
const IPV4_TAIL = new RegExp(`:${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`);

/** The eight 16-bit groups of an `IPv6address` (RFC 3986, section 3.2.2), or `undefined` for any other text. */
export function parseIpv6(text: string): number[] | undefined {
  if (text.length > LONGEST) return undefined;
  const group = (high: string, low: string) => (Number(high) * 256 + Number(low)).toString(16);
  const halves = text
    .replace(IPV4_TAIL, (_tail, a, b, c, d) => `:${group(a, b)}:${group(c, d)}`)
    .split('::')
    .map((half) => (half === '' ? [] : half.split(':')));
  const written = halves.flat();
  const omitted = GROUPS - written.length;
  const complete = halves.length === 1 ? omitted === 0 : halves.length === 2 && omitted > 0;
  if (!complete || !written.every((digits) => GROUP.test(digits))) return undefined;
  const [before, after = []] = halves;
  return [...before, ...Array<string>(omitted).fill('0'), ...after].map((digits) => parseInt(digits, 16));
}

/** The canonical text of RFC 5952, which writes an IPv4-mapped address with dots. */
export function formatIpv6(groups: readonly number[]): string {
  const digits = groups.map((group) => group.toString(16));
  if (digits.slice(0, 6).join(':') === '0:0:0:0:0:ffff') {
    const octets = groups.slice(6).flatMap((group) => [group >> 8, group & 0xff]);
    return `::ffff:${octets.join('.')}`;
  }
  let longest = { start: 0, length: 0 };
  for (let at = 0, run = 0; at < GROUPS; at++) {
    run = groups[at] === 0 ? run + 1 : 0;
    if (run > longest.length) longest = { start: at + 1 - run, length: run };
  }
  const { start, length } = longest;
  if (length < 2) return digits.join(':');
  return `${digits.slice(0, start).join(':')}::${digits.slice(start + length).join(':')}`;
}
