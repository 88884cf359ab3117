/* global Vue */
import { useCart } from './cart.mjs';

const { defineComponent, h, onUnmounted, ref, resolveDirective, vModelText, withDirectives, withModifiers } = Vue;

const Panel = (props, { slots }) => h('section', [h('h2', props.title), slots.default()]);
Panel.props = ['title'];

const ProductRow = defineComponent({
  props: { product: { type: Object, required: true } },
  emits: ['pick'],
  data: () => ({ picks: 0 }),
  computed: {
    label() {
      return `${this.product.id} ${this.$money(this.product.price)}`;
    },
  },
  methods: {
    pick() {
      this.picks++;
      this.$emit('pick', this.product);
    },
  },
  render() {
    return h('button', { id: this.product.id, class: { picked: this.picks > 0 }, onClick: this.pick }, this.label);
  },
});

const AddressForm = {
  emits: { order: (address) => address.length > 0 },
  setup(props, { emit }) {
    const address = ref('');
    const submit = withModifiers(() => emit('order', address.value), ['prevent']);
    onUnmounted(() => console.log('form closed'));
    return () =>
      h('form', { onSubmit: submit }, [
        withDirectives(h('input', { 'onUpdate:modelValue': (text) => (address.value = text) }), [
          [vModelText, address.value],
          [resolveDirective('focus')],
        ]),
        h('button', { id: 'order', disabled: !address.value }, 'Order'),
      ]);
  },
};

export const Shop = {
  props: ['products'],
  setup() {
    const cart = useCart();
    const receipt = ref(null);
    async function order(address) {
      receipt.value = await Promise.resolve(`${cart.total.value} to ${address}`);
      cart.clear();
    }
    return { ...cart, receipt, order };
  },
  render() {
    const row = (product) => h(ProductRow, { key: product.id, product, onPick: this.add });
    const line = ({ id, quantity }) => h('li', { key: id, onClick: () => this.remove(id) }, `${quantity} ${id}`);
    return [
      h(Panel, { title: 'Products' }, () => this.products.map(row)),
      h(Panel, { title: this.$money(this.total) }, () => h('ul', [...this.lines.values()].map(line))),
      this.lines.size > 0 ? h(AddressForm, { onOrder: this.order }) : null,
      this.receipt && h('p', { id: 'receipt', style: { color: 'green' } }, this.receipt),
    ];
  },
};
