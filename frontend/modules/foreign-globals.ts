import type { IRFunction } from '../ir/functions.ts';
import { NONE } from '../ir/instructions.ts';
import { ScopeTree, type ScopeAnalysis } from '../scopes/scope-tree.ts';
import { TextFile } from '../source-file.ts';
import { glueFunction, provideGlobal } from './glue.ts';

/** Libraries look for these to find out how they are loaded. */
const LOADER_NAMES = ['module', 'exports', 'require', 'define', 'global', 'process'];

/** The variables that a script which cannot be read may define: those that the others use, and none of them declares. */
export class ForeignGlobals {
  readonly #scripts: ScopeAnalysis[] = [];

  note(analysis: ScopeAnalysis): void {
    this.#scripts.push(analysis);
  }

  /** Glue that may give each of them an unknown value, unless it has one. */
  provider(key: string): IRFunction {
    return glueFunction(new TextFile(key, key, '', 'model'), key, key, (b) => {
      const at = b.range;
      const provide = (): void => this.#names().forEach((name) => provideGlobal(b, name, at));
      b.ifElse(b.intrinsic('anyBoolean', [], at), provide);
      return NONE;
    });
  }

  #names(): string[] {
    const [used, declared] = [new Set<string>(), new Set<string>()];
    for (const analysis of this.#scripts) {
      for (const name of analysis.functions[0].scope.leaked?.keys() ?? []) declared.add(name);
      for (const { name, use, scope } of analysis instanceof ScopeTree ? analysis.mentions : [])
        if (/^(?!this$|arguments$)[\w$]+$/.test(name) && !scope.lookup(name))
          (use === 'write' ? declared : used).add(name);
    }
    return [...used].filter((name) => !declared.has(name) && !LOADER_NAMES.includes(name));
  }
}
