import type { Operation } from '../algebra.js';

/** Whether every solution has matched a triple of the active graph. */
export function alwaysScans(operation: Operation): boolean {
  switch (operation.type) {
    case 'triple':
    case 'textQuery':
      return true;
    case 'join':
      return operation.inputs.some(alwaysScans);
    case 'union':
      return operation.inputs.every(alwaysScans);
    case 'leftJoin':
    case 'minus':
      return alwaysScans(operation.left);
    case 'filter':
    case 'extend':
      return alwaysScans(operation.input);
    default:
      return false;
  }
}
