/** Not `instanceof`: an iframe and a test runner's sandbox each have classes of their own. */
export function isBuiltIn<Name extends keyof BuiltIns>(value: unknown, name: Name): value is BuiltIns[Name] {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

interface BuiltIns {
  ArrayBuffer: ArrayBuffer;
  Date: Date;
  Promise: Promise<unknown>;
}
