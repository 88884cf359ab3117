class HttpError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

class Catalog {
  #products = new Map();
  #nextId = 1;

  async add(fields) {
    const product = { id: this.#nextId++, ...fields };
    this.#products.set(product.id, product);
    return product;
  }

  async get(id) {
    if (!this.#products.has(id)) throw new HttpError(404, `no product ${id}`);
    return this.#products.get(id);
  }

  async search({ maxPrice = Infinity, sort = 'id' }) {
    return [...this.#products.values()].filter(({ price }) => price <= maxPrice).sort((a, b) => a[sort] - b[sort]);
  }

  async remove(id) {
    this.#products.delete(id);
  }
}

class Orders {
  constructor(catalog, taxRate) {
    Object.assign(this, { catalog, taxRate, placed: [] });
  }

  async place(lines) {
    const prices = await Promise.all(lines.map((line) => this.reserve(line)));
    const order = { id: this.placed.length + 1, total: prices.reduce((a, b) => a + b, 0) * (1 + this.taxRate) };
    this.placed.push(order);
    return order;
  }

  async reserve({ productId, quantity }) {
    const product = await this.catalog.get(productId);
    if (product.stock < quantity) throw new HttpError(409, `${product.name} is sold out`);
    product.stock -= quantity;
    return product.price * quantity;
  }
}

module.exports = { HttpError, Catalog, Orders };
