import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../frontend/input-error.ts';
import { DEFAULT_WAIT_SECONDS, trace, type TraceOptions, type TracedRun } from '../frontend/tracing/record.ts';
import { formatTrace } from '../frontend/tracing/trace-file.ts';
import { isTracedFile } from '../frontend/tracing/trace.ts';
import { printable } from './formats/escape.ts';
import { counted } from './formats/table.ts';
import { checkOutput, report, writeOutput } from './output.ts';

interface TraceFlags extends Pick<TraceOptions, 'cache' | 'interactive' | 'wait' | 'chromium' | 'timeout'> {
  readonly output: string;
  readonly actions?: string;
  readonly quiet?: boolean;
}

const MAX_WARNINGS = 10;

const HELP = `
This command EXECUTES the code, with all your rights. Trace only what you would run.
Its exit code is the program's own.

Examples:
  contour trace server.js --output run.trace -- --port 8080
  contour trace --output tests.trace -- npm test
  contour trace index.html --output page.trace --actions clicks.json`;

function summaryOf({ trace: { scripts }, timings }: TracedRun): string {
  const files = scripts.filter(isTracedFile).length;
  const functions = scripts.flatMap((script) => script.functions).filter((fn) => !fn.topLevel).length;
  const edges = scripts.flatMap((script) => script.calls).reduce((sum, call) => sum + call.callees.length, 0);
  const found = `${counted(edges, 'call edge')} to ${counted(functions, 'function')} in ${counted(files, 'file')}`;
  const generated = scripts.length > files ? ` and ${counted(scripts.length - files, 'generated script')}` : '';
  return `recorded ${found}${generated}; the run took ${timings.run.toFixed(3)} s, of which instrumenting ${timings.instrumenting.toFixed(3)} s`;
}

/** Passes on the signals that would end this process, so that it lives to write the trace. */
async function outlivingSignals<T>(run: (signal: AbortSignal) => Promise<T>, sharesTerminal: boolean): Promise<T> {
  const stop = new AbortController();
  let interruptions = 0;
  const pass = (name: NodeJS.Signals): void => {
    // A terminal has sent the program this signal already, and the program may choose to go on.
    if (name !== 'SIGINT' || !sharesTerminal || ++interruptions > 1) stop.abort(name);
  };
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const name of names) process.on(name, pass);
  try {
    return await run(stop.signal);
  } finally {
    for (const name of names) process.off(name, pass);
  }
}

async function runTrace(entry: string, args: string[], flags: TraceFlags): Promise<void> {
  const { output, actions, quiet } = flags;
  if (output === '-' || output === '/dev/stdout')
    throw new InputError('--output: the program needs standard output; name a file');
  if (/\.([cm]?[jt]s|[jt]sx|x?html?)$/i.test(output))
    throw new InputError(`--output: ${output} has the ending of a source file`);
  checkOutput(output, [entry, actions, ...args]);
  const onConsole = (line: string): void => void process.stdout.write(`${line.replace(/[^\n]+/g, printable)}\n`);
  const sharesTerminal = process.stdin.isTTY && !/\.x?html?$/i.test(entry);
  const run = await outlivingSignals((signal) => trace(entry, { ...flags, args, onConsole, signal }), sharesTerminal);

  const { root, scripts } = run.trace;
  checkOutput(
    output,
    scripts.filter(isTracedFile).map(({ file }) => resolve(root, file)),
  );
  await writeOutput(output, formatTrace(run.trace));
  const { warnings } = run;
  for (const warning of warnings.slice(0, MAX_WARNINGS)) report('warning', warning);
  if (warnings.length > MAX_WARNINGS) report('warning', `and ${warnings.length - MAX_WARNINGS} more`);
  if (!quiet) process.stderr.write(`${summaryOf(run)}\n`);
  process.exitCode = run.exitCode;
}

export function addTraceCommand(program: Command): void {
  program
    .command('trace')
    .description('EXECUTE a Node program, a command or a page, and record what it does')
    .argument('<entry>', 'a script, an HTML page, or a command such as npm')
    .argument('[args...]', 'the arguments of the program, after --')
    .requiredOption('-o, --output <file>', 'where to write the trace')
    .option('--timeout <seconds>', 'end the program after this long, and keep the trace', Number)
    .option('--cache <folder>', 'keep instrumented Node code here, for later runs')
    .option('--actions <file>', 'for a page: a JSON list of actions, such as [["click", "#add"]]')
    .option('--interactive', 'for a page: show the browser, and record until the page is closed')
    .option(
      '--wait <seconds>',
      `for a page: go on this long after the last action (default: ${DEFAULT_WAIT_SECONDS})`,
      Number,
    )
    .option('--chromium <path>', 'the browser (default: found on PATH)')
    .option('-q, --quiet', 'print no summary')
    .addHelpText('after', HELP)
    .action(runTrace);
}
