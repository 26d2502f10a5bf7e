import { collection } from 'sixfold/layout';
import { useField, useLive } from 'sixfold/vue';
import { createSSRApp, h, nextTick, reactive } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { FIRST_PROPS, Note, pageOf, renders, STATES } from './notes.js';

const Row = {
  props: ['note'],
  render() {
    renders.push(this.note.id);
    return h('li', this.note.title);
  },
};

const Twin = {
  props: ['store', 'id'],
  setup(props) {
    const notes = () => props.store && collection(props.store, Note);
    return { title: useField(notes, () => props.id, 'title').value };
  },
  template: '<input id="twin" v-model="title">',
};

const appWith = (props) =>
  createSSRApp({
    components: { Row, Twin },
    setup() {
      const field = (name) =>
        useField(
          () => props.notes,
          () => props.id,
          name,
        );
      const { value: title, error: titleError } = field('title');
      const others = ['pinned', 'price', 'state', 'due'].map((name) => [name, field(name).value]);
      return {
        ...useLive(() => pageOf(props)),
        ...Object.fromEntries(others),
        count: useLive(() => props.notes?.all().count()).data,
        title,
        titleError,
        props,
        STATES,
      };
    },
    template: `
      <main>
        <input id="title" v-model="title">
        <Twin :store="props.store" :id="props.id" />
        <input id="pinned" type="checkbox" v-model="pinned">
        <input id="price" type="number" v-model="price">
        <select id="state" v-model="state"><option v-for="one in STATES">{{ one }}</option></select>
        <input id="due" type="date" :value="due?.toISOString().slice(0, 10) ?? ''" @input="due = $event.target.valueAsDate">
        <p id="error">{{ (titleError ?? error)?.code }}</p>
        <p id="count">{{ loading ? 'Loading' : count }}</p>
        <ul><Row v-for="note in data" :key="note.id" :note="note" /></ul>
      </main>`,
  });

export const renderOnServer = () => renderToString(appWith(FIRST_PROPS));

export function hydrate(target) {
  const props = reactive({ ...FIRST_PROPS });
  const app = appWith(props);
  app.mount(target);
  return {
    show(changes) {
      Object.assign(props, changes);
      return nextTick();
    },
    unmount: () => app.unmount(),
  };
}
