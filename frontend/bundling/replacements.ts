import {
  DEFAULT_MODE,
  ENVIRONMENTS,
  MODE_EXPRESSION,
  PATTERN_IMPORTS,
  definesOfMode,
  type Defined,
  type Defines,
} from './conventions.ts';

export type Replacement =
  | { readonly kind: 'value'; readonly value: Defined }
  | { readonly kind: 'environment'; readonly members: readonly (readonly [string, Defined])[] }
  | { readonly kind: 'pattern import' };

const lastName = (expression: string): string => expression.slice(expression.lastIndexOf('.') + 1);

const valuesOf = (defines: Defines): [string, Replacement][] =>
  Object.entries(defines).map(([expression, value]) => [expression, { kind: 'value', value }]);

function environmentOf(name: string, defines: Defines): Replacement {
  const members = Object.entries(defines).filter(([expression]) => expression === `${name}.${lastName(expression)}`);
  return { kind: 'environment', members: members.map(([expression, value]) => [lastName(expression), value]) };
}

/** What a build puts in the place of expressions. */
export class Replacements {
  /** The names that the expressions end in, which rule out nearly all others at once. */
  readonly lastNames: ReadonlySet<string>;
  readonly #configured: ReadonlyMap<string, Replacement>;
  readonly #conventional: ReadonlyMap<string, Replacement>;

  constructor(configured: Defines) {
    const mode = MODE_EXPRESSION in configured ? configured[MODE_EXPRESSION] : DEFAULT_MODE;
    const defines = { ...definesOfMode(mode), ...configured };
    this.#configured = new Map(valuesOf(configured));
    this.#conventional = new Map([
      ...ENVIRONMENTS.map((name): [string, Replacement] => [name, environmentOf(name, defines)]),
      ...PATTERN_IMPORTS.map((name): [string, Replacement] => [name, { kind: 'pattern import' }]),
      ...valuesOf(defines),
    ]);
    this.lastNames = new Set([...this.#conventional.keys()].map(lastName));
  }

  /** What the config defines holds in all code, and the conventions only in code that a bundler loads. */
  of(expression: string, isBundled: () => boolean): Replacement | undefined {
    const conventional = this.#conventional.get(expression);
    return this.#configured.get(expression) ?? (conventional && isBundled() ? conventional : undefined);
  }
}
