/**
 * The strongly connected components of more than one vertex, by Tarjan's algorithm. It keeps its own stack, since
 * constraint graphs are deeper than the call stack.
 */
export function findCycles(size: number, successors: (vertex: number) => readonly number[]): number[][] {
  const FINISHED = size + 1;
  const order = new Int32Array(size);
  const lowest = new Int32Array(size);
  const open: number[] = [];
  const path: { vertex: number; targets: readonly number[]; next: number }[] = [];
  const cycles: number[][] = [];
  let visited = 0;

  const visit = (vertex: number): void => {
    order[vertex] = lowest[vertex] = ++visited;
    open.push(vertex);
    path.push({ vertex, targets: successors(vertex), next: 0 });
  };

  for (let root = 0; root < size; root++) {
    if (order[root] === 0) visit(root);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const { vertex } = top;
      if (top.next < top.targets.length) {
        const target = top.targets[top.next];
        if (order[target] === 0) visit(target);
        else {
          lowest[vertex] = Math.min(lowest[vertex], lowest[target]);
          top.next++;
        }
        continue;
      }
      path.pop();
      if (lowest[vertex] !== order[vertex]) continue;
      const component = open.splice(open.lastIndexOf(vertex));
      for (const member of component) lowest[member] = FINISHED;
      if (component.length > 1) cycles.push(component);
    }
  }
  return cycles;
}
