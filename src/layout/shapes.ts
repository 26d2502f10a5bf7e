/** What both threads need to know of a layout's shape. */
import type { Property, Shape } from './protocol.js';

/** The shape first, and then all that it embeds, each once. */
function shapesUnder(shape: Shape): Shape[] {
  const shapes = new Set([shape]);
  for (const { properties } of shapes)
    for (const { embedded } of properties) if (embedded) shapes.add(embedded);
  return [...shapes];
}

export function propertiesUnder(shape: Shape): Property[] {
  return shapesUnder(shape).flatMap(({ properties }) => properties);
}

/** As one string, a layout costs a message next to nothing, and is the key under which the engine keeps it. */
export function writeShape(shape: Shape): string {
  const shapes = shapesUnder(shape);
  return JSON.stringify(shapes, (name, value) => (name === 'embedded' ? shapes.indexOf(value) : value));
}

export function readShape(text: string): Shape {
  const shapes = JSON.parse(text) as Shape[];
  for (const property of shapes.flatMap(({ properties }) => properties))
    Object.assign(property, { embedded: shapes[Number(property.embedded)], fallback: property.fallback });
  return shapes[0];
}
