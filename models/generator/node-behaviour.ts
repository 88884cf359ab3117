import { builtinShape, type Shape } from '../host/surface-format.ts';
import { builtinSource, STORE } from './outcomes.ts';

const listens = (emitter: string, event: string): string =>
  `listenIfGiven(${emitter.startsWith('node:') ? builtinSource(emitter) : emitter},'${event}',arguments);`;

const watches = (...modules: string[]): string =>
  modules.map((name) => `watchModule(${builtinSource(name)});`).join('');

/** Node calls their functions through the module's object, where a program can replace them. */
export const SELF_CALLING_MODULES = ['fs', 'child_process', 'querystring', 'dns', 'net', 'tls', 'console'].map(
  (name) => `node:${name}`,
);

/** What functions do beyond what their declarations imply, by name. Every match counts. */
const EFFECTS: readonly (readonly [RegExp, string])[] = [
  // A callback that is really a listener also hears the program's own `emit`.
  [/^node:net\.createServer$/, listens('node:net.Server#', 'connection')],
  [/^node:net\.Server$/, listens('made', 'connection')],
  [/^node:tls\.createServer$/, listens('node:tls.Server#', 'secureConnection')],
  [/^node:tls\.Server$/, listens('made', 'secureConnection')],
  [/^node:http\.createServer$/, listens('node:http.Server#', 'request')],
  [/^node:https\.createServer$/, listens('node:https.Server#', 'request')],
  [/^node:https?\.Server$/, listens('made', 'request')],
  [/^node:https?\.(request|get)$/, listens('node:http.ClientRequest#', 'response')],
  [/^node:net\.(connect|createConnection)$/, listens('node:net.Socket#', 'connect')],
  [/^node:net\.Socket\.prototype\.connect$/, listens('this', 'connect')],
  [/^node:dgram\.createSocket$/, listens('node:dgram.Socket#', 'message')],
  [/^node:fs\.watch$/, listens(builtinSource('{FSWatcher}'), 'change')],
  [/^node:(net\.Server\.prototype\.listen|dgram\.Socket\.prototype\.bind)$/, listens('this', 'listening')],
  [/^node:(net|http|tls)\.\w+\.prototype\.setTimeout$/, listens('this', 'timeout')],

  // The events that are emitted before the call returns.
  [/^node:(stream\.Readable|net\.Socket)\.prototype\.pause$/, "emitAtOnce(this,'pause');"],
  [
    /^node:readline(\/promises)?\.Interface\.prototype\.(close|pause|resume|write|prompt|question)$/,
    'emitAtOnce(this,$anyString());',
  ],
  [/^node:net\.Socket\.prototype\.end$/, "emitAtOnce(this,'prefinish');"],
  [/^node:inspector(\/promises)?\.Session\.prototype\.post$/, 'emitAtOnce(this,$anyString());'],

  ...SELF_CALLING_MODULES.map((name) => [new RegExp(`^${name}\\.\\w+$`), watches(name)] as const),
  [
    /^node:(net|tls|https?|http2|dgram)\.(connect|create\w+|request|get|Socket)$/,
    watches('node:net', 'node:tls', 'node:dns'),
  ],

  [/^node:fs\/promises\.appendFile$/, `forEachElementLater(${STORE},a1);consumeStream(${STORE},a1);`],
  [/^\{FileHandle\}\.(write|append)File$/, `forEachElementLater(${STORE},a0);consumeStream(${STORE},a0);`],
  [/^node:child_process\.fork$/, 'startChild(a0);'],
  [/^node:child_process\.(spawn|execFile)(Sync)?$/, 'startIfNode(a0, a1);'],
  [/^node:child_process\.exec(Sync)?$/, 'startCommand(a0);'],
  [/\.setup(Primary|Master)$/, 'if (a0?.exec !== undefined) startChild(a0.exec);'],
  [/^node:fs(\/promises)?\.(readdir|opendir)(Sync)?$/, 'noteListedFolder(a0);'],
  [/^node:diagnostics_channel\.Channel\.prototype\.bindStore$/, `bindChannelStore(${STORE},a0,a1);`],
  [/^\{MockTimers\}\.(tick|runAll|setTime)$/, 'runTasksNow();'],
  [/^node:http\.OutgoingMessage\.prototype\.(set|append)Header$/, 'keepHeader(this,a1);'],
  [
    /^node:http\.(ServerResponse\.prototype\.writeHead|OutgoingMessage\.prototype\.setHeaders)$/,
    'setHeadersOneByOne(this);',
  ],
  [/^node:module\.syncBuiltinESMExports$/, "$cut('unmodelled','the imports of core modules that are bound anew');"],
  [/^node:assert\b(?!\.(AssertionError|CallTracker)$)|^\{TestContextAssert/, 'mayFailAssertion();'],
  [/^node:console\.(?!Console)/, 'writeToConsole();'],
  [/TracingChannel\.prototype\.trace\w+$/, `recordTrace(${STORE},arguments);`],
];

export const nodeEffectsOf = (name: string): string[] =>
  EFFECTS.flatMap(([pattern, effect]) => (pattern.test(name) ? effect : []));

/** A body is a web stream, and an error in a test is mostly that of an assertion. */
export function nodeApiOf(name: string): string | undefined {
  if (/^\{?(fetch|Request|Response|Blob|File)\b/.test(name)) return 'web streams';
  return name.startsWith('{TestContextAssert') ? 'node:assert' : undefined;
}

/** These give objects of any kind: read from bytes, or published by Node itself. */
const GIVE_ANYTHING = new Set(['node:v8', 'node:diagnostics_channel']);

export const nodeUntypedValues = (api: string): Shape[] =>
  ['Buffer#', 'hostError', ...(GIVE_ANYTHING.has(api) ? ['unknownObject'] : [])].map(builtinShape);

/** The undeclared functions that are known to do no more than compute or release. Any other is unknown code. */
export const isPlainFunction = (key: string): boolean =>
  /^(@@(toPrimitive|dispose|asyncDispose)|(ascii|base64|base64url|latin1|hex|ucs2|utf8)(Slice|Write)|toJSON|inspect|(is|has)[A-Z]\w*|flushHeaders|destroySoon|_dump|_toUnixTimestamp|_makeLong|_rawDebug)$/.test(
    key,
  );
