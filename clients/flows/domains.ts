import type { Strings } from '../../baseline/domains/strings.ts';
import type { Node, Operand } from '../../baseline/monitors/dependences/nodes.ts';
import { domainOf, isRelative, mergedDomains, OWN_ADDRESS, settledDomainOf, type Beginning } from './domain-names.ts';
import type { Holders } from './holders.ts';
import type { Marks } from './marks.ts';

const UNKNOWN: readonly Beginning[] = [{ text: '', isWhole: false }];

/** Beyond this many combinations, what follows a text is taken as unknown. */
const MAX_BEGINNINGS = 256;
const MAX_GROWTHS = 6;

/** The members of a host object whose text starts with its address. */
const SPELLS_ADDRESS = /(^|\.)(href|origin|url|toString|toJSON)$/;

const cutShort = (beginnings: readonly Beginning[]): Beginning[] =>
  beginnings.map(({ text }) => ({ text, isWhole: false }));

const distinct = (beginnings: readonly Beginning[]): Beginning[] => [
  ...new Map(beginnings.map((each) => [`${each.isWhole} ${each.text}`, each])).values(),
];

function beginningsOfText({ constants, numeric, pattern }: Strings): Beginning[] {
  const open = numeric ? UNKNOWN : pattern ? [{ text: pattern.prefix, isWhole: false }] : [];
  const apart = open.length > 0 && open[0].text === '' ? constants.filter((text) => text !== '') : constants;
  return [...apart.map((text) => ({ text, isWhole: true })), ...open];
}

const isEmpty = ({ operands, links }: Node): boolean => operands.length === 0 && !links;

/**
 * Finds the domains that an address may name. The interpreter keeps a set of constants or one prefix, so three hosts
 * with an unknown path each become `https://`. The graph still has the parts, and the text is put together from them.
 */
export class Domains {
  readonly #known = new Map<Node, { beginnings: readonly Beginning[]; growths: number }>();
  readonly #visited = new Set<Node>();
  #hasGrown = false;

  constructor(
    private readonly holders: Holders,
    private readonly ownAddresses: Marks['ownAddresses'],
  ) {}

  of(address: Node): string[] {
    for (;;) {
      this.#visited.clear();
      this.#hasGrown = false;
      const beginnings = this.#ofAddress(address);
      if (!this.#hasGrown) return mergedDomains([beginnings.map(domainOf)])!;
    }
  }

  /** Each further operand is the base of the one before, if that is relative. */
  #ofAddress({ operands }: Node): readonly Beginning[] {
    return operands.reduceRight<readonly Beginning[]>((bases, operand) => {
      const own = this.#ofOperand(operand);
      if (own.length === 0) return bases;
      return own.flatMap((each) => (bases.length > 0 && isRelative(each) ? bases : [each]));
    }, []);
  }

  #ofOperand(operand: Operand | undefined): readonly Beginning[] {
    if (!operand) return [];
    const { text, definitions, mayBeObject, mayBeHostData } = operand;
    const ofObjects = mayBeHostData ? this.#ofHostData(operand) : mayBeObject ? UNKNOWN : [];
    if (!text) return ofObjects;
    const nodes = definitions?.nodes.filter((node) => node.text) ?? [];
    const defined = nodes.reduce<Strings | undefined>((all, node) => all?.join(node.text!) ?? node.text, undefined);
    // Some of the text may have no definition, as that of a model's constant has not.
    if (text.isFinite || !defined || defined.join(text) !== defined) return [...ofObjects, ...beginningsOfText(text)];
    return distinct([...ofObjects, ...nodes.flatMap((node) => this.#ofNode(node))]);
  }

  #ofHostData(operand: Operand | undefined): readonly Beginning[] {
    const addresses = this.holders.addressesOf(operand);
    if (!addresses) return UNKNOWN;
    return addresses.flatMap((address) =>
      this.#once(address, UNKNOWN, () => {
        const beginnings = this.#ofAddress(address);
        if (address.operands.length === 0) return UNKNOWN;
        return beginnings.map((each) => ({ text: each.isWhole ? `${each.text}/` : each.text, isWhole: false }));
      }),
    );
  }

  #ofNode(node: Node): readonly Beginning[] {
    const part = this.ownAddresses.get(node);
    if (part) return [OWN_ADDRESS[part]];
    const own = beginningsOfText(node.text!);
    if (own.every((each) => settledDomainOf(each) !== undefined)) return own;
    return this.#once(node, own, () => this.#fromParts(node) ?? own);
  }

  #fromParts(node: Node): readonly Beginning[] | undefined {
    const { role, operands, step, activation, links } = node;
    const [first, second] = operands;
    if (role === 'concatenation') return this.#concatenated(first!, second!);
    if (role === 'invention') {
      const isSpelled = SPELLS_ADDRESS.test(activation!.name ?? '');
      return isSpelled ? this.#ofHostData(activation!.receiver.operands[0]) : undefined;
    }
    if (role !== 'copy' || !first) return undefined;
    const hasMore = [...(links ?? [])].some(([from, link]) => link === 'weak' && !isEmpty(from));
    if (hasMore) return undefined;
    if (second?.link === 'address' || !second) return this.#ofOperand(first);
    const isSpelled = step?.op === 'get' && typeof step.key === 'string' && SPELLS_ADDRESS.test(step.key);
    return isSpelled && second.mayBeHostData ? this.#ofHostData(second) : undefined;
  }

  #concatenated(left: Operand, right: Operand): readonly Beginning[] {
    const heads = this.#asText(left);
    const isOpen = (head: Beginning): boolean =>
      head.isWhole && settledDomainOf({ ...head, isWhole: false }) === undefined;
    const open = heads.filter(isOpen);
    if (open.length === 0) return cutShort(heads);
    const tails = this.#asText(right);
    if (open.length * tails.length > MAX_BEGINNINGS) return cutShort(heads);
    const joined = open.flatMap((head) => tails.map(({ text, isWhole }) => ({ text: head.text + text, isWhole })));
    return distinct([...cutShort(heads.filter((head) => !isOpen(head))), ...joined]);
  }

  /** A number may be part of a host's name. `undefined` and its kin are left out, as they name none that exists. */
  #asText(operand: Operand): readonly Beginning[] {
    return [...this.#ofOperand(operand), ...(operand.mayBeNumber ? UNKNOWN : [])];
  }

  /** On a cycle, as when a loop appends, a node counts with what has been found so far. `widened` ends endless growth. */
  #once(node: Node, widened: readonly Beginning[], find: () => readonly Beginning[]): readonly Beginning[] {
    if (!this.#known.has(node)) this.#known.set(node, { beginnings: [], growths: 0 });
    const known = this.#known.get(node)!;
    if (this.#visited.has(node) || known.growths > MAX_GROWTHS) return known.beginnings;
    this.#visited.add(node);
    const found = distinct([...known.beginnings, ...find()]);
    if (found.length === known.beginnings.length) return found;
    this.#hasGrown = true;
    return (known.beginnings = ++known.growths > MAX_GROWTHS ? widened : found);
  }
}
