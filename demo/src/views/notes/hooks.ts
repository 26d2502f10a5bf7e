/** What the components of the notes view share. */
import { createContext, useContext, useSyncExternalStore } from 'react';
import type { Visit } from '../../app.js';
import { currentRoute } from '../../shell/urls.js';

export const VisitContext = createContext<Visit | undefined>(undefined);

export const useVisit = (): Visit => useContext(VisitContext)!;

function onHashChange(listener: () => void): () => void {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export const useParameter = (name: string): string | undefined =>
  useSyncExternalStore(onHashChange, () => currentRoute().params.get(name) ?? undefined);

/** For `useField`: every edit also moves the note to the top of the list. */
export const TOUCH = { touch: 'edited' } as const;
