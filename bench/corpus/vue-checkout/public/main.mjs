/* global Vue */
import { Shop } from './components.mjs';
import { cartPlugin } from './cart.mjs';

const root = document.getElementById('app');
const app = Vue.createApp(Shop, { products: JSON.parse(document.getElementById('products').textContent) });
app.config.globalProperties.$money = (amount) => `${amount.toFixed(2)} ${root.dataset.currency}`;
app.directive('focus', { mounted: (element) => element.focus() });
app.use(cartPlugin, { storageKey: 'cart' }).mount(root);
