import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as ESTree from 'estree';
import { InputError, displayPath } from '../../input-error.ts';
import { isFile, isTypeScript } from '../../inputs/file-system.ts';
import { TextFile } from '../../source-file.ts';
import { boundNames } from '../desugar/bindings.ts';
import { readSourceText } from '../decode.ts';
import { JsonFile } from '../json.ts';
import { parseJavaScript } from '../parse-javascript.ts';
import { parseTypeScript } from '../parse-typescript.ts';
import { SourceSyntaxError, forEachNode, type AnyNode } from '../tree.ts';
import { evaluate, keyOf } from './expressions.ts';
import { Effort, Frame, type StaticFile } from './frame.ts';
import { globalsOf, nodeModule, openObject } from './library.ts';
import { runAll } from './statements.ts';
import { Imported, ImportedCall, StaticFunction, StaticObject, UNKNOWN, Unknown } from './values.ts';
import { combine, copyMembers, fromJson, memberOf, type StaticValue } from './values.ts';

const ENDINGS = ['', '.js', '.ts', '.mjs', '.mts', '.cjs', '.cts', '.json'];

function fileAt(path: string): string | undefined {
  const stems = [path, path.replace(/\.([cm]?)js$/, '.$1ts'), join(path, 'index')];
  return stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending)).find(isFile);
}

function parse(file: TextFile): ESTree.Program {
  const { text, path } = file;
  try {
    if (!isTypeScript(path)) return parseJavaScript(text, path, 'detect').ast;
    return parseTypeScript(text, path, /^\s*export\s*=/m.test(text) ? 'detect' : 'module').ast;
  } catch (error) {
    if (!(error instanceof SourceSyntaxError)) throw error;
    const { line, column } = file.position(error.offset);
    throw new InputError(`${file.name}:${line}:${column}: ${error.message}`);
  }
}

/** Runs the statements of a module, and gives what it exports in the way of ES modules. */
function runModule({ body }: ESTree.Program, frame: Frame): StaticObject | undefined {
  const nameOf = (node: ESTree.Node): string => keyOf(node, false, frame) ?? '';
  const load = (source: ESTree.Literal): StaticValue => frame.file.load(source.value as string, 'import');
  for (const node of body) {
    if (node.type !== 'ImportDeclaration') continue;
    const module = load(node.source);
    for (const each of node.specifiers) {
      const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : 'default';
      frame.variables.set(each.local.name, each.type === 'ImportNamespaceSpecifier' ? module : memberOf(module, name));
    }
  }
  const declarations = body.map((node) => {
    if (node.type === 'ExportNamedDeclaration') return node.declaration ?? node;
    if (node.type !== 'ExportDefaultDeclaration') return node;
    const id = { type: 'Identifier', name: '%default' };
    return { type: 'VariableDeclaration', declarations: [{ id, init: node.declaration }] } as ESTree.Node;
  });
  runAll(declarations, frame, []);

  const exports = new StaticObject();
  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration') exports.members.set('default', frame.read('%default'));
    if (node.type === 'ExportAllDeclaration') {
      const all = new StaticObject();
      copyMembers(all, load(node.source));
      all.members.delete('default');
      copyMembers(exports, node.exported ? new StaticObject([[nameOf(node.exported), load(node.source)]]) : all);
    }
    if (node.type !== 'ExportNamedDeclaration') continue;
    for (const name of boundNames((node.declaration ?? null) as never)) exports.members.set(name, frame.read(name));
    for (const { local, exported } of node.specifiers)
      exports.members.set(
        nameOf(exported),
        node.source ? memberOf(load(node.source), nameOf(local)) : evaluate(local, frame),
      );
  }
  return body.some(({ type }) => type.startsWith('Export')) ? exports : undefined;
}

/** A CommonJS module as an import sees it. */
function namespaceOf(exports: StaticValue): StaticValue {
  if (exports instanceof StaticObject && exports.members.get('__esModule') === true) return exports;
  const namespace = new StaticObject();
  copyMembers(namespace, exports);
  namespace.members.set('default', exports);
  return namespace;
}

type Exports = Readonly<Record<'import' | 'require', StaticValue>>;

const commonJs = (exports: StaticValue): Exports => ({ require: exports, import: namespaceOf(exports) });

/** A config file and the files that it imports by relative paths. */
export class StaticFiles {
  readonly #effort = new Effort();
  readonly #exports = new Map<string, Exports>();
  readonly #process: StaticObject;

  constructor(
    private readonly cwd: string,
    env: Readonly<Record<string, string | undefined>>,
  ) {
    this.#process = openObject([
      ['cwd', new StaticFunction(() => cwd)],
      ['env', openObject(Object.entries(env))],
    ]);
  }

  exportsOf(path: string): Exports {
    const known = this.#exports.get(path);
    if (known) return known;
    this.#exports.set(path, { import: UNKNOWN, require: UNKNOWN });
    const exports = /\.json[c5]?$/i.test(path) ? commonJs(fromJson(new JsonFile(path).value)) : this.#read(path);
    this.#exports.set(path, exports);
    return exports;
  }

  /** Reads expressions of a script that is no config file. They see its variables, wherever those are declared. */
  readerOf(source: TextFile, program: ESTree.Program): (node: ESTree.Node) => StaticValue {
    const frame = new Frame(this.#fileOf(source), this.#effort, globalsOf(this.#process));
    const declarations = new Map<unknown, AnyNode[]>();
    forEachNode(program, (node) => {
      const name = node.type === 'VariableDeclarator' && (node.id as AnyNode).name;
      if (name && !declarations.get(name)?.push(node)) declarations.set(name, [node]);
    });
    const read = (expression: object): StaticValue => {
      forEachNode(expression, ({ name }) => {
        const [only, ...others] = declarations.get(name) ?? [];
        if (!declarations.delete(name) || !only.init || others.length > 0) return;
        frame.variables.set(name as string, read(only.init));
      });
      return evaluate(expression as ESTree.Node, frame);
    };
    return read;
  }

  #read(path: string): Exports {
    const source = new TextFile(path, displayPath(path), readSourceText(path), 'user');
    const file = this.#fileOf(source);
    const module = new StaticObject([['exports', new StaticObject()]]);
    const globals = new Map([
      ...globalsOf(this.#process),
      ['__dirname', dirname(path)],
      ['__filename', path],
      ['require', file.require],
      ['module', module],
      ['exports', module.members.get('exports')],
    ]);
    const exports = runModule(parse(source), new Frame(file, this.#effort, globals).inner());
    return exports ? { import: exports, require: exports } : commonJs(module.members.get('exports'));
  }

  #fileOf(source: TextFile): StaticFile {
    const folder = dirname(source.path);
    const isPath = (specifier: string): boolean => /^(\.\.?([\\/]|$)|[\\/]|[a-z]:[\\/])/i.test(specifier);
    const file: StaticFile = {
      meta: openObject([
        ['url', pathToFileURL(source.path).href],
        ['dirname', folder],
        ['filename', source.path],
      ]),
      require: new StaticFunction((specifier) => combine([specifier], ([each]) => file.load(each, 'require'))),
      placeOf: (node) => `${source.name}:${source.position((node as unknown as AnyNode).start).line}`,
      resolve: (specifier) => {
        if (typeof specifier !== 'string') return UNKNOWN;
        if (!isPath(specifier)) return new ImportedCall('', 'require.resolve', [specifier]);
        return fileAt(resolve(folder, specifier)) ?? resolve(folder, specifier);
      },
      load: (specifier, mode) => {
        if (typeof specifier !== 'string') return UNKNOWN;
        if (isPath(specifier)) return this.#load(resolve(folder, specifier))[mode];
        const builtIn = nodeModule(specifier.replace(/^node:/, ''), this.cwd, this.#process, file.require);
        return builtIn ? commonJs(builtIn)[mode] : new Imported(specifier, 'default');
      },
    };
    return file;
  }

  /** A file that cannot be read leaves the rest of the config as it is. */
  #load(path: string): Exports {
    const found = fileAt(path);
    try {
      if (found) return this.exportsOf(found);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const unknown = new Unknown(displayPath(found ?? path));
    return { import: unknown, require: unknown };
  }
}
