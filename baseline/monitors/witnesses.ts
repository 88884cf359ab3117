import { FIRST_PARAMETER, THIS, type Instruction } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { NULLISH, type Provenance, type Value } from '../domains/values.ts';
import type { Machine } from '../semantics/machine.ts';

export type Cause = 'constant' | 'property' | 'variable' | 'argument' | 'result' | 'operation';

/** One place from which a primitive may have come. Of several, the first is kept, and a nullish one before any other. */
export class Witness implements Provenance {
  constructor(
    readonly site: Site,
    readonly cause: Cause,
    readonly isNullish: boolean,
  ) {}

  join(other: this): this {
    return other.isNullish && !this.isNullish ? other : this;
  }
}

const CAUSES: Partial<Record<Instruction['op'], Cause>> = {
  constant: 'constant',
  get: 'property',
  load: 'variable',
  loadGlobal: 'variable',
  call: 'result',
};

function witnessed(value: Value, site: Site | undefined, cause: Cause): Value {
  const isNullish = value.has(NULLISH);
  const known = value.provenance as Witness | undefined;
  if (!site || !value.mayBePrimitive || known?.isNullish === isNullish) return value;
  return value.withProvenance(new Witness(site, cause, isNullish));
}

/** A primitive that arrives without a witness begins at this step. */
export const witnessResult = (step: Instruction, result: Value, { frame }: Machine): Value =>
  witnessed(result, frame.site, frame.fn.role === 'glue' ? 'result' : (CAUSES[step.op] ?? 'operation'));

/** What a function is entered with, and no step has made, is what the call left out. */
export function witnessEntry({ frame }: Machine): void {
  if (frame.fn.role === 'glue') return;
  const site = frame.caller?.site ?? frame.fn.site;
  const parameters = Array.from({ length: frame.plan.code.parameterCount }, (_, i) => FIRST_PARAMETER + i);
  for (const register of [THIS, ...parameters]) frame.set(register, witnessed(frame.get(register), site, 'argument'));
}
