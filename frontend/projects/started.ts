// What a package's scripts, its Procfile and its Dockerfile start.
import { join } from 'node:path';
import { isFile } from '../inputs/file-system.ts';
import { commandsOf, type Command } from './commands.ts';
import { UNKNOWN_TOOLS } from './conventions/frameworks.ts';
import { ELECTRON } from './conventions/platforms.ts';
import * as known from './conventions/scripts.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Entry, Launch } from './plan.ts';
import { firstOperand, flagValues } from './shell.ts';
import { namesIn } from './source-texts.ts';
import { TOOLS } from './tools.ts';
import { isOutput, sourceByConvention } from './unbuilt.ts';

const TOOL_COMMANDS = [...TOOLS, ...UNKNOWN_TOOLS, ELECTRON.signs].flatMap(({ commands = [] }) => commands);

const isKnown = ({ name }: Command): boolean => [...known.OTHER_COMMANDS, ...TOOL_COMMANDS].includes(name);

export const mainOf = ({ entries }: Launch): string => entries.at(-1)!.path;

class Starts {
  readonly launches: Launch[] = [];

  constructor(private readonly folder: PackageFolder) {}

  /** Tells whether the line starts a program. What a `start` script runs and is not understood, is noted. */
  add(line: string, source: string, isStart: boolean): boolean {
    const commands = commandsOf(line, this.folder.path);
    const found = commands.map((command) => this.#entriesOf(command, source, isStart));
    for (const entries of found.filter((each) => each.length > 0)) {
      const launch: Launch = { host: 'node', folder: this.folder.path, entries };
      if (!this.launches.some((other) => isSameProgram(mainOf(other), mainOf(launch)))) this.launches.push(launch);
    }
    return found.some((entries) => entries.length > 0);
  }

  addScript(name: string): boolean {
    const line = this.folder.scripts.get(name);
    return line !== undefined && this.add(line, `the ${name} script`, name === 'start');
  }

  #entriesOf(command: Command, source: string, isStart: boolean): Entry[] {
    const { folder } = this;
    const runner = known.RUNNERS.get(command.name);
    if (!runner) return isStart && !isKnown(command) ? this.#namedBy(command, source) : [];
    const valueFlags = [...runner.valueFlags, ...known.PRELOAD_FLAGS];
    const verb = firstOperand(command.words, valueFlags);
    const words = command.words.filter((word, index) => index !== verb || !runner.verbs?.includes(word));
    const position = firstOperand(words, valueFlags);
    const flags = words.slice(0, position);
    if (flags.some((flag) => flag === '--test' || (known.INLINE_FLAGS.includes(flag) && !valueFlags.includes(flag))))
      return [];
    const script = words.at(position) ?? (runner.runsMain ? '.' : undefined);
    const path = script === undefined ? undefined : folder.file(script, command.folder);
    if (!path || /\.config\.\w+$/.test(path)) {
      if (script && !path && isStart)
        this.#note(`${script}, which ${source} runs, and which is no file of the project's`);
      return [];
    }
    const preloads = flagValues([...command.nodeOptions, ...flags], known.PRELOAD_FLAGS).flatMap(
      (name) => (name.startsWith('.') ? folder.file(name, command.folder) : undefined) ?? [],
    );
    return [
      ...preloads.map((each): Entry => ({ path: each, reason: `${source} preloads it`, loading: 'imported' })),
      { path, reason: `${source} runs it` },
    ];
  }

  /** A runner that is not known still names its script. */
  #namedBy({ name, words, folder, word }: Command, source: string): Entry[] {
    const names = [word, ...words].filter((each) => /\.[cm]?[jt]sx?$/i.test(each) && !/\.config\./.test(each));
    const path = names.map((each) => this.folder.file(each, folder)).find(Boolean);
    if (!path || path !== this.folder.file(word, folder))
      this.#note(`the command ${name} in ${source}, which Contour does not know`);
    return path ? [{ path, reason: `${source} names it` }] : [];
  }

  #note(message: string): void {
    const { survey, path, manifestPath } = this.folder;
    survey.notUnderstood(path === survey.root ? message : `${message} (${survey.nameOf(manifestPath)})`);
  }
}

/** One script often runs a program's source, and another its build. */
const isSameProgram = (one: string, other: string): boolean =>
  (sourceByConvention(one) ?? one) === (sourceByConvention(other) ?? other);

/** Docker also takes a command as a JSON array. */
const asLine = (command: string): string =>
  command.replace(/^\[(.*)\]\s*$/, (_, list: string) => list.replaceAll('",', '" '));

/** The other scripts of a package that exports something are for its developers. */
export function startedLaunches(folder: PackageFolder, onlyStart: boolean): Launch[] {
  const starts = new Starts(folder);
  if (onlyStart) starts.addScript('start');
  else {
    known.START_SCRIPTS.some((name) => starts.addScript(name));
    const others = [...folder.scripts.keys()].filter((name) => known.PROCESS_SCRIPT.test(name));
    for (const name of others.filter((each) => !known.CHORE_SCRIPT.test(each))) starts.addScript(name);
  }
  for (const { file, command } of known.COMMAND_FILES.filter(({ file }) => isFile(join(folder.path, file))))
    for (const line of namesIn([join(folder.path, file)], command)) starts.add(asLine(line), `the ${file}`, false);
  return starts.launches;
}

/** What the remaining scripts run, for a package that has no other program. */
export function scriptedLaunches(folder: PackageFolder): Launch[] {
  const starts = new Starts(folder);
  for (const name of folder.scripts.keys()) if (!known.CHORE_SCRIPT.test(name)) starts.addScript(name);
  return starts.launches.filter((launch) => !isOutput(mainOf(launch), folder.path) || starts.launches.length === 1);
}
