/** The hash functions. Web Crypto has no MD5 and is asynchronous. */
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';

type Hash = (bytes: Uint8Array) => Uint8Array;

export function hexDigest(text: string, hash: Hash = sha256): string {
  return bytesToHex(hash(utf8ToBytes(text)));
}

function digest(hash: Hash): FunctionDefinition {
  return unary((value) => (value.type === 'string' ? stringValue(hexDigest(value.text, hash)) : undefined));
}

export const HASHES: Family = {
  md5: digest(md5),
  sha1: digest(sha1),
  sha256: digest(sha256),
  sha384: digest(sha384),
  sha512: digest(sha512),
};
