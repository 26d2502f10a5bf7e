/** The length of what `randomLabel` returns. */
export const RANDOM_LABEL_LENGTH = 16;

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz234567';

/** 80 random bits as lower-case letters and digits: a name that no other page, load or device picks. */
export function randomLabel(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(RANDOM_LABEL_LENGTH));
  return Array.from(bytes, (byte) => ALPHABET[byte & 31]).join('');
}
