import type { ComponentProps, ReactNode } from 'react';
import { hasDatatype, namedNode, xsd } from 'sixfold';
import { useField, useLive } from 'sixfold/react';
import { PREDICATES } from '../../notes/model.js';
import { TOUCH, useVisit } from './hooks.js';
import { Failure } from './parts.js';
import { TextArea } from './text-area.js';

type Props = { id: string; name: 'title' | 'text' } & Omit<ComponentProps<'textarea'>, 'value' | 'onChange'>;

/** A note's title or text. If sync has left several, typing would replace them all, so the user chooses first. */
export function TextField({ id, name, ...props }: Props): ReactNode {
  const { store, notebook } = useVisit();
  const field = useField(notebook.notes, id, name, TOUCH);
  const { data: stored = [] } = useLive(
    () => store.graph().objects(namedNode(id), PREDICATES[name], hasDatatype(xsd.string)),
    [id, name],
  );
  const versions = stored.length > 1 ? stored.map(({ value }) => value).sort() : undefined;

  return (
    <>
      <TextArea {...props} {...field.input} hidden={Boolean(versions)} />
      {versions && (
        <div className="conflict" role="group" aria-label={`Versions of the ${name}`}>
          <p>
            This note has {versions.length} versions of its {name}. Choose before you edit it.
          </p>
          <div className="sides">
            {versions.map((version) => (
              <div key={version} className="version">
                <p dir="auto">{version}</p>
                <button onClick={() => field.set(version)}>Keep this one</button>
              </div>
            ))}
          </div>
          <div className="row">
            <button onClick={() => field.set(versions.join(name === 'title' ? ' / ' : '\n\n'))}>
              Join them
            </button>
          </div>
        </div>
      )}
      <Failure error={field.error} />
    </>
  );
}
