import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Realm } from '../../models/templates.ts';
import { conversionFunction } from './conversion-code.ts';
import { Plan } from './plan.ts';
import type { Entity, Frame } from './state.ts';

/** Finds the code of entities and frames. A model that a restored state names is read only if it has to run again. */
export class Functions {
  readonly #plans = new Map<IRFunction, Plan>();
  readonly #conversion = conversionFunction();

  constructor(private readonly realm: Realm) {}

  codeOf(entity: Entity): IRFunction | 'call' | 'apply' | undefined {
    if (entity.fn) return entity.fn;
    if (entity.builtin !== undefined) return this.realm.template(entity.builtin)?.code;
    if (!entity.isClosure) return undefined;
    return (entity.fn = (this.planOf(entity.home!).instructions[entity.position] as InstructionOf<'closure'>).fn);
  }

  of(frame: Frame): IRFunction {
    return frame.role === 'conversion' ? this.#conversion : (this.codeOf(frame.callee) as IRFunction);
  }

  plan(fn: IRFunction): Plan {
    let plan = this.#plans.get(fn);
    if (!plan) this.#plans.set(fn, (plan = new Plan(fn.code())));
    return plan;
  }

  planOf(frame: Frame): Plan {
    return this.plan(this.of(frame));
  }

  siteAt(frame: Frame, position: number): Site {
    return this.planOf(frame).instructions[position].site;
  }
}
