import { render } from 'preact';
import { Board, html } from './components.mjs';
import { StoreProvider } from './store.mjs';

const root = document.getElementById('app');
render(html`<${StoreProvider}><${Board} columns=${root.dataset.columns.split(',')} /><//>`, root);
