import type { Remote, Resolution } from 'sixfold/sync';
import type { DisputedNote, Version } from '../../notes/conflicts.js';
import { titleOf } from '../../notes/model.js';
import { noteUrl } from '../../shell/urls.js';
import { shortened } from '../../terms/term-view.js';
import { button } from '../../ui/controls.js';
import { type Child, h } from '../../ui/dom.js';
import { note, row } from '../../ui/layout.js';

/** What `other` does not have is marked. */
function versionView(version: Version | undefined, other: Version | undefined): Child {
  if (!version) return note('Deleted');
  const marked = (text: string, isShared: boolean): Child =>
    isShared || !other ? text : h('mark', {}, text);
  return [
    h('strong', { dir: 'auto' }, marked(shortened(titleOf(version)), version.title === other?.title)),
    h(
      'p',
      { dir: 'auto' },
      version.text
        .split(/(?<=\n|[.!?] )/)
        .map((part) => marked(part, other?.text.includes(part.trim()) ?? true)),
    ),
    version.items.length > 0 &&
      h(
        'ul',
        {},
        version.items.map(({ text, done }) => {
          const isShared = other?.items.some((item) => item.text === text && item.done === done) ?? true;
          return h('li', {}, marked(`${done ? '☑' : '☐'} ${text}`, isShared));
        }),
      ),
    version.tags.length > 0 && h('small', {}, version.tags.join(' · ')),
  ];
}

/** A note that two devices have changed, as the two versions to choose from. */
export function noteConflictView(remote: Remote, disputed: DisputedNote): HTMLElement {
  const { merged, local, remote: theirs, conflicts } = disputed;
  const choice = (label: string, resolution: Resolution): HTMLElement =>
    button(
      label,
      async () => {
        for (const conflict of conflicts) await remote.resolve(conflict, resolution);
      },
      { 'data-key': `${label} ${merged.id}` },
    );
  const side = (name: string, content: Child, keep: HTMLElement): HTMLElement =>
    h('div', { class: 'version', role: 'group', 'aria-label': name }, h('small', {}, name), content, keep);

  return h(
    'div',
    { class: 'conflict', role: 'group', 'aria-label': 'Conflict' },
    h(
      'p',
      {},
      h('a', { href: noteUrl(merged.id) }, shortened(titleOf(local ?? merged), 200)),
      ' was changed here and on another device. Nothing is lost until you choose.',
    ),
    h(
      'div',
      { class: 'sides' },
      side('On this device', versionView(local, theirs), choice('Keep mine', 'local')),
      side('On the other device', versionView(theirs, local), choice('Keep theirs', 'remote')),
    ),
    local && theirs && row(choice('Keep both', 'both')),
  );
}
