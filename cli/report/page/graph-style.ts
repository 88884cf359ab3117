import type { StylesheetJson } from 'cytoscape';
import { FRAME_PADDING } from './layout.ts';

/** The graph is a canvas, so it has to be told the colours of the page's theme. */
export function graphStyle(): StylesheetJson {
  const page = getComputedStyle(document.body);
  const colour = (name: string): string => page.getPropertyValue(`--${name}`).trim();
  return [
    {
      selector: 'node',
      style: {
        shape: 'round-rectangle',
        width: 'data(width)',
        height: 'data(height)',
        label: 'data(label)',
        color: colour('text'),
        'font-family': page.fontFamily,
        'font-size': 12,
        'line-height': 1.2,
        'text-wrap': 'wrap',
        'text-valign': 'center',
        'background-color': colour('surface'),
        'border-width': 1,
        'border-color': colour('dependency'),
        'overlay-opacity': 0,
      },
    },
    { selector: '.package, .file', style: { 'background-color': colour('dependency-soft') } },
    { selector: '.package', style: { 'border-width': 1.5 } },
    { selector: '.own', style: { 'border-color': colour('live') } },
    { selector: '.own.package, .own.file', style: { 'background-color': colour('live-soft') } },
    {
      selector: '.idle',
      style: { 'background-color': colour('surface'), 'border-color': colour('border'), color: colour('muted') },
    },
    { selector: '.more', style: { 'border-style': 'dashed', 'border-color': colour('muted'), color: colour('muted') } },
    {
      selector: ':parent',
      style: {
        padding: `${FRAME_PADDING}px`,
        'background-opacity': 0.5,
        'border-opacity': 0.5,
        'font-weight': 'bold',
        'text-valign': 'top',
        'text-margin-y': -3,
        'text-events': 'yes',
      },
    },
    {
      selector: 'edge',
      style: {
        width: 'data(width)',
        events: 'no',
        'curve-style': 'straight',
        'line-color': colour('muted'),
        'line-opacity': 0.35,
        'target-arrow-color': colour('muted'),
        'target-arrow-shape': 'triangle',
        'arrow-scale': 0.8,
      },
    },
    { selector: 'edge.routed', style: { 'curve-style': 'round-taxi', 'taxi-direction': 'rightward' } },
    { selector: 'edge:loop', style: { 'curve-style': 'bezier' } },
    { selector: 'edge.crowded', style: { 'line-opacity': 0.18 } },
    { selector: 'edge.incoming', style: { 'line-color': colour('cut'), 'target-arrow-color': colour('cut') } },
    { selector: 'edge.outgoing', style: { 'line-color': colour('accent'), 'target-arrow-color': colour('accent') } },
    { selector: 'edge.incoming, edge.outgoing', style: { 'line-opacity': 0.9, 'z-compound-depth': 'top' } },
    { selector: '.faded', style: { opacity: 0.25 } },
    {
      selector: '.selected',
      style: { 'border-width': 2.5, 'border-color': colour('accent'), 'background-color': colour('accent-soft') },
    },
  ];
}
