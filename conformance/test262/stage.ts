import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFixture, type Test } from './suite.ts';

/** The two functions that the scripts call. Whoever runs them declares these, and sees which are entered. */
export const PASSED = '$passed';
export const FAILED = '$failed';

/** A test as classic scripts that run in order. Node and the analysis get the same ones. */
export interface Staged {
  readonly scripts: readonly string[];
  /** How the last script has to end. */
  readonly ending: 'returns' | 'throws';
  /** Whether it also has to call PASSED, and never FAILED. */
  readonly reports: boolean;
}

const DONE = `function $DONE(error) { if (error) ${FAILED}(); else ${PASSED}(); }`;

/** Only the promise of an import tells how a module with a top-level `await` has ended. */
function importerOf({ name, flags, negative }: Test): string {
  const [pass, fail] = [`${PASSED}()`, `${FAILED}()`];
  const onEnd = negative ? fail : flags.includes('async') ? '{}' : pass;
  const onError = negative ? `error.constructor.name === '${negative.type}' ? ${pass} : ${fail}` : fail;
  return `import(${JSON.stringify(`./${basename(name)}`)}).then(() => ${onEnd}, (error) => ${onError});`;
}

/** A folder in which tests are laid out, and in which every imported file is a module. */
export class Stage {
  readonly #furnished = new Set<string>();
  readonly #written: string[] = [];

  constructor(
    private readonly checkout: string,
    private readonly folder: string,
  ) {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(folder, '$DONE.js'), DONE);
  }

  /** Removes the previous test. */
  set(test: Test): Staged {
    for (const path of this.#written.splice(0)) rmSync(path);
    const { name, text, flags, includes, negative } = test;
    const [isAsync, isModule] = [flags.includes('async'), flags.includes('module')];
    const folder = /\b(import|export)\b/.test(text) ? this.#withFixtures(dirname(name)) : this.folder;
    const path = this.#write(
      join(folder, basename(name)),
      flags.includes('onlyStrict') ? `'use strict';${text}` : text,
    );
    return {
      scripts: [
        ...(isAsync ? [join(this.folder, '$DONE.js')] : []),
        ...includes.map((file) => join(this.checkout, 'harness', file)),
        isModule ? this.#write(`${path}.importer.js`, importerOf(test)) : path,
      ],
      ending: negative && !isModule ? 'throws' : 'returns',
      reports: isAsync || isModule,
    };
  }

  #write(path: string, text: string): string {
    writeFileSync(path, text);
    this.#written.push(path);
    return path;
  }

  #withFixtures(name: string): string {
    const [source, copy] = [join(this.checkout, 'test', name), join(this.folder, name)];
    if (this.#furnished.has(name)) return copy;
    this.#furnished.add(name);
    mkdirSync(copy, { recursive: true });
    for (const file of readdirSync(source).filter(isFixture)) copyFileSync(join(source, file), join(copy, file));
    return copy;
  }
}
