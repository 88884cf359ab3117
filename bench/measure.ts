import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { benchPath, type Subject } from './subjects.ts';
import type { Tool } from './tools.ts';

export interface Measurement {
  readonly status: 'complete' | 'partial' | 'failed';
  /** Of the whole command. */
  readonly seconds: number;
  /** The peak resident size of its largest process. */
  readonly megabytes: number;
  readonly output?: string;
}

/** Runs one tool at a time, and each only once on a subject, however many tables show it. */
export class Meter {
  readonly #known = new Map<string, Measurement>();

  constructor(
    private readonly scratch: string,
    private readonly repeats: number,
  ) {}

  /** The run of median time. One that does not finish is not repeated. `remark` adds to its progress line. */
  measure(tool: Tool, subject: Subject, remark?: (run: Measurement) => string): Measurement {
    const key = `${subject.name}, ${tool.name}`;
    let median = this.#known.get(key);
    if (median) return median;
    const runs = [this.#run(tool, subject)];
    while (runs.length < this.repeats && runs[0].status === 'complete') runs.push(this.#run(tool, subject));
    median = runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
    this.#known.set(key, median);
    console.error(`${key}: ${median.status}, ${median.seconds.toFixed(2)} s${remark ? `, ${remark(median)}` : ''}`);
    return median;
  }

  #run(tool: Tool, subject: Subject): Measurement {
    const folder = mkdtempSync(join(this.scratch, 'run-'));
    const [output, peaks] = [join(folder, 'graph.json'), join(folder, 'peaks')];
    const args = ['--require', benchPath('peak-memory.cjs'), ...tool.args(subject, output)];
    const start = performance.now();
    const { status, stderr, error } = spawnSync(tool.node, args, {
      cwd: subject.folder,
      env: { ...process.env, PEAK_MEMORY_FILE: peaks },
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
      timeout: Math.ceil(tool.seconds * 1000),
      killSignal: 'SIGKILL',
    });
    const seconds = (performance.now() - start) / 1000;
    const kilobytes = existsSync(peaks) ? readFileSync(peaks, 'utf8').split('\n').map(Number) : [0];
    const hasFailed = status !== 0 || !existsSync(output);
    const kept = tool.keepsOutput && !hasFailed ? readFileSync(output, 'utf8') : undefined;
    rmSync(folder, { recursive: true });
    if (hasFailed) console.error(error?.message ?? stderr);
    const finished = stderr?.includes('warning: the result is partial') ? 'partial' : 'complete';
    return { status: hasFailed ? 'failed' : finished, seconds, megabytes: Math.max(...kilobytes) / 1024, output: kept };
  }
}
