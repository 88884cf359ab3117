import { join } from 'node:path';
import type { IRFunction } from '../../../frontend/ir/functions.ts';
import { functionsWithin } from '../../../frontend/ir/verifier.ts';
import { loadProgram } from '../../../frontend/load-program.ts';
import type { Program, ProgramOptions } from '../../../frontend/program.ts';
import { workspace, type Files } from '../../support/workspace.ts';

/** The program whose entry is the first of the files. */
export function programOf(files: Files, options: Omit<ProgramOptions, 'entries'> = {}): Program {
  return loadProgram({ ...options, entries: [join(workspace(files), Object.keys(files)[0])] });
}

export const scriptOf = (text: string): Program => programOf({ 'main.js': text }, { host: 'none' });

/** The first function of that name and role that the program can make. */
export function functionIn(program: Program, name: string, role = 'source'): IRFunction {
  const found = [...functionsWithin([program.main])].find((fn) => fn.name === name && fn.role === role);
  if (!found) throw new Error(`no ${role} function is named ${name}`);
  return found;
}

export const instructionsOf = (fn: IRFunction) => fn.code().blocks.flatMap((block) => block.instructions);
