import type * as ESTree from 'estree';
import { staticKey } from '../scopes/syntax-facts.ts';

/** Where code stands, as far as names are concerned. */
export interface Surroundings {
  /** The closest function around it that has a name of its own. */
  readonly within?: string;
  /** What `this` is, such as `Router.prototype`. */
  readonly self?: string;
  /** Where a returned value ends up, in a function that is called on the spot. */
  readonly returnsTo?: string;
  /** The variables that stand for a prototype, as after `var proto = Router.prototype`. */
  readonly aliases: Map<string, string>;
  readonly outer?: Surroundings;
}

/** How a name was written before a compiler changed it, if that is known. */
export type Spelling = (node: ESTree.Node) => string | undefined;

/** Past this length a path loses its start. */
const LONGEST_PATH = 80;

export const PROTOTYPE = '.prototype';

/** The module object is no owner that anybody would name, and the global object neither. */
const SILENT_OWNERS: ReadonlySet<string> = new Set(['exports', 'module.exports', 'window', 'globalThis']);

export function memberOf(owner: string | undefined, key: string): string {
  const isWord = /^[\p{ID_Start}$_#][\p{ID_Continue}$]*$/u.test(key);
  const isComputed = key.startsWith('[');
  if (owner === undefined || owner.length > LONGEST_PATH || (SILENT_OWNERS.has(owner) && !isComputed)) return key;
  if (owner.endsWith(PROTOTYPE)) return `${owner.slice(0, -PROTOTYPE.length)}#${key.replace(/^#/, '')}`;
  return isWord ? `${owner}.${key}` : isComputed ? owner + key : `${owner}[${/^\d+$/.test(key) ? key : `'${key}'`}]`;
}

/** Desugaring makes up names that no source can spell. */
const isMadeUp = (name: string): boolean => /^#?%/.test(name);

function aliasOf(name: string, around: Surroundings | undefined): string | undefined {
  for (; around; around = around.outer) if (around.aliases.has(name)) return around.aliases.get(name);
  return undefined;
}

/** Spells out expressions such as `Router.prototype.handle`. */
export class Paths {
  constructor(private readonly spelling: Spelling) {}

  name(node: ESTree.Identifier): string | undefined {
    return isMadeUp(node.name) ? undefined : (this.spelling(node) ?? node.name);
  }

  /** A computed key is shown in brackets. */
  key(key: ESTree.Expression | ESTree.PrivateIdentifier, computed: boolean, around: Surroundings): string | undefined {
    const known = staticKey(key, computed);
    if (known === undefined) return `[${this.of(key, around) ?? '…'}]`;
    if (isMadeUp(known)) return undefined;
    return key.type === 'Identifier' ? this.name(key) : known.slice(0, LONGEST_PATH) || "''";
  }

  /** Undefined if the expression is no path. Of `f().a.b` only `a.b` is left. */
  of(node: ESTree.Node, around: Surroundings, steps = 8): string | undefined {
    if (node.type === 'Identifier') return aliasOf(node.name, around) ?? this.name(node);
    if (node.type === 'ThisExpression') return around.self;
    if (node.type !== 'MemberExpression' || steps === 0) return undefined;
    const key = this.key(node.property, node.computed, around);
    return key && memberOf(this.of(node.object, around, steps - 1), key);
  }
}
