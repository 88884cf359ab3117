import type { Activation } from '../../baseline/monitors/dependences/activations.ts';
import { Node, type Operand } from '../../baseline/monitors/dependences/nodes.ts';
import type { Carrier } from './marks.ts';

interface Births {
  readonly nodes: readonly Node[];
  /** False if the object may also be one that no call has made. */
  readonly isComplete: boolean;
}

const hostDataIn = (operand: Operand | undefined): readonly Node[] =>
  operand?.mayBeHostData && operand.link !== 'address'
    ? (operand.definitions?.nodes.filter((node) => node.mayBeHostData) ?? [])
    : [];

/** The heap has one object for all instances of a host's class. The graph tells them apart by the calls that made them. */
function birthsOf(operand: Operand | undefined): Births {
  const reached = new Set(hostDataIn(operand));
  let isComplete = reached.size > 0;
  for (const node of reached) {
    if (node.role === 'invention') continue;
    const earlier = node.operands.flatMap(hostDataIn);
    isComplete &&= earlier.length > 0;
    for (const each of earlier) reached.add(each);
  }
  return { nodes: [...reached].filter(({ role }) => role === 'invention'), isComplete };
}

/** The known texts that the calls which made the host's objects in the node's operand were given first. */
export const namesAtBirth = ({ operands }: Node): string[] =>
  birthsOf(operands[0]).nodes.flatMap(({ activation }) => activation!.parameter(0).text?.constants ?? []);

/** What has been put into the host's objects: data, as by `form.append`, and addresses, as by `request.open`. */
export class Holders {
  readonly #addresses = new Map<Activation, Node[]>();

  /** From now on each object depends on its data, wherever it is used. */
  constructor(carriers: Iterable<Carrier>) {
    for (const { holder, node, address } of carriers) {
      const births = holder instanceof Node ? birthsOf(holder.operands[0]).nodes : [];
      for (const birth of births) birth.dependOn(node, 'weak');
      for (const maker of holder instanceof Node ? births.map(({ activation }) => activation!) : [holder])
        if (address) this.#addresses.set(maker, [...(this.#addresses.get(maker) ?? []), address]);
    }
  }

  /** The addresses that the host objects in the operand have been given, unless one of them may have another. */
  addressesOf(operand: Operand | undefined): Node[] | undefined {
    const { nodes, isComplete } = birthsOf(operand);
    const lists = nodes.map(({ activation }) => this.#addresses.get(activation!));
    return isComplete && lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }
}
