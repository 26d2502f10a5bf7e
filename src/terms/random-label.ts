/** The length of what `randomLabel` returns. */
export const RANDOM_LABEL_LENGTH = 16;

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz234567';

/** 80 random bits as lower-case letters and digits: a name that no other page, load or device picks. */
export function randomLabel(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(RANDOM_LABEL_LENGTH));
  return Array.from(bytes, (byte) => ALPHABET[byte & 31]).join('');
}

/** A start for blank node labels that no other page, load or device picks. */
export function newScope(): string {
  return `b${randomLabel()}_`;
}

/** Whether Sixfold made this blank node label from a `randomLabel`: in a factory, a load or a layout, or in SPARQL or sync. */
export function isScopedLabel(label: string): boolean {
  return /^(?:b[a-z2-7]{16}_|[a-z2-7]{16}(?:[mn]\d+$|s\d+-))/.test(label);
}
