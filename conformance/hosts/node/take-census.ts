import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseCensus, type Census } from '../../../models/generator/census.ts';

/** Walks the members of the Node that the executable is. This needs the compiled sources. */
export function takeCensus(executable: string): Census {
  const script = fileURLToPath(new URL('print-census.js', import.meta.url));
  return parseCensus(execFileSync(executable, ['--no-warnings', script], { encoding: 'utf8', env: {} }));
}
