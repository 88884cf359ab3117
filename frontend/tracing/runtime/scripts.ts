import { PROTOCOL, RECORDER, SEEN, SITE, TEMPORARY } from '../instrument/probes.ts';
import { watchGeneratedCode } from './generated-code.ts';
import { connectInstrumenter, type NodeSettings } from './instrumenter-client.ts';
import { createModuleHooks } from './module-hooks.ts';
import { installNodeHooks } from './node-hooks.ts';
import { installPageHooks, type PageSettings } from './page-hooks.ts';
import { createRecorder, reportingTo } from './recorder.ts';

// Puts the functions of this folder together into the scripts that the traced program loads.

/** When Contour runs from its sources, the compiler wraps functions in this helper. */
const HELPERS = 'const __name = (fn) => fn;';

/**
 * Variables of the global scope are faster than properties of the global object, and no program can list them. `eval`
 * becomes one too: direct calls then find the engine's own, and `globalThis.eval` is free to be the recorder's.
 */
const GLOBALS = [
  `let ${SITE} = 0, ${TEMPORARY}, eval = globalThis.eval;`,
  `const ${SEEN} = new Int32Array(${2 * PROTOCOL.capacity}), ${RECORDER} = {};`,
].join('\n');

const START_RECORDER = `(host) => {
  const protocol = ${JSON.stringify(PROTOCOL)};
  const recorder = (${String(createRecorder)})(host, protocol);
  return Object.assign(${RECORDER}, recorder, (${String(watchGeneratedCode)})(host, recorder, protocol));
}`;

const NODE_PARTS = `reportingTo: ${String(reportingTo)}, connectInstrumenter: ${String(connectInstrumenter)}`;

/** For `--require`. Under a second `contour trace`, the first keeps the program. */
export const preloadScript = (settings: NodeSettings): string => `${HELPERS}
if (typeof ${RECORDER} === 'undefined') {
  require('node:vm').runInThisContext(${JSON.stringify(GLOBALS)});
  (${String(installNodeHooks)})(require, ${JSON.stringify(settings)}, { ${NODE_PARTS}, startRecorder: ${START_RECORDER} });
}
`;

export const hooksModule = (settings: NodeSettings): string => `import { createRequire } from 'node:module';
${HELPERS}
export const { initialize, resolve, load } =
  (${String(createModuleHooks)})(createRequire(import.meta.url), ${JSON.stringify(settings)}, { ${NODE_PARTS} });
`;

/** Declares the globals of a new realm. Its value is the function that starts the recorder there. */
export const realmScript = `${GLOBALS}
{ ${HELPERS} (${START_RECORDER}); }`;

export const pageScript = (settings: PageSettings): string => `${GLOBALS}
{
  ${HELPERS}
  (${String(installPageHooks)})(${JSON.stringify(settings)}, { reportingTo: ${String(reportingTo)}, startRecorder: ${START_RECORDER} });
}
`;
