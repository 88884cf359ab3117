import htm from 'htm';
import { Component, h } from 'preact';
import { useCallback, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useStore } from './store.mjs';

export const html = htm.bind(h);

class NewCard extends Component {
  state = { title: '' };

  submit = (event) => {
    event.preventDefault();
    this.props.onAdd(this.state.title);
    this.setState({ title: '' });
  };

  render(props, { title }) {
    return html`<form onSubmit=${this.submit}>
      <input id="title" value=${title} onInput=${(event) => this.setState({ title: event.target.value })} />
      <button id="add" disabled=${!title}>Add</button>
    </form>`;
  }
}

function Editor({ title, onDone }) {
  const input = useRef();
  useLayoutEffect(() => {
    input.current.focus();
    document.body.classList.add('editing');
    return () => document.body.classList.remove('editing');
  }, []);
  const finish = (event) => event.key === 'Enter' && onDone(input.current.value);
  return html`<input class="editor" ref=${input} defaultValue=${title} onKeyDown=${finish} />`;
}

function Card({ id, title, isLast }) {
  const { dispatch } = useStore();
  const [editing, setEditing] = useState(false);
  function rename(text) {
    dispatch({ type: 'rename', id, title: text });
    setEditing(false);
  }
  if (editing) return html`<li><${Editor} title=${title} onDone=${rename} /></li>`;
  return html`<li style=${{ opacity: isLast ? 0.5 : 1 }}>
    <span onDblClick=${() => setEditing(true)}>${title}</span>
    <button onClick=${() => dispatch({ type: isLast ? 'remove' : 'advance', id })}>
      ${isLast ? 'Remove' : 'Next'}
    </button>
  </li>`;
}

export function Board({ columns }) {
  const { cards, dispatch } = useStore();
  const [filter, setFilter] = useState('');
  const add = useCallback((title) => dispatch({ type: 'add', title }), [dispatch]);
  const column = (name, index) =>
    html`<ul id=${name} key=${name}>
      ${cards
        .filter((card) => card.column === index && card.title.includes(filter))
        .map((card) => html`<${Card} key=${card.id} ...${card} isLast=${index === columns.length - 1} />`)}
    </ul>`;
  return html`<main>
    <${NewCard} onAdd=${add} />
    <input id="filter" onInput=${(event) => setFilter(event.target.value)} />
    ${columns.map(column)}
  </main>`;
}
