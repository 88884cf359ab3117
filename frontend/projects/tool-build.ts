import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isFolder } from '../inputs/file-system.ts';
import type { Host } from '../program.ts';
import { StaticFunction, isOpaque, staticAt, type StaticValue } from '../syntax/static-value.ts';
import { groupsAt, leavesAt, textsAt } from './config-files.ts';
import { TEST_FILES } from './conventions/platforms.ts';
import type { FileRule, Tool } from './conventions/tool.ts';
import { exportedEntries } from './exported.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Entry } from './plan.ts';
import { operandsOf } from './shell.ts';
import { workspaceRoot } from './workspaces.ts';

/** A tool's config file, if it has one, and what that holds. */
export interface ToolConfig {
  readonly path?: string;
  readonly value?: StaticValue;
}

const escaped = (path: string): string => path.replace(/[()[\]{}*?!]/g, '\\$&');

/** One build of a tool: applies the tool's rules to its part of the config. */
export class ToolBuild {
  readonly #settings = new Map<string, { paths: string[]; isPattern: boolean }>();

  constructor(
    private readonly tool: Tool,
    private readonly folder: PackageFolder,
    private readonly config: ToolConfig,
    private readonly build: StaticValue,
  ) {
    for (const [name, { at = [], otherwise }] of Object.entries(tool.settings ?? {})) {
      const given = at.map((keys) => this.#textsAt(keys)).find((texts) => texts.length > 0);
      const usual = otherwise.flatMap((each) => this.#filled(each, false));
      const fallback = usual.find((each) => isFolder(join(folder.path, each))) ?? usual.at(-1)!;
      const paths = given?.map((path) => (isAbsolute(path) ? this.#local(path) : path.replace(/\/$/, '')));
      this.#settings.set(name, { paths: paths ?? [fallback], isPattern: !paths });
    }
  }

  get isLibrary(): boolean {
    return (this.tool.libraryAt ?? []).some((keys) => keys === '' || leavesAt(this.build, keys).some(Boolean));
  }

  hostsOf(rule: FileRule): readonly Host[] {
    const { hostIf = [], commands, serverFlag } = this.tool;
    if (serverFlag && this.folder.commands(commands).some(({ words }) => words.includes(serverFlag))) return ['node'];
    const match = hostIf.find(({ at, matches }) => this.#textsAt(at).some((text) => matches.test(text)));
    if (!match) return rule.hosts;
    return match.host ? [match.host] : [];
  }

  glob(patterns: readonly string[]): string[] {
    return this.folder.glob(
      patterns.flatMap((pattern) => this.#filled(pattern, true)),
      TEST_FILES,
    );
  }

  /** The entries that a rule gives. Those that the config lists together stay together. */
  entries(rule: FileRule): Entry[][] {
    const { role, calls, isAutoImported, files = [] } = rule;
    const { name, bundles } = this.tool;
    const loading = bundles ? 'bundled' : calls || rule.namesHandler ? 'imported' : undefined;
    const entry = (path: string, reason: string): Entry => ({ path, reason, calls, loading, isAutoImported });
    const main = rule.isMain ? exportedEntries(this.folder, 'node').at(0) : undefined;
    if (main) return [[entry(main.path, `${name}: ${role}`)]];
    const operands = rule.operands ? this.#operands() : [];
    if (operands.length > 0) return operands.map((path) => [entry(path, `${name}: ${role}, in a script`)]);

    const values = (rule.at ?? []).flatMap((keys) => groupsAt(this.build, keys));
    const named = values.flatMap((value) => this.#namesIn(value, role));
    if (named.length === 0) return this.glob(files).map((path) => [entry(path, `${name}: ${role}`)]);
    const reason = `${name}: ${role}, in ${this.#configName}`;
    const entriesNamed = (written: string): Entry[] => {
      const [, module = written, handler] = (rule.namesHandler && /^(.*?)\.([^/]+)$/s.exec(written)) || [];
      return this.#find(module, rule).map((path) => ({ ...entry(path, reason), ...(handler && { calls: [handler] }) }));
    };
    return named.map((group) => group.flatMap(entriesNamed));
  }

  get #configName(): string {
    return this.folder.survey.nameOf(this.config.path ?? this.folder.path);
  }

  #textsAt(keys: string): string[] {
    return keys.startsWith('/') ? textsAt(this.config.value, [keys.slice(1)]) : textsAt(this.build, [keys]);
  }

  #local(path: string): string {
    return relative(this.folder.path, path).replaceAll(sep, '/') || '.';
  }

  /** The text with each combination of its settings' values. */
  #filled(text: string, isGlob: boolean): string[] {
    const [mark, name] = /<(\w+)>/.exec(text) ?? [];
    if (!mark) return [text];
    const { paths, isPattern } = this.#settings.get(name) ?? { paths: [this.#local(workspaceRoot(this.folder.path))] };
    const [before, after] = [text.slice(0, text.indexOf(mark)), text.slice(text.indexOf(mark) + mark.length)];
    const values = isGlob && !isPattern ? paths.map(escaped) : paths;
    return values.flatMap((value) => this.#filled(after, isGlob).map((rest) => before + value + rest));
  }

  #operands(): string[] {
    const words = this.folder
      .commands(this.tool.commands)
      .flatMap(({ words }) => operandsOf(words, ['-o', '--outfile']));
    const names = words.filter((word) => /\.([cm]?[jt]sx?|html?)$/.test(word));
    return [
      ...new Set(names.flatMap((name) => (name.includes('*') ? this.glob([name]) : (this.folder.file(name) ?? [])))),
    ];
  }

  #namesIn(value: StaticValue, role: string): string[][] {
    const leaves = staticAt(value instanceof StaticFunction ? value.call() : value);
    if (leaves.some(isOpaque))
      this.folder.survey.notUnderstood(`${role} of ${this.tool.name} that ${this.#configName} computes`);
    const names = leaves.filter((leaf) => typeof leaf === 'string');
    if (names.length === 0) return [];
    return Array.isArray(value) ? [names] : names.map((name) => [name]);
  }

  /** A bundler's entry may also be a package, such as a polyfill. */
  #find(name: string, { role, within = '.' }: FileRule): string[] {
    const { folder, tool } = this;
    const bases = [...this.#filled(within, false), '.'].map((base) => resolve(folder.path, base));
    const own = bases.map((base) => folder.file(name, base) ?? folder.file(`./${name}`, base)).find(Boolean);
    if (own) return [own];
    const found = tool.bundles ? folder.survey.resolver.resolve(name, folder.manifestPath, 'require') : undefined;
    if (found?.kind === 'file') return [found.path];
    const shown = isAbsolute(name) ? folder.survey.nameOf(name) : name;
    folder.survey.notUnderstood(`${shown}, ${role} of ${tool.name} in ${this.#configName}, which was not found`);
    return [];
  }
}
