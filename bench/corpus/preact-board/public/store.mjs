import { createContext, h } from 'preact';
import { useContext, useEffect, useMemo, useReducer } from 'preact/hooks';

const Store = createContext(null);

const reducers = {
  add: (cards, { title }) => [...cards, { id: Math.max(0, ...cards.map(({ id }) => id)) + 1, title, column: 0 }],
  advance: (cards, { id }) => cards.map((card) => (card.id === id ? { ...card, column: card.column + 1 } : card)),
  rename: (cards, { id, title }) => cards.map((card) => (card.id === id ? { ...card, title } : card)),
  remove: (cards, { id }) => cards.filter((card) => card.id !== id),
};

const restore = (key) => JSON.parse(sessionStorage.getItem(key) ?? '[]');

export function StoreProvider({ children }) {
  const [cards, dispatch] = useReducer((state, action) => reducers[action.type](state, action), 'cards', restore);
  useEffect(() => sessionStorage.setItem('cards', JSON.stringify(cards)), [cards]);
  const value = useMemo(() => ({ cards, dispatch }), [cards]);
  return h(Store.Provider, { value }, children);
}

export const useStore = () => useContext(Store);
