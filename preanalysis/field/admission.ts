import { insideModel } from '../constraints/attribution.ts';
import type { Call, Candidate } from '../constraints/calls.ts';
import { allOf } from '../constraints/frames.ts';
import type { Entity } from '../constraints/values.ts';
import { once } from '../solver/signal.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { FieldBased } from './field-based.ts';
import type { Field } from './fields.ts';
import { dataBuiltin, ModelEffects } from './model-effects.ts';
import { SUMMARIES } from './summaries.ts';

/** Further callees of one call get their edge, but none of its operands: they would pass a flood on. */
const CONNECTED_CALLEES = 8;
/** A name such as `toString` or `entries` belongs to many built-ins. */
const CONNECTED_BUILTINS = 24;

/** An assigned value of up to this many tokens defines a method, and one of more than that many is a flood. */
const FEW = 3;
const FLOOD = 40;

/** The methods whose receivers the analysis tracks with their class. */
const CLASS_METHOD = /^(Array|Function|Promise|Map|Set|String|WeakMap|WeakSet)(?:\.prototype|(Iterator)Prototype)\./;

/** Decides which of the callees that a name offers really run, and in what frame. */
export class Admission {
  readonly #effects: ModelEffects;

  constructor(private readonly analysis: FieldBased) {
    this.#effects = new ModelEffects(analysis.values);
  }

  admit(candidate: Candidate): void {
    const { entity, fn, rank } = candidate;
    if (entity.template) this.#admitBuiltin(candidate, entity.template.name);
    else if (fn.role === 'source') this.#admitSource(candidate);
    else if (rank < CONNECTED_CALLEES) candidate.connect(fn.role === 'glue');
  }

  #admitSource(candidate: Candidate): void {
    const field = this.analysis.fields.at(candidate.callees);
    const connect = (): void => this.#connectSource(candidate);
    if (!field) return connect();
    this.#whenNoRival(candidate, () => this.#whenMethod(field, candidate.entity.token, connect));
  }

  /** `list.push(x)`, `text.replace(a, b)` and `f.call(x)` are no calls of other functions of those names. */
  #whenNoRival({ call, callees }: Candidate, action: () => void): void {
    const { solver, values, fields } = this.analysis;
    const rivals = fields.at(callees)?.rivals ?? [];
    if (rivals.length === 0 || call.forwards || values.known(call.receiver)) return action();
    const isOther = (token: Token): boolean =>
      values.isObject(token) && !rivals.includes(values.entity(token)?.className ?? '');
    solver.when(call.receiver, isOther, action);
  }

  /** Where a name has methods of its own, a flood that is also assigned to it is data under the same name. */
  #whenMethod(field: Field, callee: Token, action: () => void): void {
    const { solver } = this.analysis;
    const assigns = (test: (token: Token) => boolean): boolean =>
      field.writes.some((value) => solver.tokens(value).length <= FEW && solver.tokens(value).some(test));
    if (field.writes.every((value) => value.mode === 'fixed') || assigns((token) => token === callee)) return action();
    solver.atRest(() => {
      const isFlooded = field.writes.some(
        (value) => solver.tokens(value).length > FLOOD && solver.tokens(value).includes(callee),
      );
      if (!isFlooded || !assigns((token) => this.#isSource(token))) action();
    });
  }

  #connectSource({ entity, fn, rank, call, connect }: Candidate): void {
    const { values, calls, ledger } = this.analysis;
    if (rank >= CONNECTED_CALLEES) {
      ledger.edge(call.attribution, fn);
      return this.analysis.enter(entity);
    }
    // One frame of an iterator such as `each(list, function () {})` would hand every list to every callback.
    const shape = call.args.positional.some((node) => values.knownEntity(node)?.origin) && calls.shapeOf(fn);
    connect(shape && shape.readsComputed && !shape.makesClosures);
  }

  #admitBuiltin(candidate: Candidate, name: string): void {
    const { call, rank } = candidate;
    const data = dataBuiltin(name);
    if (data === 'none' || rank >= CONNECTED_BUILTINS) return;
    const connect = (): void => this.#connectBuiltin(candidate, name);
    if (data) this.#whenGiven(allOf(call.args).slice(1), (token) => this.#isSource(token), connect);
    else if (!name.startsWith('Array.prototype.')) this.#whenMeant(candidate, name, connect);
    else this.#whenMeant(candidate, name, () => this.#whenArrayMatters(call, connect));
  }

  #connectBuiltin({ fn, call, connect }: Candidate, name: string): void {
    const summary = SUMMARIES.get(name);
    if (summary) {
      const result = summary(
        this.analysis,
        { ...call, attribution: insideModel(call.attribution) },
        call.args.positional,
      );
      if (result) this.analysis.solver.include(result, call.result);
      return;
    }
    const effect = this.#effects.of(fn);
    if (effect !== 'none') connect(effect === 'any');
  }

  /** A built-in that was found by name runs if the receiver fits it, or else if a callback may depend on it. */
  #whenMeant(candidate: Candidate, name: string, action: () => void): void {
    const { call, callees } = candidate;
    const { solver, values, calls } = this.analysis;
    const className = CLASS_METHOD.exec(name)?.slice(1).join(' ').trim();
    const owner = className ? undefined : this.#constructorOf(name);
    const isMethodCall = callees.mode !== 'fixed' && !call.forwards && !values.known(call.receiver);
    if (!isMethodCall) return action();
    if (!className && !owner) return this.#whenNoRival(candidate, action);

    const meant = once(action);
    const fits = (token: Token): boolean =>
      owner ? token === owner.token : values.entity(token)?.className === className;
    solver.when(call.receiver, fits, meant);
    solver.atRest(() => {
      const given = call.args.positional.flatMap((node) => solver.tokens(node).slice(0, CONNECTED_CALLEES));
      const callbacks = given.filter((token) => this.#isSource(token)).map((token) => values.entity(token)!);
      const isOnlyCallee = !solver.tokens(callees).some((token) => this.#isSource(token));
      const mayBeList =
        className === 'Array' && !solver.tokens(call.receiver).some((token) => values.entity(token)?.code);
      const isLiteral = call.args.positional.some((node) => values.knownEntity(node)?.origin);
      if ((isLiteral && mayBeList) || callbacks.some((callback) => isOnlyCallee || !calls.isEntered(callback))) meant();
    });
  }

  #constructorOf(name: string): Entity | undefined {
    const [first, second, third] = name.split('.');
    const owner = second !== undefined && third === undefined ? this.analysis.values.builtin(first) : undefined;
    return owner?.code ? owner : undefined;
  }

  /** Most arrays hold nothing that is tracked. */
  #whenArrayMatters(call: Call, action: () => void): void {
    const { solver, values, containers, access } = this.analysis;
    const isTracked = (token: Token): boolean => values.entity(token) !== undefined;
    const matters = once(action);
    this.#whenGiven(allOf(call.args), isTracked, matters);
    access.forEachContainer(call.receiver, (container) => {
      if (container.isList) solver.when(containers.everything(container), isTracked, matters);
    });
  }

  #whenGiven(operands: readonly Node[], test: (token: Token) => boolean, action: () => void): void {
    const given = once(action);
    for (const node of operands) this.analysis.solver.when(node, test, given);
  }

  #isSource(token: Token): boolean {
    return this.analysis.values.entity(token)?.origin !== undefined;
  }
}
