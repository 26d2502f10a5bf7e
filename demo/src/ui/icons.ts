const SVG = 'http://www.w3.org/2000/svg';

/** Strokes on a grid of 24 by 24. */
export const ICON_PATHS = {
  notes: 'M6 3h9l4 4v14H6zM14 3v5h5M9.5 12.5h6M9.5 16.5h6',
  browse: 'M12 6c-2-1.5-5-2-8-1.5v14c3-.5 6 0 8 1.5 2-1.5 5-2 8-1.5v-14c-3-.5-6 0-8 1.5zv14',
  query: 'M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  pattern: 'M4 5h16l-6 8v5l-4 2v-7z',
  data: 'M3 6h6l2 2.5h10V19H3z',
  sync: 'M4 11a8 8 0 0114-4l2 2m0-5v5h-5M20 13a8 8 0 01-14 4l-2-2m0 5v-5h5',
  storage: 'M5 6a7 3 0 1014 0A7 3 0 105 6v12a7 3 0 0014 0V6M5 12a7 3 0 0014 0',
  undo: 'M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-3',
  redo: 'M15 5l5 5-5 5M20 10H10a5 5 0 000 10h3',
  back: 'M14 6l-6 6 6 6',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  remove: 'M5 7h14M10 7V4h4v3M7 7l1 13h8l1-13',
  close: 'M6 6l12 12M18 6L6 18',
  copy: 'M9 9h11v11H9zM15 5V4H4v11h1',
  outside: 'M14 4h6v6M20 4l-9 9M18 14v6H4V6h6',
  theme: 'M12 4a8 8 0 100 16 8 8 0 000-16v16M12 9l4-3M12 14l7-5M12 19l8-6',
};

export type IconName = keyof typeof ICON_PATHS;

export function icon(name: IconName): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', ICON_PATHS[name]);
  return svg;
}
