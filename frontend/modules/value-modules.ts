import { dirname } from 'node:path';
import type { CutReason } from '../cuts.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Primitive, type Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import type { Unit } from '../lowering/unit.ts';
import type { Range } from '../source-file.ts';
import { StaticCell } from './glue.ts';
import type { Module, ModuleBody } from './module.ts';

export const COMMONJS_PARAMETERS = ['exports', 'require', 'module', '__filename', '__dirname'];

/** Longer JSON is a table of data, whose thousands of objects would cost much and tell nothing about calls. */
const MAX_EXACT_JSON_LENGTH = 8192;

/** Ways to export in which Node cannot see the names. */
const COMPUTED_EXPORTS = /\bexports\[|\.assign\(\s*(module\.)?exports\b|\bmodule\.exports\s*=\s*(?!\s|\{|require\()/;

/** Allocations are told apart by their sites, and glue has no text to take them from. */
const mark = (offset: number): Range => ({ start: offset, end: offset });

/** A module that is one value, its exports. `import` sees a snapshot of its properties. */
export abstract class ValueModule implements ModuleBody {
  abstract emitExports(b: Builder): Register;

  /** Whether a tool may take the default export from `exports.default`. */
  protected readonly mayBeUnwrapped: boolean = false;

  protected get hasPlainExports(): boolean {
    return true;
  }

  emitNamespace(b: Builder, module: Module): Register {
    const create = (): Register => {
      const exports = b.run(module.loader('require'), b.range);
      const byDefault = this.mayBeUnwrapped ? b.helper('anyDefaultOf', [exports], b.range) : exports;
      return b.helper('namespaceOfExports', [exports, byDefault, b.constant(this.hasPlainExports, b.range)], b.range);
    };
    return new StaticCell(module.key, 'namespace').cached(b, create);
  }
}

export class CommonJsModule extends ValueModule {
  readonly #cell: StaticCell;

  constructor(
    readonly unit: Unit,
    private readonly isEntry: boolean,
    protected override readonly mayBeUnwrapped: boolean,
  ) {
    super();
    this.#cell = new StaticCell(unit.file.name, 'module');
  }

  protected override get hasPlainExports(): boolean {
    return this.mayBeUnwrapped || !COMPUTED_EXPORTS.test(this.unit.file.text);
  }

  emitForgetting(b: Builder): void {
    if (!this.isEntry) this.#cell.write(b, b.constant(undefined, b.range));
  }

  get top(): IRFunction {
    return this.unit.ir(this.unit.root);
  }

  emitExports(b: Builder): Register {
    return this.#emitLoading(b, this.#cell, this.isEntry);
  }

  /** As the main module of a child or worker, which runs it whether or not its parent has. */
  emitRunAsMain(b: Builder): Register {
    return this.#emitLoading(b, new StaticCell(this.unit.file.name, 'main module'), true);
  }

  #emitLoading(b: Builder, cell: StaticCell, isMain: boolean): Register {
    const at = b.range;
    const { file, root } = this.unit;
    const create = (): Register => {
      const [path, folder] = [b.constant(file.path, at), b.constant(dirname(file.path), at)];
      const id = isMain ? b.constant('.', at) : path;
      const values = [id, folder, b.object([], [], mark(0)), path, b.constant(false, at)];
      const module = b.object(['id', 'path', 'exports', 'filename', 'loaded'], values, at);
      b.helper(isMain ? 'setUpMainModule' : 'setUpModule', [module], at);
      return module;
    };
    const run = (module: Register): void => {
      const [exports, path] = [b.get(module, 'exports', at), b.constant(file.path, at)];
      const needsRequire = root.scope.bindings.get('require')?.escapes === true || root.argumentsBinding !== undefined;
      const require = needsRequire ? b.helper('makeRequire', [path], at) : b.constant(undefined, at);
      const args = [exports, require, module, path, b.constant(dirname(file.path), at)];
      b.tryCatch(
        () => b.call(b.closure(this.unit.ir(root), NONE, at), exports, args, at),
        (error) => {
          // Node forgets a module that throws, and runs it again when it is next required.
          cell.write(b, b.constant(undefined, at));
          b.throw(error, at);
        },
      );
      b.define(module, 'loaded', b.constant(true, at), at);
    };
    return b.get(cell.cached(b, create, run), 'exports', at);
  }
}

export class JsonModule extends ValueModule {
  constructor(
    private readonly module: Module,
    private readonly data: unknown,
  ) {
    super();
  }

  emitExports(b: Builder): Register {
    let count = 0;
    const build = (value: unknown): Register => {
      const at = mark(count++);
      if (typeof value !== 'object' || value === null) return b.constant(value as Primitive, at);
      if (this.module.file.text.length > MAX_EXACT_JSON_LENGTH) {
        return b.builtin(Array.isArray(value) ? 'unknownDataArray' : 'unknownDataObject', at);
      }
      const values = Object.values(value).map(build);
      return Array.isArray(value) ? b.array(values, at) : b.object(Object.keys(value), values, at);
    };
    return new StaticCell(this.module.key, 'exports').cached(b, () => build(this.data));
  }
}

export class BuiltinModule extends ValueModule {
  constructor(private readonly name: string) {
    super();
  }

  emitExports(b: Builder): Register {
    if (this.name === 'node:module') b.helper('lookOutForHooks', [], b.range);
    return b.builtin(this.name, b.range);
  }
}

/** A module whose code the analysis does not have. */
export class UnavailableModule implements ModuleBody {
  constructor(
    private readonly reason: CutReason,
    private readonly dropped: string,
    /** If no file was found for it. A hook may know one. */
    private readonly specifier?: string,
  ) {}

  emitExports(b: Builder): Register {
    const at = b.range;
    b.intrinsic('cut', [b.constant(this.dropped, at)], at, this.reason);
    if (this.specifier !== undefined) return b.helper('loadMissing', [b.constant(this.specifier, at)], at);
    return b.helper(this.reason === 'excluded-module' ? 'unknownValue' : 'loadOrFail', [], at);
  }

  emitNamespace(b: Builder): Register {
    return this.emitExports(b);
  }
}
