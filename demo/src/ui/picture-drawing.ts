/** The neighbourhood as a tree: the resource, its predicates, and what they link it to. */
import cytoscape from 'cytoscape';
import type { Branch, Draw } from './picture.js';

const LINE_HEIGHT = 23;
const BRANCH_GAP = 9;
const PADDING = 10;
const COLUMNS = { centre: -16, predicate: 112, neighbour: 204 };

function styleOf(container: HTMLElement): cytoscape.StylesheetJson {
  const css = getComputedStyle(container);
  const [text, muted, surface, outgoing, incoming] = ['text', 'muted', 'surface', 'accent', 'incoming'].map(
    (name) => css.getPropertyValue(`--${name}`).trim(),
  );
  const colourOf = (element: cytoscape.NodeSingular | cytoscape.EdgeSingular): string =>
    element.hasClass('incoming') ? incoming : outgoing;
  return [
    {
      selector: 'node',
      style: {
        label: 'data(name)',
        color: text,
        'font-family': 'Inter, sans-serif',
        'font-size': 12,
        'text-wrap': 'ellipsis',
        'background-color': colourOf,
      },
    },
    {
      selector: '.centre',
      style: {
        width: 26,
        height: 26,
        'font-weight': 600,
        'text-valign': 'bottom',
        'text-margin-y': 6,
        'text-max-width': '100px',
      },
    },
    {
      selector: '.predicate',
      style: {
        width: 96,
        height: 18,
        shape: 'round-rectangle',
        'background-color': surface,
        color: muted,
        'font-size': 11,
        'text-valign': 'center',
        'text-max-width': '94px',
      },
    },
    {
      selector: '.neighbour',
      style: {
        width: 10,
        height: 10,
        'text-valign': 'center',
        'text-halign': 'right',
        'text-margin-x': 6,
        'text-max-width': '125px',
        'text-events': 'yes',
      },
    },
    {
      selector: 'edge',
      style: {
        width: 1.25,
        'curve-style': 'round-taxi',
        'taxi-direction': 'rightward',
        'taxi-turn': '20px',
        'taxi-turn-min-distance': '2px',
        'line-color': colourOf,
        'source-arrow-color': colourOf,
        'target-arrow-color': colourOf,
        'arrow-scale': 0.7,
      },
    },
    { selector: 'edge.trunk', style: { 'taxi-turn': '-20px' } },
    { selector: 'edge.twig.outgoing', style: { 'target-arrow-shape': 'triangle' } },
    { selector: 'edge.twig.incoming', style: { 'source-arrow-shape': 'triangle' } },
  ];
}

function elementsOf(
  name: string,
  branches: Branch[],
): { elements: cytoscape.ElementDefinition[]; height: number } {
  const elements: cytoscape.ElementDefinition[] = [];
  let y = 0;
  let incomingEnd = 0;
  branches.forEach(({ direction, name, neighbours }, at) => {
    const id = `branch-${at}`;
    const middle = y + ((neighbours.length - 1) * LINE_HEIGHT) / 2;
    elements.push(
      { data: { id, name }, classes: 'predicate', position: { x: COLUMNS.predicate, y: middle } },
      { data: { source: 'centre', target: id }, classes: `trunk ${direction}` },
    );
    neighbours.forEach(({ url, name }, line) => {
      const target = `${id}-${line}`;
      elements.push(
        {
          data: { id: target, name, hash: url },
          classes: `neighbour ${direction}`,
          position: { x: COLUMNS.neighbour, y },
        },
        { data: { source: id, target }, classes: `twig ${direction}` },
      );
      y += LINE_HEIGHT;
    });
    y += BRANCH_GAP;
    if (direction === 'incoming') incomingEnd = y;
  });
  // Between the two directions, where there are both, so that their lines do not overlap.
  const split = incomingEnd > 0 && incomingEnd < y ? 2 * incomingEnd : y;
  const position = { x: COLUMNS.centre, y: (split - LINE_HEIGHT - BRANCH_GAP) / 2 };
  return {
    elements: [{ data: { id: 'centre', name }, classes: 'centre', position }, ...elements],
    height: y,
  };
}

export function createDrawing(container: HTMLElement, signal: AbortSignal): Draw {
  // The wheel and the finger keep scrolling the page.
  const cy = cytoscape({
    container,
    style: styleOf(container),
    userZoomingEnabled: false,
    userPanningEnabled: false,
    boxSelectionEnabled: false,
    autounselectify: true,
    maxZoom: 1.1,
  });
  cy.on('tap', '.neighbour', ({ target }) => (location.hash = target.data('hash')));
  cy.on(
    'mouseover mouseout',
    '.neighbour',
    ({ type }) => (container.style.cursor = type === 'mouseover' ? 'pointer' : ''),
  );
  cy.on('resize', () => cy.fit(undefined, PADDING));
  addEventListener('themechange', () => cy.style(styleOf(container)), { signal });
  signal.addEventListener('abort', () => cy.destroy());

  return (name, branches) => {
    const { elements, height } = elementsOf(name, branches);
    container.style.height = `${Math.max(120, height + 2 * PADDING)}px`;
    cy.elements().remove();
    cy.add(elements);
    cy.resize().fit(undefined, PADDING);
  };
}
