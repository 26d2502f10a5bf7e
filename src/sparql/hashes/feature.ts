/** The hash algorithms, which are large and which few queries use. Web Crypto has no MD5 and is asynchronous. */
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

const ALGORITHMS = { md5, sha1, sha256, sha384, sha512 };

export type Algorithm = keyof typeof ALGORITHMS;

export function hexDigest(algorithm: Algorithm, text: string): string {
  return bytesToHex(ALGORITHMS[algorithm](utf8ToBytes(text)));
}
