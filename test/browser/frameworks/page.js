/** The script of the page. It runs the test apps and the manual's examples. */
import { createElement, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { collection } from 'sixfold/layout';
import { mount, unmount } from 'svelte';
import { derived } from 'svelte/store';
import { createApp } from 'vue';
import SvelteExample from 'manual:svelte';
import { toReadable } from 'manual:js';
import ReactExample from 'manual:jsx';
import VueExample from 'manual:vue';
import { Note, renders } from './notes.js';
import * as react from './react-app.js';
import * as vue from './vue-app.js';

const examples = {
  react: (target) => createRoot(target).render(createElement(StrictMode, null, createElement(ReactExample))),
  vue: (target) => void createApp(VueExample).mount(target),
  svelte(target, props) {
    const component = mount(SvelteExample, { target, props });
    return () => unmount(component);
  },
  readable(target, { store, predicate }) {
    const texts = derived(toReadable(store.objects(null, predicate)), (terms) =>
      terms.map(({ value }) => value),
    );
    const item = (textContent) => Object.assign(document.createElement('li'), { textContent });
    return texts.subscribe((values) => target.replaceChildren(...values.map(item)));
  },
};

Object.assign(window, {
  apps: { react, vue },
  examples,
  renders,
  notesOf: (store) => collection(store, Note),
});
