import {
  CLONED_MOVER_SIZE,
  CLONED_PER_FUNCTION,
  CLONED_SIZE,
  CLONES_PER_CALL,
  CLONES_PER_SHARED_BUILTIN,
  CLONE_DEPTH,
  NAMED_CLONE_DEPTH,
  SURE_CALLEES,
} from '../../configs/thresholds.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import { isLoader } from '../calling.ts';
import type { Call } from './calls.ts';
import { shapeOf, type Shape } from './shape.ts';
import { Constant, type Entity } from './values.ts';

const QUEUES = new Set(['enqueueJob', 'queueTask']);

const isNamed = ({ args }: Pick<Call, 'args'>): boolean =>
  args.positional.some(({ meaning }) => meaning instanceof Constant && typeof meaning.value === 'string');

/** Decides which calls get a frame of their own. */
export class Cloning {
  readonly #shapes = new Map<IRFunction, Shape>();
  readonly #spent = new Map<IRFunction, number>();

  shapeOf(fn: IRFunction): Shape {
    let shape = this.#shapes.get(fn);
    if (!shape) this.#shapes.set(fn, (shape = shapeOf(fn.code())));
    return shape;
  }

  /** How many clones the shared frame of glue may make. Clones make closures, so their frames must not clone without end. */
  allowanceOf(entity: Entity, fn: IRFunction): number {
    return isLoader(fn) ? Infinity : entity.home ? 0 : CLONES_PER_SHARED_BUILTIN;
  }

  grants(entity: Entity, fn: IRFunction, call: Call, rank: number): boolean {
    const { frame, attribution } = call;
    const shape = this.shapeOf(fn);
    if (rank >= CLONES_PER_CALL || frame?.runsUnder(fn, fn.role === 'source' ? entity.token : undefined)) return false;
    if (fn.role === 'part') return entity.home === frame;
    if (fn.role === 'source')
      return (rank < SURE_CALLEES || (shape.writesComputed && isNamed(call))) && this.#grantsSource(fn, shape, call);
    const onlyThrows = !shape.returns && shape.code.parameterCount === 0;
    if (attribution.account.clonesLeft <= 0 || onlyThrows || isLoader(fn) || QUEUES.has(entity.template?.name ?? ''))
      return false;
    attribution.account.clonesLeft--;
    return true;
  }

  #grantsSource(fn: IRFunction, shape: Shape, { frame, newTarget, args }: Call): boolean {
    if (!frame || newTarget || fn.isTopLevel) return false;
    if (!shape.isConduit && !(shape.writesComputed && isNamed({ args }))) return false;
    if (frame.depth >= (isNamed({ args }) ? NAMED_CLONE_DEPTH : CLONE_DEPTH)) return false;
    const size = shape.makesClosures ? Math.max(shape.size, (fn.site.end - fn.site.start) / 10) : shape.size;
    // A top level runs once, so its clones are no more than its calls.
    const spent = (this.#spent.get(fn) ?? 0) + (frame.isStartUp ? 0 : size);
    if (
      size > (shape.writesComputed ? CLONED_MOVER_SIZE : CLONED_SIZE) ||
      spent > CLONED_PER_FUNCTION ||
      (args.positional.length === 0 && !args.rest)
    )
      return false;
    this.#spent.set(fn, spent);
    return true;
  }
}
