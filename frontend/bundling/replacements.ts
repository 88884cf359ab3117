import type { Build } from './builds.ts';
import {
  DEFAULT_MODE,
  ENVIRONMENTS,
  MODE_EXPRESSION,
  PATTERN_IMPORTS,
  SERVER_EXPRESSION,
  definesOfMode,
  type Defined,
  type Defines,
} from './conventions.ts';

export type Replacement =
  | { readonly kind: 'value'; readonly value: Defined }
  | { readonly kind: 'any'; readonly type: 'string' | 'boolean' }
  /** Another path of names that starts at the global object. */
  | { readonly kind: 'global'; readonly path: readonly string[] }
  | { readonly kind: 'module'; readonly specifier: string; readonly path: readonly string[] }
  | { readonly kind: 'environment'; readonly members: readonly (readonly [string, Replacement])[] }
  /** What a helper of the models makes of the file's path. */
  | { readonly kind: 'helper'; readonly name: string }
  | { readonly kind: 'pattern import' };

const UNKNOWN: Replacement = { kind: 'value', value: null };

const lastName = (expression: string): string => expression.slice(expression.lastIndexOf('.') + 1);

const valuesOf = (defines: Defines): [string, Replacement][] =>
  Object.entries(defines).map(([expression, value]) => [expression, { kind: 'value', value }]);

/** What the source text that a config gives for an expression stands for. */
export function replacementOfSource(source: string): Replacement {
  const text = source.trim().replace(/^'([^'"\\]*)'$/, '"$1"');
  if (/^(?!(true|false|null|undefined)$)[a-z_$][\w$]*(\.[\w$]+)*$/i.test(text) && !text.startsWith('import.'))
    return { kind: 'global', path: text.split('.') };
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' ? UNKNOWN : { kind: 'value', value: value as Defined };
  } catch {
    return UNKNOWN;
  }
}

function environmentOf(name: string, replacements: ReadonlyMap<string, Replacement>): Replacement {
  const members = [...replacements].filter(([expression]) => expression === `${name}.${lastName(expression)}`);
  return { kind: 'environment', members: members.map(([expression, value]) => [lastName(expression), value]) };
}

/** Either build: each expression that depends on the mode is any value of its type. */
const ofAnyMode = (): [string, Replacement][] =>
  Object.entries(definesOfMode(DEFAULT_MODE)).map(([expression, value]) =>
    definesOfMode(null)[expression] === null
      ? [expression, { kind: 'any', type: typeof value === 'string' ? 'string' : 'boolean' }]
      : [expression, { kind: 'value', value }],
  );

/** Where a file stands in its build. */
export interface Standing {
  readonly build: Build | undefined;
  readonly isForBrowser: boolean;
  readonly isDependency: boolean;
}

/** The mode is what the analysis is told, and the members of an environment may always be anything. */
function ofBuild({ build, isForBrowser }: Standing): [string, Replacement][] {
  const isFixed = (expression: string): boolean =>
    ENVIRONMENTS.includes(expression) || expression in definesOfMode(null);
  const all = [...(build?.settings.replacements ?? [])].filter(([expression]) => !isFixed(expression));
  if (isForBrowser) return all;
  // The same file may also be run as it is.
  const ofServer = all.filter(
    ([expression, { kind }]) => kind === 'value' && !/^(process|global|module)\b/.test(expression),
  );
  return build?.isInCharge ? ofServer : ofServer.map(([expression]) => [expression, UNKNOWN]);
}

function ofRuntime({ build, isForBrowser }: Standing, mayBeServed: boolean): [string, Replacement][] {
  const helpers = {
    ...(build?.bundler?.hasRequire && { require: 'makeRequire', 'require.ensure': 'makeEnsure' }),
    ...(mayBeServed && { 'import.meta.hot': 'hotContext' }),
  };
  return Object.entries(isForBrowser ? helpers : {}).map(([expression, name]) => [
    expression,
    { kind: 'helper', name },
  ]);
}

/** What a build puts in the place of expressions. */
export class Replacements {
  /** The names that the expressions end in, which rule out nearly all others at once. */
  readonly lastNames: ReadonlySet<string>;
  readonly #configured: ReadonlyMap<string, Replacement>;
  readonly #conventional: Map<string, Replacement>;

  constructor(configured: Defines, standing: Standing) {
    const { isForBrowser, isDependency } = standing;
    // A library's development build is a second copy of it, which calls the user's code as the first does.
    const mode = MODE_EXPRESSION in configured ? configured[MODE_EXPRESSION] : isDependency ? DEFAULT_MODE : null;
    this.#configured = new Map(valuesOf(configured));
    this.#conventional = new Map([
      ...Object.keys(PATTERN_IMPORTS).map((name): [string, Replacement] => [name, { kind: 'pattern import' }]),
      ...(mode === null ? ofAnyMode() : valuesOf(definesOfMode(mode))),
      [SERVER_EXPRESSION, isForBrowser ? { kind: 'value', value: false } : { kind: 'any', type: 'boolean' }],
      ...ofRuntime(standing, mode !== DEFAULT_MODE),
      ...ofBuild(standing),
      ...this.#configured,
    ]);
    for (const name of ENVIRONMENTS) this.#conventional.set(name, environmentOf(name, this.#conventional));
    // A server has a process of its own.
    for (const expression of this.#conventional.keys())
      if (!isForBrowser && expression.startsWith('process.')) this.#conventional.delete(expression);
    this.lastNames = new Set([...this.#conventional.keys(), ...this.#configured.keys()].map(lastName));
  }

  /** What the config defines holds in all code, and the conventions only in code that a bundler loads. */
  of(expression: string, isBundled: () => boolean): Replacement | undefined {
    const conventional = this.#conventional.get(expression);
    // Nothing but a bundler gives `import.meta` such a function.
    const isBeyondDoubt = conventional?.kind === 'pattern import' && expression.startsWith('import.meta.');
    return (
      this.#configured.get(expression) ?? (conventional && (isBeyondDoubt || isBundled()) ? conventional : undefined)
    );
  }
}
