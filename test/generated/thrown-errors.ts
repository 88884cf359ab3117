import { Session } from 'node:inspector';

export interface Thrown {
  readonly name: string;
  /** Where the program stood when the error was made: a line and a column from 1. A job may have no such place. */
  readonly at: { readonly line: number; readonly column: number } | undefined;
}

const NAMES = ['TypeError', 'ReferenceError', 'RangeError'];

/** Lists the errors that are thrown or reject a promise while `run` runs. Only a debugger sees those that are caught. */
export function watchErrors(fileName: string, run: (thrown: Thrown[]) => void): void {
  // A session that stays open keeps every program alive.
  const session = new Session();
  session.connect();
  session.post('Debugger.enable');
  const thrown: Thrown[] = [];
  session.on('Debugger.paused', ({ params }) => {
    const { className = '', description = '' } = (params.data ?? {}) as { className?: string; description?: string };
    const [, line, column] = new RegExp(`^ +at (?!async ).*${fileName}:(\\d+):(\\d+)`, 'm').exec(description) ?? [];
    const isExhaustion = /^RangeError: (Maximum call stack|Invalid string length)/.test(description);
    if (!NAMES.includes(className) || isExhaustion) return;
    // V8 checks what a derived constructor returns in its caller.
    const hasPlace = line && !description.startsWith('TypeError: Derived constructors');
    thrown.push({ name: className, at: hasPlace ? { line: Number(line), column: Number(column) } : undefined });
  });
  session.post('Debugger.setPauseOnExceptions', { state: 'all' });
  try {
    run(thrown);
  } finally {
    session.disconnect();
  }
}
