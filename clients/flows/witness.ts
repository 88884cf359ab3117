import type { Annotation } from '../../baseline/monitors/dependences/graph.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { locationOf } from '../call-graph.ts';
import { isOfHeader, lineOf, shownSiteOf } from '../dependences.ts';
import { weakerOf } from './flow-types.ts';
import type { WitnessStep } from './report.ts';
import type { Trail } from './search.ts';

const MAX_CODE_LENGTH = 100;

export interface Stop {
  readonly site: Site;
  readonly edge: Annotation | null;
}

/** The sites on a trail, one for each line, without the headers of functions. The first and the last are always kept. */
export function stopsOf(start: Trail): Stop[] {
  const stops: Stop[] = [];
  let edge: Annotation | null = null;
  for (let trail: Trail | null = start; trail; trail = trail.rest) {
    const { node } = trail.vertex;
    const site = trail !== start && isOfHeader(node) ? undefined : shownSiteOf(node);
    const last = stops.at(-1);
    const isSameLine = site && last?.site.file === site.file && lineOf(last.site) === lineOf(site);
    if (site && (!isSameLine || (!trail.rest && stops.length === 1))) stops.push({ site, edge: last ? edge : null });
    else if (site && stops.length > 1) stops[stops.length - 1] = { site, edge: weakerOf(last!.edge, edge) };
    if (site && (!isSameLine || stops.length > 1)) edge = null;
    edge = weakerOf(edge, trail.annotation);
  }
  return stops;
}

export function witnessStepOf({ site, edge }: Stop): WitnessStep {
  const text = site.file.text.slice(site.start, Math.min(site.end, site.start + MAX_CODE_LENGTH));
  const [code] = text.split(/[\n\r\u2028\u2029]/);
  return {
    location: locationOf(site)!,
    edge,
    code: code.length < site.end - site.start ? `${code.trimEnd()} …` : code,
  };
}
