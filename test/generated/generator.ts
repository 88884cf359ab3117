import { Random } from '../../conformance/random.ts';
import { FUNCTIONS } from './grammar/functions.ts';
import type { Grammar, Rule } from './grammar/rules.ts';
import { STATEMENTS } from './grammar/statements.ts';
import { VALUES } from './grammar/values.ts';

const GRAMMAR: Grammar = { ...VALUES, ...FUNCTIONS, ...STATEMENTS };

const HOLE = /<(in |if |unless |[$+:~]|)(\w+)>/g;
const CONDITION = /<(if |unless |\$)(\w+)>/g;

/** How many large rules one part of a program may use, in all and inside each other. */
const RULES_PER_PART = 10;
const MAX_DEPTH = 7;
/** Small rules may lead to each other, so beyond this depth only those with the fewest holes are taken. */
const LAST_DEPTH = 24;
const PARTS = ['setUp', 'part'];

/** What holds inside each kind of function. An arrow also keeps the `this` of the code around it. */
const INSIDE: Readonly<Record<string, readonly string[]>> = {
  plain: ['plain'],
  method: ['method'],
  class: ['method', 'class'],
  field: ['field'],
  generator: ['generator'],
  async: ['async'],
  arrow: [],
};
const KEPT_BY_ARROWS = ['plain', 'method', 'class'];

interface Variable {
  readonly name: string;
  readonly kind: string;
}

interface Scope {
  readonly variables: readonly Variable[];
  readonly places: readonly string[];
}

const declare = (scope: Scope, variables: readonly Variable[]): Scope => ({
  ...scope,
  variables: [...scope.variables, ...variables],
});

function enter({ variables, places }: Scope, place: string): Scope {
  if (place === 'loop') return { variables, places: [...places, place] };
  const kept = place === 'arrow' ? places.filter((outer) => KEPT_BY_ARROWS.includes(outer)) : [];
  return {
    variables: variables.filter(({ kind }) => !/label/i.test(kind)),
    places: ['function', ...INSIDE[place], ...kept],
  };
}

const applies = (text: string, { variables, places }: Scope): boolean =>
  [...text.matchAll(CONDITION)].every(([, sign, word]) =>
    sign === '$' ? variables.some(({ kind }) => kind === word) : places.includes(word) === (sign === 'if '),
  );

const withWeight = (rule: Rule): readonly [number, string] => (typeof rule === 'string' ? [1, rule] : rule);

class Writer {
  #names = 0;
  #fuel = 0;

  constructor(private readonly random: Random) {}

  /** Adds to `declared` the variables that the code after it may use. */
  write(symbol: string, scope: Scope, declared: Variable[], depth: number, largeDepth: number): string {
    if (PARTS.includes(symbol)) this.#fuel = RULES_PER_PART;
    const isKind = scope.variables.some(({ kind }) => kind === symbol);
    const mayGrow = this.#fuel > 0 && largeDepth < MAX_DEPTH;
    if (isKind && this.random.chance(symbol === 'any' ? 0.25 : mayGrow ? 0.6 : 0.9))
      return this.#variable(symbol, scope);

    const { small, large = [] } = GRAMMAR[symbol];
    let rules = [...small, ...(mayGrow ? large : [])].map(withWeight).filter(([, text]) => applies(text, scope));
    if (depth > LAST_DEPTH) {
      const holesIn = ([, text]: readonly [number, string]): number => text.match(HOLE)?.length ?? 0;
      rules = rules.toSorted((a, b) => holesIn(a) - holesIn(b)).slice(0, 1);
    }
    const text = this.random.weighted(rules);
    const isLarge = large.some((rule) => withWeight(rule)[1] === text);
    if (isLarge) this.#fuel--;
    return this.#fill(text, scope, declared, depth + 1, largeDepth + Number(isLarge));
  }

  #fill(text: string, scope: Scope, declared: Variable[], depth: number, largeDepth: number): string {
    const named: string[] = [];
    const waiting: Variable[] = [];
    // What a rule declares inside braces of its own ends with them.
    const outward = text.includes('{') ? [] : declared;
    return text.replace(HOLE, (_, sign: string, word: string, offset: number) => {
      if (sign === 'if ' || sign === 'unless ') return '';
      if (sign === 'in ') {
        scope = declare(enter(scope, word), waiting.splice(0));
        return '';
      }
      if (/^\d/.test(word)) return named[Number(word) - 1];
      if (sign === '') {
        const added: Variable[] = [];
        const code = this.write(word, scope, added, depth, largeDepth);
        const endsBlock = /^ *}/.test(text.slice(offset + word.length + 2));
        if (!endsBlock) scope = declare(scope, added);
        outward.push(...added);
        return code;
      }
      const variable = { name: sign === '$' ? this.#variable(word, scope) : `${word}${++this.#names}`, kind: word };
      if (sign === '+') declared.push(variable);
      if (sign === '~') waiting.push(variable);
      if (sign === ':') scope = declare(scope, [variable]);
      named.push(variable.name);
      return variable.name;
    });
  }

  #variable(wanted: string, { variables }: Scope): string {
    return this.random.pick(variables.filter(({ kind }) => kind === wanted)).name;
  }
}

/** A script of one or two thousand characters. It comes to an end once `Math.random` keeps giving values near 1. */
export const generateProgram = (seed: number): string =>
  new Writer(new Random(seed)).write('program', { variables: [], places: [] }, [], 0, 0);
