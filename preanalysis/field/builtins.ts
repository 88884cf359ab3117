import { isNumeric } from '../../baseline/domains/wildcards.ts';
import type { ObjectTemplate } from '../../models/templates.ts';
import type { Token } from '../solver/tokens.ts';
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
