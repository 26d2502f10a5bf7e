/** One TypeScript program of the source and the examples, in which `sixfold` and its entries are the source. */
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { fromRoot } from '../../scripts/root.js';

const { exports } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));

/** The source file of each entry that an app imports names from. */
export const ENTRIES = Object.fromEntries(
  Object.keys(exports)
    .filter((path) => path !== './worker' && path !== './package.json')
    .map((path) => [`sixfold${path.slice(1)}`, fromRoot(`src/${path.slice(2) || 'index'}.ts`)]),
);

export function createProgram(files) {
  const { config } = ts.readConfigFile(fromRoot('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, fromRoot());
  const paths = Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, [file]]));
  const ambient = ts.sys.readDirectory(fromRoot('src'), ['.d.ts']);
  const program = ts.createProgram([...files, ...Object.values(ENTRIES), ...ambient], {
    ...options,
    paths,
    moduleDetection: ts.ModuleDetectionKind.Force,
  });
  const checker = program.getTypeChecker();

  return {
    /** The errors in one file, each with its line. */
    errorsOf(file) {
      const source = program.getSourceFile(file);
      return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
        ({ start, messageText }) => ({
          line: source.getLineAndCharacterOfPosition(start).line + 1,
          message: ts.flattenDiagnosticMessageText(messageText, '\n'),
        }),
      );
    },

    /** The names that a file exports, as values or as types. */
    exportsOf(file) {
      const module = checker.getSymbolAtLocation(program.getSourceFile(file));
      return checker.getExportsOfModule(module).map(({ name }) => name);
    },
  };
}
