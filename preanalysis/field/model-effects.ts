import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Instruction, Register } from '../../frontend/ir/instructions.ts';
import type { Values } from '../constraints/values.ts';

/**
 * What a model can do with functions and containers.
 * - `none`: nothing, so it need not run.
 * - `slots`: keep them in slots, so one frame serves all its callers.
 * - `any`: call, capture, list or return them, so each site needs its own frame.
 */
export type Effect = 'none' | 'slots' | 'any';

/** The built-ins that compute with text, numbers and bytes. No function passes through them. */
const DATA_BUILTIN =
  /^(get |set )?(String|RegExp|Number|Boolean|BigInt|Date|Math|JSON|Intl|\w+Array|(Shared)?ArrayBuffer|DataView|Buffer)\b/;
const CALLS_BACK = /^(String\.prototype\.replace(All)?|JSON\.\w+|\w+\.from)$/;

/** Whether only a callback gives this built-in anything to do, or nothing does. Array has all the methods of typed arrays. */
export function dataBuiltin(name: string): 'callback' | 'none' | undefined {
  if (!DATA_BUILTIN.test(name)) return undefined;
  return CALLS_BACK.test(name) ? 'callback' : 'none';
}

const ACTING_INTRINSICS = new Set([
  ...['cut', 'defineData', 'defineAccessor', 'addAnywhere', 'set'],
  ...['call', 'callPerObject', 'apply', 'construct', 'runJob', 'runTopLevel', 'compile', 'moduleLoader'],
]);
const PRIMITIVE_INTRINSICS = /^(any|is|has|fold|toNumber|sameValue|classOf|sourceText)/;

export class ModelEffects {
  readonly #effects = new Map<IRFunction, Effect>();

  constructor(private readonly values: Values) {}

  of(fn: IRFunction): Effect {
    let effect = this.#effects.get(fn);
    if (!effect) {
      // A recursive call finds this answer.
      this.#effects.set(fn, 'any');
      this.#effects.set(fn, (effect = this.#read(fn)));
    }
    return effect;
  }

  #read(fn: IRFunction): Effect {
    const { blocks } = fn.code();
    const helpers = new Map<Register, IRFunction>();
    const callees: IRFunction[] = [];
    const tracked = new Set(blocks[0].liveIn);
    const moves: [from: Register, to: Register][] = [];
    let setsSlots = false;

    for (const instruction of blocks.flatMap((block) => block.instructions)) {
      if (instruction.op === 'builtin') {
        const code = this.values.builtin(instruction.name)?.code;
        if (typeof code === 'object') helpers.set(instruction.target, code);
      } else if (instruction.op === 'call') {
        const helper = helpers.get(instruction.callee);
        if (!helper) return 'any';
        callees.push(helper);
      } else if (acts(instruction)) return 'any';
      setsSlots ||= instruction.op === 'intrinsic' && instruction.name === 'setSlot';
      if (instruction.op === 'move') moves.push([instruction.source, instruction.target]);
      else if ('target' in instruction && !givesPrimitive(instruction)) tracked.add(instruction.target);
    }
    for (const register of tracked) for (const [from, to] of moves) if (from === register) tracked.add(to);
    if (blocks.some(({ terminator }) => terminator.op === 'return' && tracked.has(terminator.value))) return 'any';

    for (const callee of callees) {
      const effect = this.of(callee);
      if (effect === 'any') return effect;
      setsSlots ||= effect === 'slots';
    }
    return setsSlots ? 'slots' : 'none';
  }
}

const acts = (instruction: Instruction): boolean =>
  instruction.op === 'intrinsic'
    ? ACTING_INTRINSICS.has(instruction.name)
    : ['construct', 'closure', 'set', 'define', 'store', 'load'].includes(instruction.op);

/** A call counts, because the helpers that can return an object make their callers' effect `any` anyway. */
const givesPrimitive = (instruction: Instruction): boolean =>
  instruction.op === 'intrinsic'
    ? PRIMITIVE_INTRINSICS.test(instruction.name)
    : ['constant', 'unary', 'binary', 'assume', 'delete', 'call'].includes(instruction.op);
