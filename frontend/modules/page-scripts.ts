// How a page runs its scripts, beyond one after the other.
import type * as ESTree from 'estree';
import type { PageHandler, PageScript } from '../inputs/page.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile, type Range } from '../source-file.ts';
import { StaticCell, glueFunction } from './glue.ts';
import type { Emit } from './startup.ts';

/** With more, their orders are left to a loop, which is less precise and takes less time. */
const MAX_ORDERED_EXACTLY = 3;

/**
 * Events between scripts are followed only after scripts up to this length. Those of a library would blend so many
 * states that the rest of the page could not be followed step by step.
 */
const MAX_SHORT_SCRIPT = 4000;

const isShort = ({ site }: IRFunction): boolean => site.end - site.start <= MAX_SHORT_SCRIPT;

interface Unordered {
  readonly script: PageScript;
  readonly steps: readonly Emit[];
  readonly hasRun: StaticCell;
}

/** The `async` scripts of a page, which run whenever they have arrived, and those of its templates. */
export class UnorderedScripts {
  readonly #scripts: Unordered[] = [];
  readonly #glueFile: TextFile;
  #places = 0;
  #turns = 0;

  constructor(
    page: TextFile,
    private readonly addStep: (glue: IRFunction) => void,
  ) {
    this.#glueFile = new TextFile(`(${page.name})`, `(${page.name})`, '', 'model');
  }

  add(script: PageScript, steps: readonly Emit[]): void {
    const hasRun = new StaticCell(this.#glueFile.name, `has run ${script.start}`);
    if (steps.length > 0) this.#scripts.push({ script, steps, hasRun });
  }

  /** While the page waits for a script, its timers and events go on. `earlier` are the top levels so far. */
  waitBefore(turn: number, earlier: readonly IRFunction[]): void {
    if (turn > 0 && earlier.every(isShort))
      this.#addGlue(`(waiting for script ${turn})`, (b) => b.helper('runEventLoop', [], this.#place()));
  }

  /** Gives them a chance ahead of the script with that fixed turn. */
  mayRunBefore(turn: number): void {
    this.#turns++;
    const ready = this.#scripts.filter(({ script }) => script.notBefore! <= turn);
    if (ready.length > 0) this.#addGlue(`(before script ${turn})`, (b) => this.#emitAnyOf(b, ready));
  }

  /** The page's events do not wait for them. */
  runAtLast(): void {
    const [first, ...others] = this.#scripts;
    if (!first) return;
    this.#addGlue('(after the scripts)', (b) => {
      if (this.#turns === 0 && others.length === 0 && !first.script.isInert) return this.#emitRun(b, first);
      b.helper('runEventLoop', [], this.#place());
      this.#emitAnyOf(b, this.#scripts);
    });
  }

  #emitAnyOf(b: Builder, scripts: readonly Unordered[]): void {
    const perhaps = (emit: () => void): void => b.ifElse(b.intrinsic('anyBoolean', [], this.#place()), emit);
    const emitPass = (): void => scripts.forEach((each) => perhaps(() => this.#emitRun(b, each)));
    const isRepeated = scripts.some(({ script }) => script.isInert);
    if (scripts.length <= MAX_ORDERED_EXACTLY && !isRepeated) return scripts.forEach(emitPass);
    const [head, done] = [b.continueIn(), b.newBlock()];
    emitPass();
    b.branch(b.intrinsic('anyBoolean', [], this.#place()), head, done);
    b.start(done);
  }

  #emitRun(b: Builder, { script, steps, hasRun }: Unordered): void {
    const emit = (): void => {
      const at = this.#place();
      for (const step of steps) step(b, at);
      b.helper('runMicrotasks', [], at);
    };
    if (script.isInert) emit();
    else hasRun.firstTime(b, emit);
  }

  #addGlue(name: string, emit: (b: Builder) => void): void {
    this.addStep(
      glueFunction(this.#glueFile, `${this.#glueFile.name}:${name}`, name, (b) => {
        emit(b);
        return NONE;
      }),
    );
  }

  /** Analyses tell calls apart by their sites, and glue has no text to take them from. */
  #place(): Range {
    const offset = ++this.#places;
    return { start: offset, end: offset };
  }
}

/** In a handler attribute, the members of its element, of that one's form and of the document are variables. */
export function putInElementScope(handler: ESTree.Program, { start, end, code, members }: PageHandler): void {
  const within = (object: object, body: object): object => ({
    type: 'WithStatement',
    object: { ...object, start, end: start },
    body,
    start,
    end,
  });
  const block = { type: 'BlockStatement', body: handler.body, start, end };
  // To the models, a form is the same object as any other element.
  const node = (type: string, fields: object = {}): object => ({ type, ...fields, start, end: start });
  const certain = members
    .filter((name) => code.includes(name) && name !== '__proto__')
    .map((name) => {
      const key = (): object => node('Literal', { value: name });
      const value = node('MemberExpression', { object: node('ThisExpression'), property: key(), computed: true });
      return node('Property', { key: key(), value, kind: 'init' });
    });
  const ofElement = within(node('ThisExpression'), block);
  const ofMarkup =
    certain.length > 0 ? within(node('ObjectExpression', { properties: certain }), ofElement) : ofElement;
  const scoped = within(node('Identifier', { name: 'document' }), ofMarkup);
  handler.body = [scoped as ESTree.WithStatement];
}
