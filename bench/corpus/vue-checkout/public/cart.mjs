/* global Vue */
const { computed, inject, reactive, watch } = Vue;

const CART = Symbol('cart');

export const cartPlugin = {
  install(app, { storageKey }) {
    const lines = reactive(new Map(JSON.parse(sessionStorage.getItem(storageKey) ?? '[]')));
    watch(lines, () => sessionStorage.setItem(storageKey, JSON.stringify([...lines])));
    app.provide(CART, {
      lines,
      total: computed(() => [...lines.values()].reduce((sum, line) => sum + line.price * line.quantity, 0)),
      add(product) {
        if (!lines.has(product.id)) lines.set(product.id, { ...product, quantity: 0 });
        lines.get(product.id).quantity++;
      },
      remove: (id) => lines.delete(id),
      clear: () => lines.clear(),
    });
  },
};

export const useCart = () => inject(CART);
