// The compiler copies the values of a `const enum` from a `.d.ts` file to where they are used. No module has them.
import { dirname, join } from 'node:path';
import type * as TypeScriptEstree from '@typescript-eslint/typescript-estree';
import { InputError } from '../../input-error.ts';
import { enclosingFolders, isFile } from '../../inputs/file-system.ts';
import { lazyRequire } from '../../lazy-require.ts';
import { readSourceText } from '../decode.ts';
import { stringsAt } from '../json.ts';
import { remembered } from '../remembered.ts';
import { forEachNode } from '../tree.ts';
import { manifestIn } from '../versions.ts';
import { boundNames } from './bindings.ts';
import { nameOf, prepend, type Node } from './build.ts';
import { declarationFilesFor } from './tsconfig.ts';

type Program = TypeScriptEstree.TSESTree.Program;

/** By name, the text of their members. */
const enumsIn = remembered((path): ReadonlyMap<string, string> => {
  try {
    const found = readSourceText(path).matchAll(/^(?:export |declare )+const enum ([\w$]+)\s*(\{[^{}]*\})/gm);
    return new Map([...found].map(([, name, members]) => [name, members]));
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
});

/** Of a package, only the main file of declarations. */
function declarationFileOf(specifier: string, path: string): string | undefined {
  if (specifier.startsWith('.')) {
    const stem = join(dirname(path), specifier.replace(/\.js$/, ''));
    return [`${stem}.d.ts`, join(stem, 'index.d.ts')].find(isFile);
  }
  const folders = enclosingFolders(path).map((folder) => join(folder, 'node_modules', specifier));
  const folder = folders.find((each) => isFile(join(each, 'package.json')));
  const named = folder ? ['types', 'typings'].flatMap((key) => stringsAt(manifestIn(folder), key)) : [];
  return folder && [join(folder, named.at(0) ?? 'index.d.ts')].find(isFile);
}

function declaration(name: string, members: string, cause: Node): Node[] {
  const { parse, TSError } = lazyRequire('@typescript-eslint/typescript-estree') as typeof TypeScriptEstree;
  try {
    const { body } = parse(`const enum ${name} ${members}`, { filePath: 'enum.ts', range: true, loggerFn: false });
    forEachNode(body[0], (node) => (node.range = cause.range));
    return body;
  } catch (error) {
    if (error instanceof TSError) return [];
    throw error;
  }
}

/** Declares in the file those that it uses, in the place of their imports. */
export function addAmbientEnums(program: Program, path: string): void {
  const owners = new Map<string, Node>();
  forEachNode(program, ({ type, object }) => {
    const owner = object as Node;
    if (
      type === 'MemberExpression' &&
      owner.type === 'Identifier' &&
      /^[A-Z]/.test(owner.name) &&
      !(owner.name in globalThis)
    )
      owners.set(owner.name, owner);
  });
  const added: Node[] = [];
  for (const statement of program.body) {
    if (statement.type !== 'ImportDeclaration') continue;
    statement.specifiers = statement.specifiers.filter((specifier) => {
      if (specifier.type !== 'ImportSpecifier' || !owners.has(specifier.local.name)) return true;
      const file = declarationFileOf(statement.source.value, path);
      const members = file && enumsIn(file).get(nameOf(specifier.imported));
      const declared = members ? declaration(specifier.local.name, members, specifier) : [];
      added.push(...declared);
      return declared.length === 0;
    });
  }
  // Enums and namespaces of the file's own are not among the names that a statement binds.
  forEachNode(
    program,
    ({ type, id }) => /^TS(Enum|Module)Declaration$/.test(type) && owners.delete(nameOf(id as Node)),
  );
  for (const name of [...program.body.flatMap(boundNames), ...added.map((each) => nameOf((each as { id: Node }).id))])
    owners.delete(name);
  for (const file of owners.size > 0 ? declarationFilesFor(path) : []) {
    for (const [name, members] of enumsIn(file)) {
      const use = owners.get(name);
      if (use && owners.delete(name)) added.push(...declaration(name, members, use));
    }
  }
  prepend(program.body, added);
}
