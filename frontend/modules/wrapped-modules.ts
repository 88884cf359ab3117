// Modules that stand for another, and add to what loading it does.
import { extname } from 'node:path';
import { NONE, type Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { TextFile } from '../source-file.ts';
import { StaticCell } from './glue.ts';
import { Module, type Mode } from './module.ts';
import { ValueModule } from './value-modules.ts';

/** One that `require` finds only with the help of a hook or a tool. */
export class GuessedModule extends ValueModule {
  constructor(private readonly found: Module) {
    super();
  }

  emitExports(b: Builder): Register {
    b.ifElse(b.intrinsic('anyBoolean', [], b.range), () => b.throw(b.builtin('moduleError', b.range), b.range));
    return b.run(this.found.loader('require'), b.range);
  }
}

/** A file with an ending for which the program may have put a loader into `require.extensions`. */
export class HookableModule extends ValueModule {
  constructor(private readonly asScript: Module) {
    super();
  }

  emitExports(b: Builder): Register {
    const { range: at } = b;
    const { path } = this.asScript.file;
    const hook = b.helper('loaderOfEnding', [b.constant(extname(path), at)], at);
    const load = (): Register => b.helper('loadWithHook', [hook, b.constant(path, at)], at);
    const hooked = (): Register => new StaticCell(this.asScript.key, 'hooked').cached(b, load);
    return b.choose(hook, hooked, () => b.run(this.asScript.loader('require'), at), at);
  }
}

/**
 * An ES module under a second query or fragment, which makes it run anew. Its variables exist once in the analysis, and
 * afterwards have the values of both runs.
 */
export class ModuleCopy extends Module {
  readonly #load = this.glue('copy', (b) => {
    const at = b.range;
    const namespace = b.run(this.original.loader('import'), at);
    new StaticCell(this.key, 'copied').firstTime(b, () => {
      const dropped = `that ${this.original.key} has variables of its own under each query`;
      b.intrinsic('cut', [b.constant(dropped, at)], at, 'unmodelled');
      const { top } = this.original.body();
      if (top) b.ifElse(b.intrinsic('anyBoolean', [], at), () => b.call(b.closure(top, NONE, at), NONE, [], at));
    });
    return namespace;
  });

  constructor(
    key: string,
    private readonly original: Module,
  ) {
    super(key, new TextFile(key, key, '', 'model'), () => original.body());
  }

  override loader(mode: Mode): ReturnType<Module['loader']> {
    return mode === 'import' ? this.#load : this.original.loader(mode);
  }
}

/** One that a bundle takes from a global variable. */
export class ExternalModule extends ValueModule {
  constructor(private readonly expression: string) {
    super();
  }

  emitExports(b: Builder): Register {
    const at = b.range;
    const value = this.expression
      .split('.')
      .reduce((owner, name) => b.get(owner, name, at), b.builtin('globalThis', at));
    // Its script is often a remote one.
    return b.choose(
      b.equals(value, undefined, at),
      () => b.helper('unknownExternal', [], at),
      () => value,
      at,
    );
  }
}
