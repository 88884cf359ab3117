import { Session } from 'node:inspector';

export interface Thrown {
  readonly name: string;
  /** Where the program stood when the error was made: a line and a column from 1. A job may have no such place. */
  readonly at: { readonly line: number; readonly column: number } | undefined;
}

const NAMES = ['TypeError', 'ReferenceError', 'RangeError'];

let session: Session | undefined;

/** The errors that are thrown, or that reject a promise, while `run` runs. Only a debugger sees those that are caught. */
export function errorsDuring(fileName: string, run: () => void): Thrown[] {
  if (!session) {
    (session = new Session()).connect();
    session.post('Debugger.enable', { maxScriptsCacheSize: 1 });
  }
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
    run();
  } finally {
    session.post('Debugger.setPauseOnExceptions', { state: 'none' });
    session.removeAllListeners('Debugger.paused');
  }
  return thrown;
}
