import type * as Crypto from 'node:crypto';
import { lazyRequire } from '../../frontend/lazy-require.ts';
import { printable } from '../formats/escape.ts';
import { asset } from './assets.ts';

/** Text that is already HTML. Anything else that goes into a template is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object') return part.map(render).join('');
  if (part === false || part === undefined) return '';
  return printable(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const markup = (strings: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(strings.reduce((text, next, index) => text + render(parts[index - 1]) + next));

/** Data for the page's script. Without a `<`, nothing in it can end the element. */
export const dataElement = (id: string, data: unknown): Markup =>
  markup`<script type="application/json" id="${id}">${new Markup(JSON.stringify(data).replaceAll('<', '\\u003c'))}</script>\n`;

/** A whole page. Its policy lets it run its own script alone, and load nothing. */
export function page(title: string, body: Markup, script?: string): string {
  const { createHash } = lazyRequire('node:crypto') as typeof Crypto;
  const digest = script && createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:${digest ? `; script-src 'sha256-${digest}'` : ''}`;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · Contour</title>
<style>${new Markup(asset('style.css'))}</style>
${body}
${script !== undefined && markup`<script>${new Markup(script)}</script>`}
</html>
`.text;
}

export const LOGO = markup`<svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
<path d="M4 18C2 9 10 3 18 3s13 7 11 15-8 12-14 11S5 24 4 18Z"/>
<path d="M9 17c-1-5 4-9 9-9s8 4 6 9-5 8-9 7-5-3-6-7Z"/><circle cx="17" cy="15.5" r="2.5"/></svg>`;
