// Shortest paths over a grid of several kinds of terrain: hot loops, a heap and virtual calls.

class Heap {
  constructor(compare) {
    this.items = [];
    this.compare = compare;
  }

  get size() {
    return this.items.length;
  }

  push(item) {
    let child = this.items.push(item) - 1;
    while (child > 0 && this.order((child - 1) >> 1, child)) child = (child - 1) >> 1;
  }

  pop() {
    const { items } = this;
    const top = items[0];
    const last = items.pop();
    if (items.length === 0) return top;
    items[0] = last;
    for (let parent = 0, child = 1; child < items.length; parent = child, child = 2 * parent + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1], items[child]) < 0) child++;
      if (!this.order(parent, child)) break;
    }
    return top;
  }

  order(parent, child) {
    const { items } = this;
    if (this.compare(items[parent], items[child]) <= 0) return false;
    [items[parent], items[child]] = [items[child], items[parent]];
    return true;
  }
}

class Plain {
  constructor(height) {
    this.height = height;
    this.neighbours = [];
  }

  costFrom() {
    return 1;
  }
}

class Hill extends Plain {
  costFrom(other) {
    return super.costFrom(other) + Math.max(0, this.height - other.height);
  }
}

class Marsh extends Plain {
  costFrom(other) {
    return other instanceof Marsh ? 3 : 5;
  }
}

function randomNumbers(seed) {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

function makeGrid(width, random) {
  const kinds = [Plain, Hill, Marsh];
  const cells = [];
  const link = (a, b) => {
    a.neighbours.push(b);
    b.neighbours.push(a);
  };
  for (let index = 0; index < width * width; index++) {
    const cell = new kinds[random(kinds.length)](random(10));
    if (index % width > 0) link(cell, cells[index - 1]);
    if (index >= width) link(cell, cells[index - width]);
    cells.push(cell);
  }
  return cells;
}

function distancesFrom(start) {
  const distances = new Map();
  const queue = new Heap((a, b) => a.distance - b.distance);
  queue.push({ cell: start, distance: 0 });
  while (queue.size > 0) {
    const { cell, distance } = queue.pop();
    if (distances.has(cell)) continue;
    distances.set(cell, distance);
    cell.neighbours.forEach((next) => queue.push({ cell: next, distance: distance + next.costFrom(cell) }));
  }
  return distances;
}

const grid = makeGrid(60, randomNumbers(7));
console.log([...distancesFrom(grid[0]).values()].reduce((most, distance) => Math.max(most, distance), 0));
