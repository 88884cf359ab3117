import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { progress } from '../command-line.ts';
import { runPool } from '../pool.ts';
import { Random } from '../random.ts';
import { NEWER_FEATURES } from './edition.ts';
import { listTests, readTest, reasonToLeaveOut, type Test } from './suite.ts';

export interface SelectionOptions {
  readonly filter?: RegExp;
  /** Node cannot run the tests of newer built-ins, so those are taken on trust. */
  readonly newer?: boolean;
  readonly sample?: number;
  readonly seed: number;
  readonly jobs: number;
}

export interface Selection {
  readonly names: string[];
  /** How many tests were looked at and left out, by reason. */
  readonly leftOut: Map<string, number>;
}

const NODE_WORKER = new URL('run-in-node.js', import.meta.url);
/** About the stack of `node` itself, so that a test which needs tail calls fails. */
const NODE_STACK_MEGABYTES = 1;
const NODE_SECONDS = 30;
const ANSWERS_PER_SAVE = 2000;

function digest(...texts: string[]): string {
  const hash = createHash('sha1');
  for (const text of texts) hash.update(text);
  return hash.digest('hex').slice(0, 16);
}

/** Which tests Node passes. The answers last as long as Node, the harness and the way of running them stay the same. */
class NodeAnswers {
  readonly #path: string;
  readonly #answers: Map<string, boolean>;

  constructor(
    private readonly checkout: string,
    private readonly jobs: number,
  ) {
    const harness = readdirSync(join(checkout, 'harness')).filter((name) => name.endsWith('.js'));
    const inputs = [
      NODE_WORKER,
      new URL('stage.js', NODE_WORKER),
      ...harness.map((name) => join(checkout, 'harness', name)),
    ];
    const version = digest(process.version, ...inputs.map((path) => readFileSync(path, 'utf8')));
    this.#path = join(tmpdir(), `contour-test262-${version}.json`);
    try {
      this.#answers = new Map(JSON.parse(readFileSync(this.#path, 'utf8')) as [string, boolean][]);
    } catch {
      this.#answers = new Map();
    }
  }

  async passing(tests: readonly Test[]): Promise<string[]> {
    const keys = new Map(tests.map(({ name, text }) => [name, digest(name, text)]));
    const unknown = [...keys.keys()].filter((name) => !this.#answers.has(keys.get(name)!));
    const advance = progress('run by Node', unknown.length);
    await runPool<string, boolean>(unknown, {
      module: NODE_WORKER.href,
      settings: { checkout: this.checkout },
      stackMegabytes: NODE_STACK_MEGABYTES,
      jobs: this.jobs,
      secondsPerTask: NODE_SECONDS,
      lost: () => false,
      onAnswer: (name, passes) => {
        if (this.#answers.set(keys.get(name)!, passes).size % ANSWERS_PER_SAVE === 0) this.#save();
        advance();
      },
    });
    if (unknown.length > 0) this.#save();
    return [...keys.keys()].filter((name) => this.#answers.get(keys.get(name)!));
  }

  #save(): void {
    const draft = `${this.#path}.${process.pid}`;
    writeFileSync(draft, JSON.stringify([...this.#answers]));
    renameSync(draft, this.#path);
  }
}

const testsNewerBuiltin = ({ name, features }: Test): boolean =>
  name.startsWith('built-ins/') && features.some((feature) => NEWER_FEATURES.has(feature));

/** The tests to analyze. A sample is the start of a shuffled list, so only that much of it is read and run. */
export async function selectTests(checkout: string, options: SelectionOptions): Promise<Selection> {
  const { filter, sample = Infinity, seed, jobs, newer } = options;
  const listed = listTests(checkout).filter((name) => filter?.test(name) ?? true);
  const pending = sample === Infinity ? listed : new Random(seed).shuffled(listed);
  const node = new NodeAnswers(checkout, jobs);
  const leftOut = new Map<string, number>();
  const leaveOut = (reason: string): void => void leftOut.set(reason, (leftOut.get(reason) ?? 0) + 1);
  const names: string[] = [];
  while (pending.length > 0 && names.length < sample) {
    // Each batch starts processes, so it has enough tests to spare for those that are left out.
    const batch = pending.splice(0, 1.5 * (sample - names.length) + 20).map((name) => readTest(checkout, name));
    const eligible = batch.filter((test) => !reasonToLeaveOut(test));
    const passing = new Set(
      newer ? eligible.filter(testsNewerBuiltin).map(({ name }) => name) : await node.passing(eligible),
    );
    for (const test of batch) {
      if (names.length === sample) break;
      if (passing.has(test.name)) names.push(test.name);
      else leaveOut(reasonToLeaveOut(test) ?? (newer ? 'no newer built-in' : 'Node does not pass'));
    }
  }
  return { names: names.sort(), leftOut };
}
