import { EDGE_KINDS } from '../../baseline/observations.ts';
import { Column, type Writer } from '../../frontend/staging/bytes.ts';
import type { CodeWriter } from '../../frontend/staging/code-writer.ts';
import { FIRST_FREE_TOKEN } from './atoms.ts';
import { FRAME_ROLES, partsOfPlace, type CallPoint, type Cell, type Entity, type Frame, type State } from './state.ts';
import type { Value } from './values.ts';

/** Writes a state at its fixpoint. Every order is kept, since the order of later work follows from it. */
export class StateWriter {
  readonly #out: Writer;
  readonly #values = new Map<Value, number>();
  #lastToken = 0;
  #lastFrame = 0;
  #lastPosition = 0;

  constructor(
    private readonly state: State,
    private readonly code: CodeWriter,
  ) {
    this.#out = code.out;
  }

  write(): void {
    const { state, code } = this;
    const out = this.#out;
    const { texts, entities, kinds } = state.atoms;
    out.list([...texts.keys()].slice(FIRST_FREE_TOKEN), (token) => {
      out.natural(Math.log2(kinds[token]));
      out.string(texts[token] ?? entities[token]!.className);
    });
    out.list(state.frames, ({ callee, role, caller, id }) => {
      this.#token(callee.token);
      out.choice(role, FRAME_ROLES);
      out.natural(caller ? id - caller.id : 0, Column.frames);
    });
    for (const entity of entities) if (entity) this.#entity(entity);
    for (const frame of state.frames) this.#frameContents(frame);

    out.list(state.staticVariables, ([key, cell]) => {
      code.key(key);
      this.#cell(cell);
    });
    out.list(state.staticClosures.values(), ({ token }) => this.#token(token));
    out.list(
      [...state.named].filter(([, { builtin }]) => builtin === undefined),
      ([name, { token }]) => {
        out.string(name);
        this.#token(token);
      },
    );
    out.list(state.instances, ([key, made]) => {
      out.natural(key);
      out.list(made, ({ token }) => this.#token(token));
    });
    out.list(state.conversions, ([{ token }, frame]) => {
      this.#token(token);
      this.#frame(frame);
    });
    out.list(state.reached, ([fn, { blocks, clones }]) => {
      code.function(fn);
      out.natural(clones);
      out.list(
        [...blocks.keys()].filter((index) => !blocks[index]),
        (index) => out.natural(index, Column.positions),
      );
    });
    out.list(state.marked, ([key, cell]) => {
      this.#token(key);
      this.#cell(cell);
    });
    this.#cell(state.thrown);
    for (const count of [state.size, state.work, Number(state.isSuspect)]) out.natural(count);
  }

  #token(token: number): void {
    this.#out.integer(token - this.#lastToken, Column.tokens);
    this.#lastToken = token;
  }

  #frame({ id }: Frame): void {
    this.#out.integer(id - this.#lastFrame, Column.frames);
    this.#lastFrame = id;
  }

  #value(value: Value): void {
    this.#out.once(value, this.#values, Column.values, () => this.#ascending(value.tokens));
  }

  #ascending(numbers: readonly number[]): void {
    this.#out.natural(numbers.length, Column.counts);
    numbers.forEach((number, i) => this.#out.integer(number - (numbers[i - 1] ?? 0), Column.members));
  }

  #cell({ value, readers }: Cell): void {
    this.#value(value);
    this.#out.list(readers, (frame) => this.#frame(frame));
  }

  #entity(entity: Entity): void {
    const { code, state } = this;
    const out = this.#out;
    const { builtin, home, maker, shared, isClosure, isLiteral, isAliased, hasEscaped } = entity;
    const fn = entity.fn && code.has(entity.fn) ? entity.fn : undefined;
    out.flags(builtin !== undefined, !!home, !!fn, !!maker, !!shared, isClosure, isLiteral, isAliased, hasEscaped);
    if (builtin !== undefined) out.string(builtin);
    if (home) this.#frame(home);
    if (home) out.natural(entity.position, Column.positions);
    if (fn) code.function(fn);
    if (maker) this.#token(maker.token);
    if (shared) this.#frame(shared);
    out.list(entity.properties, ([key, { value, get, set, presence, isCertain }]) => {
      const isAccessor = get !== state.values.nothing || set !== state.values.nothing;
      out.integer(key, Column.keys);
      out.natural(4 * presence + (isCertain ? 2 : 0) + (isAccessor ? 1 : 0));
      for (const part of isAccessor ? [value, get, set] : [value]) this.#value(part);
    });
    out.list(entity.readers, (frame) => this.#frame(frame));
  }

  #frameContents(frame: Frame): void {
    const out = this.#out;
    const { positional, rest } = frame.args!;
    // Its callers and callees were made about when it was.
    this.#lastFrame = frame.id;
    out.list(positional, (value) => this.#value(value));
    out.optional(rest, (value) => this.#value(value));
    this.#value(frame.receiver);
    this.#value(frame.newTarget);
    this.#cell(frame.result);
    out.list(frame.variables, (cell) => out.optional(cell, (each) => this.#cell(each)));
    this.#lastPosition = 0;
    out.list(frame.points.values(), (point) => this.#point(point));
    out.list(frame.allocations, ([place, { token }]) => {
      // The position is the entity's own.
      const { partition, slot } = partsOfPlace(place);
      out.natural(partition);
      out.natural(slot);
      this.#token(token);
    });
    this.#ascending([...frame.keysRead].sort((a, b) => a - b));
    out.list(frame.cuts, ({ position, reason, dropped }) => {
      out.natural(position, Column.positions);
      out.string(reason);
      out.string(dropped);
    });
    out.natural(frame.clonesLeft);
  }

  #point({ position, partition, kind, targets, instances, marks, generated, ...flags }: CallPoint): void {
    const out = this.#out;
    out.integer(position - this.#lastPosition, Column.positions);
    this.#lastPosition = position;
    out.choice(kind, EDGE_KINDS);
    out.flags(flags.callsBuiltin, flags.callsUnknown, partition > 0, generated > 0, !!instances, !!marks);
    if (partition > 0) this.#token(partition);
    if (generated > 0) out.natural(generated);
    if (instances) {
      out.list(instances, ([key, { token }]) => {
        out.natural(key);
        this.#token(token);
      });
    }
    if (marks) this.#value(marks);
    out.list(targets.values(), (frame) => this.#frame(frame));
  }
}
