import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import vm from 'node:vm';
import type { CreateWorker } from '../pool.ts';
import { FAILED, PASSED, Stage, type Staged } from './stage.ts';
import { readTest, type Test } from './suite.ts';

/** No test has timers and files are read at once, so whatever it waits for comes within a few turns. */
const TURNS = 3;

/** The scripts and modules of one test, in a realm of their own. */
class Realm {
  // A contextified global object breaks the rules for global declarations.
  readonly global = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  readonly #modules = new Map<string, vm.Module>();
  /** Node cannot link two graphs that share a module at the same time. */
  #linking: Promise<unknown> = Promise.resolve();

  runScript(path: string): void {
    const text = readFileSync(path, 'utf8');
    // Without the hook, Node reuses what it has compiled of the harness.
    const importModuleDynamically = /\bimport\b/.test(text) ? this.#importerFor(path) : undefined;
    new vm.Script(text, { filename: path, importModuleDynamically }).runInContext(this.global);
  }

  #importerFor(importer: string): (specifier: string) => Promise<vm.Module> {
    return async (specifier) => {
      const module = this.#module(specifier, importer);
      const link = (): Promise<void> | undefined =>
        module.status === 'unlinked' ? module.link((next, from) => this.#module(next, from.identifier)) : undefined;
      await (this.#linking = this.#linking.then(link, link));
      await module.evaluate();
      return module;
    };
  }

  #module(specifier: string, importer: string): vm.Module {
    const path = resolve(dirname(importer), specifier);
    let module = this.#modules.get(path);
    if (!module) this.#modules.set(path, (module = this.#compile(path)));
    return module;
  }

  #compile(path: string): vm.Module {
    const text = readFileSync(path, 'utf8');
    const source = path.endsWith('.json') ? `export default JSON.parse(${JSON.stringify(text)});` : text;
    const importModuleDynamically = this.#importerFor(path);
    return new vm.SourceTextModule(source, { identifier: path, context: this.global, importModuleDynamically });
  }
}

async function passes({ negative }: Test, { scripts, ending, reports }: Staged): Promise<boolean> {
  const realm = new Realm();
  const called = new Set<string>();
  if (reports) for (const name of [PASSED, FAILED]) realm.global[name] = () => void called.add(name);
  try {
    for (const script of scripts) realm.runScript(script);
  } catch (error) {
    return ending === 'throws' && (error as Error | undefined)?.constructor?.name === negative!.type;
  }
  if (!reports) return ending === 'returns';
  for (let turn = 0; turn < TURNS; turn++) await nextTurn();
  return called.has(PASSED) && !called.has(FAILED);
}

/** Tells whether Node passes a test. */
export const createWorker: CreateWorker<{ checkout: string }, string, boolean> = ({ checkout }, scratch) => {
  // Tests leave promises rejected on purpose.
  process.on('unhandledRejection', () => {});
  const stage = new Stage(checkout, scratch);
  return (name) => {
    const test = readTest(checkout, name);
    return passes(test, stage.set(test));
  };
};
