import type { AccessKey } from '../../baseline/monitors/dependences/memory.ts';
import { Junctions, type Node, type Nodes } from '../../baseline/monitors/dependences/nodes.ts';

/** Where writes under an unknown key go, and where all writes go. */
const [UNKNOWN, ANY] = [Symbol('unknown key'), Symbol('any key')];

const namesOf = (key: AccessKey): string[] | undefined =>
  typeof key === 'string' ? [key] : key.constants()?.map(String);

/** Text that the host keeps by key, as `localStorage` does. Nothing in it is ever overwritten. */
export class Store {
  readonly #cells: Junctions<string | symbol>;

  constructor(nodes: Nodes) {
    this.#cells = new Junctions(nodes);
  }

  put(key: AccessKey, write: Node): void {
    for (const name of [...(namesOf(key) ?? [UNKNOWN]), ANY]) this.#cells.at(name).dependOn(write, 'weak');
  }

  get(key: AccessKey, read: Node): void {
    const names = namesOf(key);
    for (const name of names ? [...names, UNKNOWN] : [ANY]) read.dependOn(this.#cells.at(name), 'weak');
  }
}
