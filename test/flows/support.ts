import { join } from 'node:path';
import { flowsInquiry } from '../../clients/flows/inquiry.ts';
import { sliceInquiry } from '../../clients/slice/inquiry.ts';
import { createRealm } from '../../models/realm.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { workspace } from '../support/workspace.ts';

const realms = new Map();

const realmFor = (host) => realms.get(host) ?? realms.set(host, createRealm(host)).get(host);

/** Runs in this thread, which saves starting one. The first file is the entry. */
function answer(inquiry, files, options) {
  const entry = join(workspace(files), Object.keys(files)[0]);
  const { monitor, notes } = inquiry;
  const config = loadConfig({ preset: 'baseline', ...options });
  return inquiry.conclude(runAnalysis([entry], config, undefined, undefined, { monitor, notes, realmFor }));
}

export const flowsIn = (files, { rules = [], types = undefined, ...options } = {}) =>
  answer(flowsInquiry({ rules, types, usesShippedRules: true }), files, options);

export const sliceOf = (files, at = undefined, direction = 'both') =>
  answer(sliceInquiry({ at, direction }), files, {});

export const page = (script, markup = '') => ({
  'index.html': `<div id="out"></div>${markup}<script src="app.js"></script>`,
  'app.js': script,
});

export const nodeProgram = (script, name = 'app.js') => ({ [name]: script });

/** The scripts are named by their role: `background`, `worker`, `content` or `popup`. */
export function extension({ background, worker, content, popup }: Record<string, string>) {
  const manifest = {
    manifest_version: worker ? 3 : 2,
    ...(background && { background: { scripts: ['background.js'] } }),
    ...(worker && { background: { service_worker: 'background.js' } }),
    ...(content && { content_scripts: [{ matches: ['<all_urls>'], js: ['content.js'] }] }),
    ...(popup && { [worker ? 'action' : 'browser_action']: { default_popup: 'popup.html' } }),
  };
  return {
    'manifest.json': JSON.stringify(manifest),
    'background.js': background ?? worker ?? '',
    'content.js': content ?? '',
    'popup.html': '<script src="popup.js"></script>',
    'popup.js': popup ?? '',
  };
}

/** A pair is one program, in which `«leaking¦harmless»` marks where the twins differ. */
export const twinsOf = (files) =>
  [1, 2].map((side) =>
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, (text as string).replace(/«(.*?)¦(.*?)»/gs, `$${side}`)]),
    ),
  );

export const kindsOf = ({ flows }) => [...new Set(flows.map(({ source, sink }) => `${source.kind} -> ${sink.kind}`))];
