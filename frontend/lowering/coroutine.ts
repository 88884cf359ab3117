import type { Code, IRFunction, Variable } from '../ir/functions.ts';
import { CALLEE, NONE, type Register } from '../ir/instructions.ts';
import { computeLiveIn } from '../ir/liveness.ts';
import { definedRegister } from '../ir/operands.ts';
import type { Context } from './context.ts';
import { finishCode, isAssumption, orderBlocks, type Draft } from './finish.ts';
import { helperFunction } from './unit.ts';

interface Suspension {
  readonly from: Draft;
  readonly to: Draft;
  /** What `resume` returns there. */
  readonly result: Register;
}

/**
 * Turns a function that can be suspended into two ordinary ones. It is first lowered as one graph, in which a
 * suspension is a jump. The graph is then cut at those jumps: what precedes the first is the function itself, and the
 * rest is a part, `resume(mode, value)`. Registers that live across a cut wait in the variables of a frame.
 */
export class Coroutine {
  /** The `resume` closure. This register and the next three are the entry registers of that part. */
  readonly self: Register;
  readonly frame: Register;
  /** `next`, `throw` or `return`. */
  readonly mode: Register;
  readonly sent: Register;
  /** The promise of an async function. */
  promise: Register = NONE;
  readonly #key: string;
  readonly #state: Variable;
  readonly #saved = new Map<Register, Variable>();
  readonly #suspensions: Suspension[] = [];

  constructor(
    private readonly cx: Context,
    readonly flavor: Exclude<IRFunction['flavor'], 'plain'>,
  ) {
    [this.self, this.frame, this.mode, this.sent] = [
      cx.newRegister(),
      cx.newRegister(),
      cx.newRegister(),
      cx.newRegister(),
    ];
    this.#key = `${cx.unit.ir(cx.fn).key}:resume`;
    this.#state = { name: '%state', key: `${this.#key}:%state`, initial: 'uninitialized' };
  }

  /** What follows runs when `resume` is called again. */
  suspend(result: Register): void {
    const from = this.cx.current;
    this.#suspensions.push({ from, to: this.cx.continueIn(), result });
  }

  setState(state: string): void {
    const { cx } = this;
    cx.store(this.frame, 0, this.#state, cx.constant(state, cx.range), cx.range);
  }

  finish(): Code {
    const { cx } = this;
    const blocks = orderBlocks(cx.entry);
    const liveIn = computeLiveIn(blocks, isAssumption);
    const suspensions = this.#suspensions.filter(({ from }) => blocks[from.index] === from);
    // The parameters always throw.
    if (suspensions.length === 0) return cx.finish();

    const entryRegisters = [this.self, cx.newRegister(), cx.newRegister(), this.frame, this.mode, this.sent];
    const live = suspensions.map(({ to }) => liveIn[to.index].filter((each) => !entryRegisters.includes(each)));
    const written = writtenFrom(suspensions[0].to);
    cx.handler = undefined;
    const entry = this.#dispatch(suspensions, live);
    suspensions.forEach(({ from, result }, index) => {
      if (index === 0) return;
      cx.current = from;
      for (const register of live[index].filter((each) => written.has(each))) {
        cx.store(this.frame, 0, this.#variableFor(register), register, cx.range);
      }
      this.setState(stateName(index));
      cx.return(result, cx.range);
    });

    const site = cx.site(cx.range);
    const { name, role } = cx.fn;
    const resume = helperFunction({ key: this.#key, name, site, role: role === 'glue' ? 'glue' : 'part' }, () =>
      finishCode(entry, entryRegisters, cx.registerCount, site),
    );
    cx.current = suspensions[0].from;
    this.#launch(resume, live[0]);
    return cx.finish();
  }

  #variableFor(register: Register): Variable {
    let variable = this.#saved.get(register);
    if (variable) return variable;
    const name = `%saved${this.#saved.size}`;
    this.#saved.set(register, (variable = { name, key: `${this.#key}:${name}`, initial: 'uninitialized' }));
    return variable;
  }

  /** The entry of `resume`, which restores the registers and goes on where the function was suspended. */
  #dispatch(suspensions: readonly Suspension[], live: readonly Register[][]): Draft {
    const { cx } = this;
    const at = cx.range;
    const entry = cx.newBlock();
    cx.start(entry);
    const state = cx.load(this.frame, 0, this.#state, at);
    suspensions.forEach(({ to }, index) => {
      const restore = (): void => {
        for (const register of live[index])
          cx.move(register, cx.load(this.frame, 0, this.#variableFor(register), at), at);
        if (this.flavor === 'generator') this.setState('running');
        cx.jump(to);
      };
      // Only a generator can be resumed when it is not suspended.
      if (this.flavor !== 'generator' && index === suspensions.length - 1) restore();
      else cx.ifElse(cx.equals(state, stateName(index), at), restore);
    });
    cx.return(cx.helper('resumeIdleGenerator', [state, this.mode, this.sent], at), at);
    return entry;
  }

  #launch(resume: IRFunction, live: readonly Register[]): void {
    const { cx } = this;
    const at = cx.range;
    const scope = { variables: [this.#state, ...this.#saved.values()] };
    const saved = [...this.#saved.keys()].map((register) => (live.includes(register) ? register : NONE));
    const values = [cx.constant(stateName(0), at), ...saved];
    const frame = cx.compute({
      op: 'newScope',
      site: cx.site(at),
      target: cx.newRegister(),
      scope,
      parent: NONE,
      values,
    });
    const closure = cx.closure(resume, frame, at);
    if (this.flavor === 'async') {
      cx.call(closure, NONE, [cx.constant('next', at)], at);
      return cx.return(this.promise, at);
    }
    cx.return(
      cx.helper(this.flavor === 'generator' ? 'createGenerator' : 'createAsyncGenerator', [CALLEE, closure], at),
      at,
    );
  }
}

const stateName = (index: number): string => (index === 0 ? 'start' : `point ${index}`);

function writtenFrom(start: Draft): Set<Register> {
  const written = new Set<Register>();
  for (const block of orderBlocks(start)) {
    written.add(block.exception);
    for (const step of block.instructions) if (!isAssumption(step)) written.add(definedRegister(step));
  }
  return written;
}
