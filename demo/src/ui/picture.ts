/** A picture of something and its neighbours. Lists beside it have the same links, for those who cannot see it. */
import { reportFailure } from './notices.js';
import { counted } from './quantities.js';

export const MAX_PER_DIRECTION = 10;

/** The neighbours that one kind of link leads to, or comes from. */
export interface Branch {
  readonly direction: 'outgoing' | 'incoming';
  readonly name: string;
  readonly neighbours: { name: string; url: string }[];
}

/** The incoming branches come first. */
export type Draw = (name: string, branches: Branch[]) => void;

/** Cytoscape is fetched when the first picture is shown. */
export function openPicture(canvas: HTMLElement, signal: AbortSignal): Draw {
  const drawing = Promise.all([import('./picture-drawing.js'), document.fonts.ready]).then(
    ([{ createDrawing }]) => (signal.aborted ? undefined : createDrawing(canvas, signal)),
    reportFailure,
  );
  return (name, branches) =>
    void drawing.then((draw) => {
      if (!draw || signal.aborted) return;
      draw(name, branches);
      const shown = branches.flatMap(({ neighbours }) => neighbours).length;
      canvas.setAttribute('aria-label', `Picture of ${name} and ${counted(shown, 'neighbour')}`);
    });
}
