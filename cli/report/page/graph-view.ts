import cytoscape, { type Core, type ElementDefinition, type EventObjectNode } from 'cytoscape';
import { button, byId, element, fill, span } from './dom.ts';
import { FoldedScene } from './folded-scene.ts';
import { graphStyle } from './graph-style.ts';
import { layOut } from './layout.ts';
import type { Model } from './model.ts';
import { NEIGHBOURS_AT_FIRST, neighbourScene } from './neighbour-scene.ts';
import { go, type Route } from './route.ts';
import type { Scene, Shape } from './scene.ts';

const MARGIN = 24;
const ZOOM = { readable: 0.55, natural: 1.15, step: 1.3 };
const CROWD = 120;

/** The call graph: folded by package and file, or around one function. */
export class GraphView {
  readonly #caption = span('name');
  readonly #canvas = element('div', { className: 'canvas' });
  readonly #graph: Core;
  readonly #folded: FoldedScene;
  #shapes = new Map<string, Shape>();
  #route: Route | undefined;
  #neighbours = NEIGHBOURS_AT_FIRST;

  constructor(private readonly model: Model) {
    const tools = [
      button('Whole program', () => this.#reset()),
      button('−', () => this.#zoom(1 / ZOOM.step)),
      button('+', () => this.#zoom(ZOOM.step)),
      button('Fit', () => this.#fit()),
    ];
    fill(byId('graph'), element('div', { className: 'toolbar' }, this.#caption, tools), this.#canvas);
    this.#folded = new FoldedScene(model, (id) => this.#draw(id));
    const graph = (this.#graph = cytoscape({
      container: this.#canvas,
      style: graphStyle(),
      layout: { name: 'preset' },
      minZoom: 0.05,
      maxZoom: 3,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
    }));
    graph.on('tap', 'node', ({ target }: EventObjectNode) => this.#shapes.get(target.id())?.onClick());
    graph.on('mouseover', 'node', ({ target }: EventObjectNode) => this.#point(target.id()));
    graph.on('mouseout', 'node', () => this.#point(undefined));
    matchMedia('(prefers-color-scheme: dark)').onchange = (): void => void graph.style(graphStyle());
  }

  show(route: Route): void {
    const isSame = this.#route !== undefined && this.#route.focus === route.focus;
    this.#route = route;
    this.#graph.resize();
    if (isSame) return this.#point(undefined);
    this.#neighbours = NEIGHBOURS_AT_FIRST;
    this.#draw();
  }

  #reset(): void {
    this.#folded.reset();
    if (this.#route?.focus === undefined) this.#draw();
    go({ view: 'graph' });
  }

  #scene(): Scene {
    const focus = this.#route?.focus;
    if (focus === undefined) return this.#folded.build();
    return neighbourScene(this.model, focus, this.#neighbours, () => {
      this.#neighbours *= 2;
      this.#draw();
    });
  }

  /** `changed` is the shape that has to stay readable, should the whole become too small. */
  #draw(changed?: string): void {
    const scene = this.#scene();
    const boxes = layOut(scene, this.#canvas.clientWidth / this.#canvas.clientHeight || 1);
    this.#shapes = new Map(boxes.map(({ shape }) => [shape.id, shape]));
    const nodes = boxes.map(
      ({ shape: { id, label, kind, isOwn, isIdle }, parent, width, height, x, y }): ElementDefinition => ({
        data: { id, label, parent, width, height },
        position: { x, y },
        classes: [kind, isOwn ? 'own' : '', isIdle ? 'idle' : ''].join(' '),
        pannable: true,
      }),
    );
    const edges = scene.arrows.map(({ source, target, weight }): ElementDefinition => ({
      data: { source, target, width: Math.min(4, 1 + Math.log10(weight)) },
      classes: scene.hasColumns ? 'routed' : scene.arrows.length > CROWD ? 'crowded' : '',
    }));
    this.#graph.batch(() => {
      this.#graph.elements().remove();
      this.#graph.add([...nodes, ...edges]);
    });
    fill(this.#caption, boxes.length > 0 ? scene.caption : 'No function was reached.');
    this.#fit();
    if (changed && this.#graph.zoom() < ZOOM.readable) this.#fit(changed);
    this.#point(undefined);
  }

  #fit(id?: string): void {
    const shown = id === undefined ? this.#graph.elements() : this.#graph.getElementById(id);
    this.#graph.fit(shown, MARGIN);
    if (this.#graph.zoom() > ZOOM.natural) this.#graph.zoom(ZOOM.natural).center(shown);
  }

  #zoom(factor: number): void {
    const renderedPosition = { x: this.#graph.width() / 2, y: this.#graph.height() / 2 };
    this.#graph.zoom({ level: this.#graph.zoom() * factor, renderedPosition });
  }

  /** Lights up the arrows of the shape under the pointer, or else of the selected function. */
  #point(id: string | undefined): void {
    const graph = this.#graph;
    const selected = [...this.#shapes.values()].find(({ fn }) => fn !== undefined && fn === this.#route?.fn)?.id ?? '';
    const lit = graph.getElementById(id === undefined || this.#shapes.get(id)?.members ? selected : id);
    this.#canvas.style.cursor = id === undefined ? '' : 'pointer';
    graph.batch(() => {
      graph.elements('.incoming, .outgoing, .selected, .faded').removeClass('incoming outgoing selected faded');
      if (lit.nonempty() && lit.id() !== selected && this.#route?.focus === undefined) {
        graph.elements('edge, node:childless').difference(lit.closedNeighborhood()).addClass('faded');
      }
      graph.getElementById(selected).addClass('selected');
      lit.incomers('edge').addClass('incoming');
      lit.outgoers('edge').addClass('outgoing');
    });
  }
}
