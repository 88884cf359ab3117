import { relative, resolve } from 'node:path';
import { InputError, displayPath } from '../../frontend/input-error.ts';
import { GrowingProgram, type Input } from '../../frontend/load-program.ts';
import type { Host } from '../../frontend/program.ts';
import { Reader, Writer } from '../../frontend/staging/bytes.ts';
import { StaleStage, checkUnchanged } from '../../frontend/staging/freshness.ts';
import { readProgram } from '../../frontend/staging/read-program.ts';
import { writeProgram } from '../../frontend/staging/write-program.ts';
import { createRealm, modelsDigest } from '../../models/realm.ts';
import type { Realm } from '../../models/templates.ts';
import { Propagation } from '../../preanalysis/propagation/propagation.ts';
import type { Policy } from '../policies/policy-file.ts';
import type { Settings } from './settings.ts';

/** What a stage says of itself. */
export interface Header {
  /** The analyzer that made it. A state refers to the code of models by position, so it fits no other. */
  readonly build: string;
  readonly models: string;
  readonly host: Host;
  readonly root: string;
  readonly settings: Settings;
  readonly inputs: readonly Input[];
  readonly policies: readonly Policy[] | undefined;
  /** By the JSON of a policy: the addition that broke it. */
  readonly brokenBy: readonly (readonly [string, string])[];
}

export const headerOf = (contents: Buffer): Header => JSON.parse(new Reader(contents).string()) as Header;

/** A program and its propagation-based analysis, which can be written out and read again. */
export class StagedAnalysis {
  readonly program: GrowingProgram;
  readonly propagation: Propagation;
  policies: readonly Policy[] | undefined;
  brokenBy = new Map<string, string>();

  constructor(
    host: Host,
    root: string,
    readonly settings: Settings,
    readonly realm: Realm = createRealm(host),
  ) {
    this.program = new GrowingProgram(host, root, settings);
    this.propagation = new Propagation(this.program, realm, settings.propagation.ignoreComputed);
  }

  /** Names are relative to `root`, which need not be the one that it was written under. Throws a StaleStage. */
  static read(contents: Buffer, build: string, root?: string, realm?: Realm): StagedAnalysis {
    const input = new Reader(contents);
    const header = JSON.parse(input.string()) as Header;
    if (header.build !== build || (!realm && header.models !== modelsDigest(header.host))) {
      throw new StaleStage('another version of Contour made it');
    }
    const staged = new StagedAnalysis(header.host, root ?? header.root, header.settings, realm);
    staged.propagation.read(readProgram(staged.program, header.root, input));
    for (const { path, ...rest } of header.inputs) {
      const absolute = resolve(header.root, path);
      const text = rest.text === undefined ? undefined : staged.program.sources.files.get(absolute)!.text;
      staged.program.inputs.push({ ...rest, path: absolute, text });
    }
    staged.policies = header.policies;
    staged.brokenBy = new Map(header.brokenBy);
    return staged;
  }

  /** The analysis must be at its fixpoint. */
  write(build: string): Buffer {
    const { program, settings, policies } = this;
    const { host, root } = program;
    // A text is stored with the files.
    const inputs = program.inputs.map(({ path, text, preload }) => ({
      path: relative(root, path),
      text: text?.slice(0, 0),
      preload,
    }));
    const models = modelsDigest(host);
    const header: Header = { build, models, host, root, settings, inputs, policies, brokenBy: [...this.brokenBy] };
    const out = new Writer();
    out.string(JSON.stringify(header));
    this.propagation.write(writeProgram(program, this.propagation.loaders, out));
    return out.finish();
  }

  /** The same program with its first inputs, parsed anew and not analyzed yet. */
  afresh(inputCount: number, root = this.program.root): StagedAnalysis {
    const { host, inputs } = this.program;
    const staged = new StagedAnalysis(host, root, this.settings, this.realm);
    for (const input of inputs.slice(0, inputCount)) staged.program.add(input);
    staged.policies = this.policies;
    staged.brokenBy = this.brokenBy;
    return staged;
  }

  add(input: Input): void {
    if (input.text !== undefined && this.program.sources.files.has(input.path)) {
      throw new InputError(`${displayPath(input.path)}: the program already has a file of that name`);
    }
    this.program.add(input);
  }

  /** Throws a StaleStage if one of the first files is no longer as it was read. */
  checkFiles(count?: number): void {
    const { sources, inputs } = this.program;
    const inline = new Set(inputs.flatMap(({ path, text }) => (text === undefined ? [] : path)));
    for (const { path, text } of [...sources.files.values()].slice(0, count))
      if (!inline.has(path)) checkUnchanged(path, text);
  }
}
