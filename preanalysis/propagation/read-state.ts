import { EDGE_KINDS } from '../../baseline/observations.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import { Column, member, type Reader } from '../../frontend/staging/bytes.ts';
import type { CodeReader } from '../../frontend/staging/code-reader.ts';
import { TEXTS } from './atoms.ts';
import { CallPoint, Cell, Entity, FRAME_ROLES, Frame, placeKey, Property, type State } from './state.ts';
import type { Value } from './values.ts';

/** Fills an empty state with what a StateWriter wrote. */
export class StateReader {
  readonly #input: Reader;
  readonly #values: Value[] = [];
  #lastToken = 0;
  #lastFrame = 0;
  #lastPosition = 0;

  constructor(
    private readonly state: State,
    private readonly code: CodeReader,
  ) {
    this.#input = code.input;
  }

  read(): void {
    const { state, code } = this;
    const input = this.#input;
    const { atoms, frames, values } = state;
    input.list(() => {
      const [kind, text] = [2 ** input.natural(), input.string()];
      if (kind & TEXTS) atoms.string(text);
      else atoms.addEntity(new Entity(atoms.nextToken, text), kind);
    });
    input.list(() => {
      const [callee, role, distance] = [this.#entity(), input.choice(FRAME_ROLES), input.natural(Column.frames)];
      const caller = distance > 0 ? member(frames, frames.length - distance) : undefined;
      frames.push(new Frame(frames.length, callee, role, caller, values.nothing));
    });
    for (const entity of atoms.entities) if (entity) this.#entityContents(entity);
    for (const frame of frames) this.#frameContents(frame);

    input.list(() => state.staticVariables.set(code.key(), this.#cell()));
    for (const closure of input.list(() => this.#entity())) state.staticClosures.set(closure.fn!, closure);
    input.list(() => state.named.set(input.string(), this.#entity()));
    input.list(() =>
      state.instances.set(
        input.natural(),
        input.list(() => this.#entity()),
      ),
    );
    input.list(() => state.conversions.set(this.#entity(), this.#frame()));
    input.list(() => {
      const fn = code.function();
      const blocks = new Uint8Array(fn.code().blocks.length).fill(1);
      state.reached.set(fn, { blocks, clones: input.natural() });
      input.list(() => (blocks[input.natural(Column.positions)] = 0));
    });
    input.list(() => state.marked.set(this.#token(), this.#cell()));
    this.#cell(state.thrown);
    [state.size, state.work, state.isSuspect] = [input.natural(), input.natural(), input.natural() === 1];
  }

  #token(): number {
    return (this.#lastToken += this.#input.integer(Column.tokens));
  }

  #entity(): Entity {
    const entity = member(this.state.atoms.entities, this.#token());
    if (!entity) throw new RangeError('it takes a string for an object');
    return entity;
  }

  #frame(): Frame {
    return member(this.state.frames, (this.#lastFrame += this.#input.integer(Column.frames)));
  }

  #value(): Value {
    return this.#input.once(this.#values, Column.values, this.#newValue);
  }

  readonly #newValue = (): Value => this.state.values.intern(this.#ascending());

  #ascending(): number[] {
    let last = 0;
    return this.#input.list(() => (last += this.#input.integer(Column.members)));
  }

  #readers(readers: Set<Frame>): void {
    for (let count = this.#input.count(); count > 0; count--) readers.add(this.#frame());
  }

  #cell(cell = new Cell(this.state.values.nothing)): Cell {
    cell.value = this.#value();
    this.#readers(cell.readers);
    return cell;
  }

  #entityContents(entity: Entity): void {
    const { state } = this;
    const input = this.#input;
    const [isBuiltin, hasHome, hasFunction, hasMaker, hasFrame, ...traits] = input.flags(9);
    [entity.isClosure, entity.isLiteral, entity.isAliased, entity.hasEscaped] = traits;
    if (isBuiltin) state.named.set((entity.builtin = input.string()), entity);
    if (hasHome) [entity.home, entity.position] = [this.#frame(), input.natural(Column.positions)];
    if (hasFunction) entity.fn = this.code.function();
    if (hasMaker) entity.maker = this.#entity();
    if (hasFrame) entity.shared = this.#frame();
    for (let count = input.count(); count > 0; count--) {
      const property = new Property(state.values.nothing);
      entity.properties.set(input.integer(Column.keys), property);
      const bits = input.natural();
      property.presence = bits >> 2;
      property.isCertain = (bits & 2) !== 0;
      property.value = this.#value();
      if (bits & 1) [property.get, property.set] = [this.#value(), this.#value()];
    }
    this.#readers(entity.readers);
  }

  #frameContents(frame: Frame): void {
    const input = this.#input;
    this.#lastFrame = frame.id;
    frame.args = { positional: input.list(() => this.#value()), rest: input.optional(() => this.#value()) };
    frame.receiver = this.#value();
    frame.newTarget = this.#value();
    this.#cell(frame.result);
    input.list(() => frame.variables.push(input.optional(() => this.#cell())));
    this.#lastPosition = 0;
    input.list(() => this.#point(frame));
    input.list(() => {
      const [partition, slot, entity] = [input.natural(), input.natural(), this.#entity()];
      frame.allocations.set(placeKey(entity.position, partition, slot), entity);
    });
    for (const key of this.#ascending()) frame.keysRead.add(key);
    input.list(() => {
      const position = input.natural(Column.positions);
      frame.cuts.push({ position, reason: input.string() as CutReason, dropped: input.string() });
    });
    frame.clonesLeft = input.natural();
  }

  #point(frame: Frame): void {
    const input = this.#input;
    const position = (this.#lastPosition += input.integer(Column.positions));
    const kind = input.choice(EDGE_KINDS);
    const [callsBuiltin, callsUnknown, isCopy, passesCode, constructs, isMarked] = input.flags(6);
    const point = new CallPoint(frame, position, kind, isCopy ? this.#token() : 0);
    frame.points.set(placeKey(position, point.partition, EDGE_KINDS.indexOf(kind)), point);
    point.callsBuiltin = callsBuiltin;
    point.callsUnknown = callsUnknown;
    if (passesCode) point.generated = input.natural();
    if (constructs) point.instances = new Map(input.list(() => [input.natural(), this.#entity()]));
    if (isMarked) point.marks = this.#value();
    for (let count = input.count(); count > 0; count--) {
      const target = this.#frame();
      point.targets.set(target.callee, target);
    }
  }
}
