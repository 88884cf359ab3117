export interface Graph {
  readonly size: number;
  degree(vertex: number): number;
  successor(vertex: number, index: number): number;
}

/**
 * The strongly connected components of more than one vertex, by Tarjan's algorithm. It keeps its own stack, since
 * constraint graphs are deeper than the call stack.
 */
export function findCycles(graph: Graph): number[][] {
  const { size } = graph;
  const FINISHED = size + 1;
  const order = new Int32Array(size);
  const lowest = new Int32Array(size);
  const followed = new Int32Array(size);
  const open: number[] = [];
  const path: number[] = [];
  const cycles: number[][] = [];
  let visited = 0;

  const visit = (vertex: number): void => {
    order[vertex] = lowest[vertex] = ++visited;
    open.push(vertex);
    path.push(vertex);
  };

  for (let root = 0; root < size; root++) {
    if (order[root] === 0 && graph.degree(root) > 0) visit(root);
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      if (followed[vertex] < graph.degree(vertex)) {
        const target = graph.successor(vertex, followed[vertex]);
        if (order[target] === 0) visit(target);
        else {
          lowest[vertex] = Math.min(lowest[vertex], lowest[target]);
          followed[vertex]++;
        }
        continue;
      }
      path.pop();
      if (lowest[vertex] !== order[vertex]) continue;
      const first = open.lastIndexOf(vertex);
      if (first < open.length - 1) cycles.push(open.slice(first));
      while (open.length > first) lowest[open.pop()!] = FINISHED;
    }
  }
  return cycles;
}
