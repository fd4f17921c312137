// Draws one automaton in SVG, as its author placed it.
/* exported drawAutomaton */
/* global svg, labelSize, drawLabel, RADIUS, layOut, stackLabels */

const BRANCH_RADIUS = 5;
const CORNER = 18;
const ARROW = 9;

function distance(a, b) {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** The point at a distance from `from` on the way to `to`, moved sideways by `aside`. */
function towards(from, to, length, aside = 0) {
  const whole = distance(from, to) || 1;
  const dx = (to.x - from.x) / whole;
  const dy = (to.y - from.y) / whole;
  return {x: from.x + dx * length - dy * aside, y: from.y + dy * length + dx * aside};
}

/** Generated models often have no coordinates, or the same for all. */
function isDrawn(template) {
  return template.nodes.every((node) => node.at) &&
      2 * new Set(template.nodes.map((node) => `${node.at.x} ${node.at.y}`)).size > template.nodes.length;
}

/** Completes a drawing: self-loops and parallel edges get nails, and labels without a position get one. */
function complete(template) {
  const parallel = new Map();
  for (const edge of template.edges) {
    const from = template.nodes[edge.source].at;
    const to = template.nodes[edge.target].at;
    if (edge.nails.length === 0) {
      const key = [edge.source, edge.target].sort().join();
      const earlier = parallel.get(key) || 0;
      parallel.set(key, earlier + 1);
      if (edge.source === edge.target) {
        edge.nails = [-1, 1].map((side) => ({x: from.x + side * (16 + 8 * earlier), y: from.y - 44 - 34 * earlier}));
      } else if (earlier > 0) {
        edge.nails = [towards(from, to, distance(from, to) / 2, 26 * earlier)];
      }
    }
    const middle = edge.nails[Math.floor(edge.nails.length / 2)] || towards(from, to, distance(from, to) / 2);
    stackLabels(edge.labels.filter((label) => !label.at), middle.x + 6, middle.y);
  }
  for (const node of template.nodes) {
    stackLabels(node.labels.filter((label) => !label.at), node.at.x + RADIUS + 6, node.at.y - RADIUS);
  }
}

function boundsOf(template) {
  const box = {left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity};
  const add = ({x, y}, margin, width = 0, height = 0) => {
    box.left = Math.min(box.left, x - margin);
    box.top = Math.min(box.top, y - margin);
    box.right = Math.max(box.right, x + width + margin);
    box.bottom = Math.max(box.bottom, y + height + margin);
  };
  for (const node of template.nodes) add(node.at, RADIUS + 10);
  for (const edge of template.edges) edge.nails.forEach((nail) => add(nail, 8));
  for (const label of template.nodes.concat(template.edges).flatMap((part) => part.labels)) {
    const size = labelSize(label);
    add(label.at, 8, size.width, size.height);
  }
  return {x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top};
}

/** A line through the nails with rounded corners, from rim to rim, and its arrowhead. */
function edgeShape(template, edge) {
  const [from, to] = [template.nodes[edge.source], template.nodes[edge.target]];
  const radius = (node) => node.kind === 'branch' ? BRANCH_RADIUS : RADIUS;
  const nails = edge.nails.filter((nail, index) => distance(nail, from.at) > RADIUS && distance(nail, to.at) > RADIUS &&
      (index === 0 || distance(nail, edge.nails[index - 1]) > 0));
  const before = nails[nails.length - 1] || from.at;
  const tip = towards(to.at, before, radius(to) + 1);
  const points = [towards(from.at, nails[0] || to.at, radius(from)), ...nails, towards(tip, before, ARROW - 2)];
  const at = ({x, y}) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const corners = nails.map((nail, index) => {
    const near = (other) => at(towards(nail, other, Math.min(CORNER, distance(nail, other) / 2)));
    return `L${near(points[index])}Q${at(nail)} ${near(points[index + 2])}`;
  });
  return {
    line: `M${at(points[0])}${corners.join('')}L${at(points[points.length - 1])}`,
    head: `M${at(tip)}L${at(towards(tip, before, ARROW, 3.6))}L${at(towards(tip, before, ARROW, -3.6))}z`,
  };
}

function drawNode(node, initial) {
  const circle = (r, style) => svg('circle', {cx: node.at.x, cy: node.at.y, r, class: style});
  const letter = {urgent: 'U', committed: 'C'}[node.kind];
  return svg('g', {class: 'node', 'data-name': node.name},
      svg('title', {}, node.name),
      node.kind === 'branch' ? circle(BRANCH_RADIUS, 'disc') : [circle(RADIUS + 6, 'glow'), circle(RADIUS, 'disc')],
      initial && circle(RADIUS - 3.5, 'ring'),
      letter && svg('text', {x: node.at.x, y: node.at.y + 4.3, class: 'letter'}, letter));
}

/** Gives the picture, its natural width, and the elements of its nodes and edges, to be lit by class. */
function drawAutomaton(template, constraints) {
  if (!template.bounds) {
    (isDrawn(template) ? complete : layOut)(template);
    template.bounds = boundsOf(template);
  }
  const labelsOf = (part, index, kind) => part.labels.map((label) => drawLabel(label, label.kind !== kind ? [] :
    constraints.filter((use) => use.index === index && use.inInvariant === (kind === 'invariant'))));
  const edges = template.edges.map((edge, index) => {
    const {line, head} = edgeShape(template, edge);
    return svg('g', {class: 'edge', 'data-index': index},
        svg('path', {class: 'line', d: line}), svg('path', {class: 'head', d: head}), labelsOf(edge, index, 'guard'));
  });
  const nodes = template.nodes.map((node, index) => drawNode(node, index === template.initial));
  const {x, y, width, height} = template.bounds;
  const picture = svg('svg',
      {class: 'automaton', viewBox: `${x} ${y} ${width} ${height}`, role: 'img', 'aria-label': template.name,
        style: `aspect-ratio: ${width} / ${height}`},
      edges, nodes, template.nodes.map((node, index) => labelsOf(node, index, 'invariant')));
  return {picture, width, nodes, edges};
}
