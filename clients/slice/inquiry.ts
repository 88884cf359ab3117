import { existsSync, realpathSync } from 'node:fs';
import { DependenceGraph } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';
import { DependenceRecorder } from '../../baseline/monitors/dependences/recorder.ts';
import { InputError } from '../../frontend/input-error.ts';
import type { SourceFile } from '../../frontend/ir/sites.ts';
import type { Program } from '../../frontend/program.ts';
import { didYouMean } from '../../tuner/config/index.ts';
import { coverageOf, lineOf, shownSiteOf, type Covered } from '../dependences.ts';
import type { Inquiry } from '../inquiries.ts';
import { byLine, lastLineOf, spansItsSite } from './lines.ts';
import type { Direction, SliceFacts } from './report.ts';

export interface SliceQuestion {
  /** Left out for the whole graph. */
  readonly at?: { readonly file: string; readonly line: number };
  readonly direction: Direction;
}

/** By its path, by its name in results, or by the end of that. */
function filesNamed(name: string, { files }: Program): SourceFile[] {
  const path = existsSync(name) ? realpathSync(name) : undefined;
  const ways = [
    (file: SourceFile): boolean => file.path === path,
    (file: SourceFile): boolean => file.name === name,
    (file: SourceFile): boolean => file.name.endsWith(`/${name}`),
  ];
  return ways.map((isNamed) => files.filter(isNamed)).find((found) => found.length > 0) ?? [];
}

/** The nodes that start on the line, or else those of the smallest expression that goes over it. */
function criterionOf(nodes: readonly Node[], file: SourceFile, line: number): Node[] {
  const inFile = nodes.filter((node) => shownSiteOf(node)?.file === file);
  const starting = inFile.filter((node) => lineOf(shownSiteOf(node)!) === line);
  if (starting.length > 0) return starting;
  const isOver = ({ site }: Node): boolean => site?.file === file && lineOf(site) < line && line <= lastLineOf(site);
  const isInBody = ({ site }: Node): boolean =>
    file.functions.some(
      ({ site: body, isTopLevel }) =>
        !isTopLevel && body.start >= site!.start && lineOf(body) < line && line < lastLineOf(body),
    );
  const around = inFile.filter((node) => isOver(node) && spansItsSite(node) && !isInBody(node));
  const lengthOf = ({ site }: Node): number => site!.end - site!.start;
  const shortest = around.reduce((least, node) => Math.min(least, lengthOf(node)), Infinity);
  return around.filter((node) => lengthOf(node) === shortest);
}

function closureOf(
  roots: readonly Node[],
  forEachNeighbour: (node: Node, visit: (other: Node) => void) => void,
): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) forEachNeighbour(node, (other) => void reached.add(other));
  return reached;
}

function forwardFrom(roots: readonly Node[], nodes: readonly Node[], graph: DependenceGraph): Set<Node> {
  const dependents: (Node[] | undefined)[] = new Array<undefined>(nodes.length);
  for (const node of nodes) graph.forEachEdge(node, (from) => void (dependents[from.id] ??= []).push(node));
  return closureOf(roots, (node, visit) => dependents[node.id]?.forEach(visit));
}

export function sliceInquiry({ at, direction }: SliceQuestion): Inquiry<SliceFacts & Covered> {
  const recorder = new DependenceRecorder(true);
  return {
    monitor: recorder,
    notes: 'variables',
    conclude(run) {
      const values = coverageOf(run, recorder);
      const graph = new DependenceGraph(recorder);
      const { all } = recorder.nodes;
      const none = new Set<Node>();
      if (!at) return { values, at: null, ...byLine(graph, all, none, none) };
      const [file, ...others] = filesNamed(at.file, run.program);
      if (others.length > 0) throw new InputError(`--at: ${at.file} may be ${file.name} or ${others[0].name}`);
      const criterion = file ? criterionOf(all, file, at.line) : [];
      if (criterion.length === 0 && values === 'all') {
        if (file) throw new InputError(`--at: no code that the analysis reaches is on line ${at.line} of ${file.name}`);
        const hint = didYouMean(
          at.file,
          run.program.files.map(({ name }) => name),
        );
        throw new InputError(`--at: ${at.file} is not a file of the program${hint}`);
      }
      const backward =
        direction === 'forward' ? none : closureOf(criterion, (node, visit) => graph.forEachEdge(node, visit));
      const forward = direction === 'backward' ? none : forwardFrom(criterion, all, graph);
      const place = { file: file?.name ?? at.file, line: at.line };
      return { values, at: place, ...byLine(graph, new Set([...backward, ...forward]), backward, forward) };
    },
  };
}
