import { analyzeSource, expectCalls } from '../support/marks.ts';

const sourceOf = (manifest) => ({ 'manifest.json': JSON.stringify({ manifest_version: 3, ...manifest }, null, 2) });

export const expectInExtension = (manifest, files, analysis = 'baseline') =>
  expectCalls(analysis, sourceOf(manifest), files);

export const analyzeExtension = (manifest, files, analysis = 'baseline') =>
  analyzeSource(analysis, sourceOf(manifest), files);

export const cutsOf = (manifest, files) =>
  analyzeExtension(manifest, files).cuts.map(({ site, reason, dropped }) => {
    return `${site.file.name}:${site.file.position(site.start).line} ${reason}: ${dropped}`;
  });

export const BACKGROUND = { background: { scripts: ['background.js'] } };
export const CONTENT = { content_scripts: [{ matches: ['<all_urls>'], js: ['content.js'] }] };
export const POPUP = { action: { default_popup: 'popup.html' } };
export const POPUP_PAGE = { 'popup.html': '<script src="popup.js"></script>' };
