import { join, resolve } from 'node:path';
import { isFile } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import { readDataText } from '../syntax/decode.ts';
import { JsonFile, isJsonObject, readJsonObject, stringsAt, valuesAt, type JsonObject } from '../syntax/json.ts';
import * as known from './conventions/scripts.ts';
import { commandName, commandsIn, firstOperand, flagValues, operandsOf } from './shell.ts';

/** A command that does not merely hand on to another. */
export interface Command {
  readonly name: string;
  /** The name as it is written, with any folder. */
  readonly word: string;
  readonly words: readonly string[];
  /** Where it runs. */
  readonly folder: string;
  /** What `NODE_OPTIONS` adds. */
  readonly nodeOptions: readonly string[];
}

type Place = Pick<Command, 'folder' | 'nodeOptions'>;

/** Scripts that call each other can make a short text into any number of commands. */
const MOST_COMMANDS = 500;

function manifestIn(folder: string): JsonObject {
  const path = join(folder, 'package.json');
  return (isFile(path) ? unlessBroken(() => readJsonObject(path)) : undefined) ?? {};
}

export function scriptsOf({ scripts }: JsonObject): Map<string, string> {
  const all = Object.entries(isJsonObject(scripts) ? scripts : {});
  return new Map(all.filter((script): script is [string, string] => typeof script[1] === 'string'));
}

/** `*` stands for a part of a name, as in `dev:*`. */
function isNamedBy(pattern: string, name: string): boolean {
  const [start, ...rest] = pattern.split('*');
  return rest.length === 0 ? name === pattern : name.startsWith(start) && name.endsWith(rest.at(-1)!);
}

/** Follows a command line through wrappers and other scripts to the commands that do the work. */
class Expansion {
  readonly commands: Command[] = [];
  readonly #entered = new Set<string>();
  #left = MOST_COMMANDS;

  line(line: string, start: Place, added: readonly string[] = []): void {
    let place = start;
    const commands = commandsIn(line);
    for (const words of commands) {
      if (words[0] === 'cd') place = { ...place, folder: resolve(place.folder, words[1] ?? '.') };
      else this.#command(words === commands.at(-1) ? [...words, ...added] : words, place);
    }
  }

  /** Tells whether the package has such a script. */
  #script(pattern: string, place: Place, added: readonly string[] = []): boolean {
    const scripts = [...scriptsOf(manifestIn(place.folder))].filter(([name]) => isNamedBy(pattern, name));
    for (const [name, line] of scripts) this.#once(`${place.folder}\0${name}`, () => this.line(line, place, added));
    return scripts.length > 0;
  }

  #once(key: string, expand: () => void): void {
    if (this.#entered.has(key)) return;
    this.#entered.add(key);
    expand();
    this.#entered.delete(key);
  }

  #command([first, ...words]: readonly string[], place: Place): void {
    if (first === undefined || this.#left-- <= 0) return;
    const [, variable, value] = /^(\w+)=(.*)$/s.exec(first) ?? [];
    if (variable) {
      return this.#command(words, variable === 'NODE_OPTIONS' ? { ...place, nodeOptions: value.split(/\s+/) } : place);
    }
    const name = commandName(first);
    const [wrapperFlags, parallelFlags] = [known.WRAPPERS.get(name), known.PARALLEL_RUNNERS.get(name)];
    for (const line of flagValues(words, known.FOLLOW_UP_FLAGS)) this.line(line, place);
    if (wrapperFlags) return this.#wrapped(words, wrapperFlags, place);
    if (parallelFlags) return operandsOf(words, parallelFlags).forEach((line) => this.#parallel(line, place));
    if (known.SCRIPT_RUNNERS.includes(name)) return operandsOf(words, []).forEach((each) => this.#script(each, place));
    if (known.PACKAGE_MANAGERS.includes(name) && this.#managed(name, words, place)) return;
    if (name === 'node' && words[0] === '--run' && this.#script(words[1] ?? '', place)) return;
    if (this.#shellScript(resolve(place.folder, first), place) || this.#delegated(name, words, place)) return;
    this.commands.push({ name, word: first, words, ...place });
  }

  #wrapped(words: readonly string[], valueFlags: readonly string[], place: Place): void {
    const rest = words.slice(words.includes('--') ? words.indexOf('--') + 1 : firstOperand(words, valueFlags));
    if (rest.length === 1) this.line(rest[0], place);
    else this.#command(rest, place);
  }

  #parallel(line: string, place: Place): void {
    const [, manager, pattern] = /^(\w+):(\S+)/.exec(line) ?? [];
    if (known.PACKAGE_MANAGERS.includes(manager)) this.#script(pattern, place);
    else this.line(line, place);
  }

  /** The members of a workspace are looked at anyway, so a command that turns to them is done with. */
  #managed(manager: string, words: readonly string[], { folder, nodeOptions }: Place): boolean {
    const end = words.includes('--') ? words.indexOf('--') : words.length;
    const [own, added] = [words.slice(0, end), words.slice(end + 1)];
    const place = { folder: resolve(folder, flagValues(own, known.FOLDER_FLAGS).at(0) ?? '.'), nodeOptions };
    const [verb = '', ...operands] = operandsOf(own, known.FOLDER_FLAGS);
    if (known.RUNNERS.has(manager)) return this.#script(verb === 'run' ? (operands[0] ?? '') : verb, place, added);
    if (verb === 'exec' || verb === 'dlx') this.#wrapped(words.slice(words.indexOf(verb) + 1), [], place);
    else if (known.RUNNERS.has(verb)) this.#command(words.slice(words.indexOf(verb)), place);
    else if (!own.some((word) => known.MEMBER_FLAG.test(word.replace(/=.*/s, '')))) {
      const name = /^run(-script)?$/.test(verb) ? (operands[0] ?? '') : verb;
      const isBinary = !this.#script(name, place, added) && manager !== 'npm' && !/^(|i|install)$/.test(name);
      if (isBinary) this.#command(words.slice(words.indexOf(name)), place);
    }
    return true;
  }

  #shellScript(path: string, place: Place): boolean {
    if (!path.endsWith('.sh') || !isFile(path)) return false;
    this.#once(path, () => this.line(unlessBroken(() => readDataText(path)) ?? '', place));
    return true;
  }

  /** A watcher may be told, on its line or in its settings, to run another command. */
  #delegated(name: string, words: readonly string[], place: Place): boolean {
    const { commandFlags = [], valueFlags = [], settings } = known.RUNNERS.get(name) ?? {};
    if (!settings) return false;
    const file = resolve(place.folder, flagValues(words, ['--config']).at(0) ?? settings.file);
    const values = isFile(file)
      ? unlessBroken(() => new JsonFile(file).value)
      : valuesAt(manifestIn(place.folder), settings.key);
    const line = flagValues(words, commandFlags).at(0) ?? stringsAt(values, 'exec').at(0);
    const operands = operandsOf(words, [...valueFlags, ...commandFlags, ...known.PRELOAD_FLAGS]);
    const script = operands.length > 0 ? [] : stringsAt(values, 'script');
    if (line !== undefined) this.line(line, place, [...operands, ...script]);
    else this.commands.push({ name, word: name, words: [...words, ...script], ...place });
    return true;
  }
}

/** What a command line comes to, when it is run in the folder. */
export function commandsOf(line: string, folder: string): Command[] {
  const expansion = new Expansion();
  expansion.line(line, { folder, nodeOptions: [] });
  return expansion.commands;
}
