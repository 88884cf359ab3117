// What the text of a module tells of a path or URL that it computes, for the analyses that do not follow strings.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as ESTree from 'estree';
import type { Binding, LexicalScope } from '../scopes/lexical-scope.ts';
import { isNamed, requiredSpecifier, staticKey, stringValue } from '../scopes/syntax-facts.ts';
import type { Unit } from './unit.ts';

/** Stands for text that is not known. No path has this character. */
export const HOLE = '\0';

export interface StaticPath {
  readonly text: string;
  /** Otherwise it is a guess: a variable may have been changed, or the working folder may be another. */
  readonly isCertain: boolean;
}

/** What a variable is declared as: a value, or a member of one. */
interface Declaration {
  readonly value: ESTree.Node;
  readonly member?: string;
}

const UNKNOWN: StaticPath = { text: HOLE, isCertain: false };
const MAX_STEPS = 200;
const MAX_LENGTH = 4096;

/** What compilers wrap a `require` in. */
const INTEROP_HELPER = /import(Default|Star)$|interop|toESM$/i;

const statementsByScope = new WeakMap<Unit, Map<LexicalScope, ESTree.BaseNode>>();

function statementsOf(unit: Unit, scope: LexicalScope): readonly ESTree.Node[] {
  if (!statementsByScope.has(unit))
    statementsByScope.set(unit, new Map([...unit.analysis.scopeOf].map(([node, each]) => [each, node])));
  let holder: unknown = statementsByScope.get(unit)!.get(scope) ?? scope.fn.node;
  while (holder && !Array.isArray(holder)) holder = (holder as { body?: unknown }).body;
  return (holder ?? []) as ESTree.Node[];
}

function declarationIn(statement: ESTree.Node, name: string): Declaration | undefined {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  if (node?.type === 'ImportDeclaration') {
    const specifier = node.specifiers.find(({ local }) => local.name === name);
    return (
      specifier && { value: node, member: 'imported' in specifier ? staticKey(specifier.imported, false) : undefined }
    );
  }
  for (const { id, init: value } of node?.type === 'VariableDeclaration' ? node.declarations : []) {
    if (value && isNamed(id, name)) return { value };
    for (const each of value && id.type === 'ObjectPattern' ? id.properties : []) {
      if (each.type === 'Property' && isNamed(each.value, name))
        return { value: value!, member: staticKey(each.key, each.computed) ?? HOLE };
    }
  }
  return undefined;
}

const declarations = new WeakMap<Binding, Declaration | undefined>();

/** Reads the expressions of one unit. */
export class StaticPaths {
  #steps = 0;
  /** Whether all variables that have been looked through are constants. */
  #isCertain = true;

  constructor(
    private readonly unit: Unit,
    private readonly workingFolder: () => string,
  ) {}

  /** What a name stands for, such as `path.join`, `URL` or `import.meta.url`. A module's name has no `node:`. */
  originOf(node: ESTree.Node, scope: LexicalScope): string | undefined {
    if (++this.#steps > MAX_STEPS) return undefined;
    const withMember = (owner: string | undefined, member: string | undefined): string | undefined =>
      owner && (member === undefined || /^(default|posix|promises)$/.test(member) ? owner : `${owner}.${member}`);
    const module = (specifier: string | undefined): string | undefined =>
      specifier?.replace(/^node:|\/(posix|promises)$/g, '');
    switch (node.type) {
      case 'ImportDeclaration':
        return module(stringValue(node.source));
      case 'MetaProperty':
        return `${node.meta.name}.${node.property.name}`;
      case 'SequenceExpression':
        return this.originOf(node.expressions.at(-1)!, scope);
      case 'MemberExpression':
        return withMember(this.originOf(node.object, scope), staticKey(node.property, node.computed) ?? HOLE);
      case 'ConditionalExpression':
        this.#isCertain = false;
        return this.originOf(node.consequent, scope);
      case 'CallExpression': {
        const { callee } = node;
        const name = callee.type === 'MemberExpression' ? staticKey(callee.property, callee.computed) : undefined;
        const isWrapped = INTEROP_HELPER.test(callee.type === 'Identifier' ? callee.name : (name ?? ''));
        return isWrapped && node.arguments.length > 0
          ? this.originOf(node.arguments[0], scope)
          : module(requiredSpecifier(node));
      }
      case 'Identifier': {
        const binding = scope.lookup(node.name);
        const declaration = binding && this.#declarationOf(binding);
        if (declaration) return withMember(this.originOf(declaration.value, binding.scope), declaration.member);
        const isGiven = binding?.scope.isStatic && !binding.reassigned && binding.kind === 'var';
        return !binding || isGiven ? node.name : undefined;
      }
      default:
        return undefined;
    }
  }

  pathOf(node: ESTree.Node, scope: LexicalScope): StaticPath {
    const text = this.#textOf(node, scope).replace(/\0+/g, HOLE);
    return text === HOLE ? UNKNOWN : { text, isCertain: this.#isCertain && !text.includes(HOLE) };
  }

  /** For a variable that holds what `createRequire` gave, the place that it was given. */
  baseOfRequire(name: string, scope: LexicalScope): string | undefined {
    const binding = scope.lookup(name);
    const value = binding && this.#declarationOf(binding)?.value;
    if (value?.type !== 'CallExpression' || value.arguments.length !== 1) return undefined;
    const isMade = this.originOf(value.callee, binding!.scope) === 'module.createRequire';
    const place = isMade ? this.#textOf(value.arguments[0], binding!.scope) : HOLE;
    return place.includes(HOLE) ? undefined : place;
  }

  #declarationOf(binding: Binding): Declaration | undefined {
    if (!declarations.has(binding)) {
      const found = statementsOf(this.unit, binding.scope).map((each) => declarationIn(each, binding.name));
      declarations.set(binding, found.find(Boolean));
    }
    const declaration = declarations.get(binding);
    if (declaration && binding.kind !== 'import' && (binding.reassigned || binding.kind === 'var'))
      this.#isCertain = false;
    return declaration;
  }

  #textOf(node: ESTree.Node, scope: LexicalScope): string {
    const text = ++this.#steps > MAX_STEPS ? HOLE : this.#evaluate(node, scope);
    return text.length > MAX_LENGTH ? HOLE : text;
  }

  #evaluate(node: ESTree.Node, scope: LexicalScope): string {
    const textOf = (part: ESTree.Node): string => this.#textOf(part, scope);
    if (node.type === 'Literal') return stringValue(node) ?? HOLE;
    if (node.type === 'BinaryExpression') return node.operator === '+' ? textOf(node.left) + textOf(node.right) : HOLE;
    if (node.type === 'TemplateLiteral')
      return node.quasis
        .map(({ value, tail }, index) => value.cooked + (tail ? '' : textOf(node.expressions[index])))
        .join('');
    if (node.type === 'CallExpression' || node.type === 'NewExpression') return this.#call(node, scope);
    const binding = node.type === 'Identifier' ? scope.lookup(node.name) : undefined;
    const declaration = binding && this.#declarationOf(binding);
    if (declaration && declaration.member === undefined) return this.#textOf(declaration.value, binding.scope);

    const { path: file } = this.unit.file;
    const origin = this.originOf(node, scope);
    const isOwn = (name: string): boolean => origin === name && (binding !== undefined || this.#guessing());
    if (isOwn('__filename') || origin === 'import.meta.filename') return file;
    if (isOwn('__dirname') || origin === 'import.meta.dirname') return path.dirname(file);
    if (origin === 'import.meta.url') return pathToFileURL(file).href;
    if (origin === 'path.sep') return path.sep;
    const member = node.type === 'MemberExpression' ? staticKey(node.property, node.computed) : undefined;
    const url =
      node.type === 'MemberExpression' && (member === 'href' || member === 'pathname') ? textOf(node.object) : '';
    // A URL can be changed.
    if (!url.startsWith('file:') || !this.#guessing()) return HOLE;
    return member === 'href' ? url : url.slice('file://'.length);
  }

  #guessing(): true {
    this.#isCertain = false;
    return true;
  }

  #call({ callee, arguments: args }: ESTree.CallExpression, scope: LexicalScope): string {
    const origin = this.originOf(callee, scope) ?? '';
    const isConversion =
      callee.type === 'MemberExpression' && staticKey(callee.property, callee.computed) === 'toString';
    if (isConversion && this.#guessing()) return this.#textOf(callee.object, scope);
    if (origin === 'process.cwd' && this.#guessing()) return this.workingFolder();
    if (!/^(path\.|url\.|URL$|require\.resolve$)/.test(origin) || args.length === 0) return HOLE;
    const texts = args.map((each) => this.#textOf(each, scope));
    const [first, second] = texts as [string, string?];
    // Such functions see a hole as a part of a name.
    const onUrl = (convert: (text: string) => string): string =>
      convert(first.replaceAll(HOLE, '~hole~')).replaceAll('~hole~', HOLE);
    try {
      switch (origin) {
        case 'path.join':
          return path.join(...texts);
        case 'path.normalize':
          return path.normalize(first);
        case 'path.resolve':
          if (texts.some((text) => path.isAbsolute(text))) return path.resolve(...texts);
          return !first.startsWith(HOLE) && this.#guessing() ? path.resolve(this.workingFolder(), ...texts) : HOLE;
        case 'require.resolve':
          return first.startsWith('.') && this.#guessing()
            ? path.resolve(path.dirname(this.unit.file.path), first)
            : HOLE;
        case 'path.dirname':
          return first.includes(HOLE) ? HOLE : path.dirname(first);
        case 'url.fileURLToPath':
          return onUrl((url) => fileURLToPath(url));
        case 'url.pathToFileURL':
          return path.isAbsolute(first) ? onUrl((file) => pathToFileURL(file).href) : HOLE;
        case 'URL':
        case 'url.URL':
          return first.startsWith(HOLE) || second?.includes(HOLE) ? HOLE : onUrl((url) => new URL(url, second).href);
        default:
          return HOLE;
      }
    } catch {
      return HOLE;
    }
  }
}
