/** Rewrites the imports and exports of the split worker into calls of `worker/parts.ts`, which says why. */
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import MagicString from 'magic-string';

/** As long as the hash that replaces it, so that source maps stay right. */
const BUILD_PLACEHOLDER = '$BUILD$HASH$';

/** Vite turns a smaller file into a `data:` URL, which a strict Content-Security-Policy refuses. */
const MIN_PART_BYTES = 4096;
const PADDING = '// Padding, so that no bundler inlines this file.\n';

/** A part's imports become constants, so only a binding that never changes may be exported. */
function checkExports(program, names, fail) {
  visit(program, (node) => {
    const target =
      node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' && node.argument;
    if (target?.type === 'Identifier' && names.has(target.name))
      fail(`${target.name} is exported and reassigned.`);
  });
}

function visit(node, onNode) {
  if (typeof node !== 'object' || node === null) return;
  if (node.type) onNode(node);
  for (const child of Object.values(node)) visit(child, onNode);
}

export function linkParts(nameOf) {
  return {
    name: 'link-parts',

    renderChunk(code, chunk, _options, { chunks }) {
      const chunkAt = (path) => chunks[posix.normalize(path)];
      const idOf = (part) => JSON.stringify(`${BUILD_PLACEHOLDER}/${nameOf(part)}`);
      const fail = (problem) => this.error(`The worker's part ${nameOf(chunk)} cannot be linked: ${problem}`);
      const withImports = (part, importers = []) => {
        if (importers.includes(part)) fail(`${nameOf(part)} is in a cycle of imports.`);
        const imported = part.imports.map(chunkAt).filter(({ isEntry }) => !isEntry);
        return [part, ...imported.flatMap((other) => withImports(other, [...importers, part]))];
      };

      const program = this.parse(code);
      const text = new MagicString(code);
      const exported = [];
      visit(program, (node) => {
        if (node.type === 'ImportDeclaration') {
          if (chunk.isEntry) fail(`the core imports ${node.source.value}.`);
          const bindings = node.specifiers.map(({ imported, local }) => `${imported.name}: ${local.name}`);
          const part = idOf(chunkAt(node.source.value));
          text.overwrite(node.start, node.end, `const { ${bindings.join(', ')} } = $use(${part});`);
        } else if (node.type === 'ExportNamedDeclaration') {
          exported.push(...node.specifiers);
          text.remove(node.start, node.end);
        } else if (node.type === 'ImportExpression' && node.source.type === 'Literal') {
          const ids = new Set(withImports(chunkAt(node.source.value)).map(idOf));
          text.overwrite(node.start, node.end, `sixfoldParts.load(${[...ids].join(', ')})`);
        }
      });
      checkExports(program, new Set(exported.map(({ local }) => local.name)), fail);

      const exports = exported.map(({ exported, local }) => `${exported.name}: ${local.name}`).join(', ');
      // The parentheses make V8 compile the function at once, and so parse it only once.
      const define = `sixfoldParts.define(${idOf(chunk)}, (function ($use) {\n`;
      if (chunk.isEntry) text.append(`\n${define}`);
      else text.prepend(define);
      text.append(`\nreturn { ${exports} };\n}));\n`);
      return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
    },

    generateBundle(_options, files) {
      const scripts = Object.values(files).filter(({ type }) => type === 'chunk');
      const hash = createHash('sha256');
      for (const { code } of scripts) hash.update(code);
      const build = hash.digest('hex').slice(0, BUILD_PLACEHOLDER.length);
      for (const script of scripts) {
        const padding = PADDING.repeat(
          Math.max(0, Math.ceil((MIN_PART_BYTES - script.code.length) / PADDING.length)),
        );
        script.code = script.code
          .replaceAll(BUILD_PLACEHOLDER, build)
          .replace(/^(?=\/\/# sourceMappingURL=)/m, padding);
      }
    },
  };
}
