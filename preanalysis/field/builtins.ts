import { isNumeric } from '../../baseline/domains/wildcards.ts';
import type { ObjectTemplate } from '../../models/templates.ts';
import type { Node } from '../solver/solver.ts';
import type { Token } from '../solver/tokens.ts';
import { Read } from './access.ts';
import type { Analysis } from './analysis.ts';
import type { Cell } from './heap.ts';
import type { Key } from './keys.ts';

/** What built-in objects have before the program runs. */
export class Builtins {
  constructor(private readonly analysis: Analysis) {}

  initialize(cell: Cell, template: ObjectTemplate): void {
    const { key, node } = cell;
    for (const token of this.valuesOf(template, key)) this.analysis.solver.add(node, token);
    const property = key.text !== undefined && key.kind !== 'slot' ? template.property(key.text) : undefined;
    if (property && !property.optional) cell.isDeclared = true;
  }

  /** The built-in that the node is sure to hold, or something that the program has put in its place. */
  standardIn(node: Node): ObjectTemplate | undefined {
    const { meaning } = this.analysis.conditions.unnarrowed(node);
    return meaning instanceof Read ? meaning.standard : undefined;
  }

  /** The same for a read, such as that of `Object.create`. */
  standardAt(base: Node, key: Key | Node): ObjectTemplate | undefined {
    if (!('kind' in key) || key.kind !== 'name') return undefined;
    const holder = this.standardIn(base) ?? this.analysis.values.knownEntity(base)?.template;
    const property = holder?.singleton ? holder.property(key.text!) : undefined;
    const [atom, another] = property?.value ?? [];
    if (property?.optional || another || atom?.kind !== 'builtin') return undefined;
    const template = this.analysis.values.builtin(atom.name)?.template;
    return template?.singleton ? template : undefined;
  }

  valuesOf(template: ObjectTemplate, key: Key): Token[] {
    const { solver, values, keys } = this.analysis;
    if (key.kind === 'slot') return values.tokensOf(template.slots?.[key.text!]);
    if (key === keys.everything) return values.tokensOf(template.other);
    if (key === keys.unnamed) {
      const indices = template.class === 'Array' ? template.keys().filter(isNumeric) : [];
      return [template.numeric, ...indices.map((index) => template.property(index)?.value)].flatMap((value) =>
        values.tokensOf(value),
      );
    }
    if (key.text === undefined) return [];

    const property = template.property(key.text);
    if (key.of) {
      const accessor = key.kind === 'getter' ? property?.get : property?.set;
      return accessor ? values.tokensOf([{ kind: 'builtin', name: accessor }]) : [];
    }
    if (property?.get) solver.later(() => key.accessor('getter').used.raise());
    return values.tokensOf(property ? property.value : key.kind === 'name' ? template.other : undefined);
  }
}
