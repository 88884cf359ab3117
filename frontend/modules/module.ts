import type { IRFunction } from '../ir/functions.ts';
import type { Register } from '../ir/instructions.ts';
import type { Builder } from '../lowering/builder.ts';
import { once } from '../lowering/unit.ts';
import type { TextFile } from '../source-file.ts';
import { glueFunction } from './glue.ts';

export type Mode = 'require' | 'import';

/** One kind of module: the code that loads it. */
export interface ModuleBody {
  /** Its top level, if it has code. */
  readonly top?: IRFunction;
  /** Runs the module unless it has run, and gives what `require` returns. */
  emitExports(b: Builder): Register;
  /** The same, but gives its namespace, or a promise of it. */
  emitNamespace(b: Builder, module: Module): Register;
  /** Gives the namespace without running the module, for the kinds that can. */
  readonly namespace?: () => IRFunction;
  /** Has it run again when it is next loaded. */
  emitForgetting?(b: Builder): void;
  /** Runs it as an entry. */
  emitRun?(b: Builder): Register;
}

/** What a specifier resolves to. It is read and parsed only when its code is needed. */
export class Module {
  readonly body: () => ModuleBody;
  /** Its body, if that has been needed. */
  loaded: ModuleBody | undefined;
  readonly #loaders: Readonly<Record<Mode, () => IRFunction>>;

  constructor(
    readonly key: string,
    readonly file: TextFile,
    load: (module: Module) => ModuleBody,
  ) {
    this.body = () => (this.loaded ??= load(this));
    this.#loaders = {
      require: once(() => this.glue('require', (b) => this.body().emitExports(b))),
      import: once(() => this.glue('import', (b) => this.body().emitNamespace(b, this))),
    };
  }

  loader(mode: Mode): IRFunction {
    return this.#loaders[mode]();
  }

  glue(job: string, emit: (b: Builder) => Register): IRFunction {
    return glueFunction(this.file, `${this.key}:${job}`, `(${job} ${this.key})`, emit);
  }
}
