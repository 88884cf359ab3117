// Times one addition through the built library: stage-in-memory.ts <URL of index.js> <addition> <base...>
import type * as Contour from '../index.ts';

/** In seconds. */
export interface InMemory {
  readonly whole: number;
  readonly staged: number;
  /** To make the whole program's result from the stage. */
  readonly result: number;
}

async function timed(run: () => Promise<Contour.Result>): Promise<{ seconds: number; metrics: string }> {
  const start = performance.now();
  const { metrics } = await run();
  return { seconds: (performance.now() - start) / 1000, metrics: JSON.stringify(metrics) };
}

const [library, addition, ...base] = process.argv.slice(2);
const { analyze, createStage } = (await import(library)) as typeof Contour;
const options = { preset: 'propagation', host: 'browser' } as const;

const stage = await createStage(base, options);
const start = performance.now();
await stage.extend(addition);
const staged = (performance.now() - start) / 1000;
const result = await timed(() => stage.result());
stage.close();
const whole = await timed(() => analyze([...base, addition], options));
if (whole.metrics !== result.metrics) throw new Error('the staged result is not that of the whole program');
console.log(JSON.stringify({ whole: whole.seconds, staged, result: result.seconds } satisfies InMemory));
