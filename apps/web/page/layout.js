// Places an automaton that has no coordinates, in layers from the initial location down (Sugiyama's method). Every
// second layer holds the edges' labels, so that they get room of their own.
/* exported RADIUS, layOut, stackLabels */
/* global labelSize, placeLayers */

const RADIUS = 13;
const LOOP_REACH = 44;     // How far to the left of its location a self-loop goes.
const MOST_BENDS = 20000;  // Past this, long edges run straight.

function stackSize(labels) {
  return labels.map(labelSize).reduce(
      (sum, size) => ({width: Math.max(sum.width, size.width), height: sum.height + size.height}),
      {width: 0, height: 0});
}

/** Puts labels one under another, centred on the height y. They start at x, or end there if `leftwards`. */
function stackLabels(labels, x, y, leftwards = false) {
  let top = y - stackSize(labels).height / 2;
  for (const label of labels) {
    const size = labelSize(label);
    label.at = {x: leftwards ? x - size.width : x, y: top};
    top += size.height;
  }
}

/** The nodes in reverse postorder of a depth-first search, in which only edges that close a cycle point backwards. */
function topDown(template, successors) {
  const order = [];
  const seen = new Set();
  for (const root of [template.initial, ...template.nodes.keys()]) {
    if (seen.has(root)) continue;
    seen.add(root);
    const finished = [];
    const stack = [[root, successors[root].values()]];
    while (stack.length > 0) {
      const next = stack[stack.length - 1][1].next();
      if (next.done) {
        finished.push(stack.pop()[0]);
      } else if (!seen.has(next.value)) {
        seen.add(next.value);
        stack.push([next.value, successors[next.value].values()]);
      }
    }
    order.push(finished.reverse());
  }
  return order.flat();
}

/** Each node's layer: an even number, below those of all its neighbours that come earlier. */
function rankNodes(template) {
  const successors = template.nodes.map(() => []);
  const neighbours = template.nodes.map(() => []);
  for (const {source, target} of template.edges) {
    successors[source].push(target);
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  const ranks = template.nodes.map(() => -2);
  for (const node of topDown(template, successors)) {
    ranks[node] = 2 + neighbours[node].reduce((deepest, other) => Math.max(deepest, ranks[other]), -2);
  }
  return ranks;
}

function loopHeight(edge) {
  return Math.max(stackSize(edge.labels).height, 2 * RADIUS) + 8;
}

/** Self-loops fan out to the left of their location, each beside its labels. */
function placeLoops(loops, at) {
  let top = at.y - loops.reduce((sum, edge) => sum + loopHeight(edge), 0) / 2;
  for (const edge of loops) {
    const y = top + loopHeight(edge) / 2;
    edge.nails = [{x: at.x - LOOP_REACH, y: y - RADIUS}, {x: at.x - LOOP_REACH, y: y + RADIUS}];
    stackLabels(edge.labels, at.x - LOOP_REACH - 5, y, true);
    top += loopHeight(edge);
  }
}

/** Gives every node, nail and label of the template its coordinates. */
function layOut(template) {
  const ranks = rankNodes(template);
  const layers = Array.from({length: ranks.reduce((a, b) => Math.max(a, b), 0) + 1}, () => []);
  const addBox = (rank, left, right, height) => {
    const box = {left, right, height, bend: true, above: [], below: []};
    layers[rank].push(box);
    return box;
  };

  const loops = template.nodes.map(() => []);
  for (const edge of template.edges) if (edge.source === edge.target) loops[edge.source].push(edge);
  const boxes = template.nodes.map((node, index) => {
    const own = stackSize(node.labels);
    const left = loops[index].reduce((most, edge) => Math.max(most, LOOP_REACH + stackSize(edge.labels).width), RADIUS);
    const height = loops[index].reduce((sum, edge) => sum + loopHeight(edge), 0);
    const box = addBox(ranks[index], left + 5, RADIUS + 10 + own.width, Math.max(2 * RADIUS, own.height, height));
    return Object.assign(box, {bend: false});
  });

  const links = template.edges.filter((edge) => edge.source !== edge.target);
  const straight = links.reduce((sum, edge) => sum + Math.abs(ranks[edge.source] - ranks[edge.target]), 0) > MOST_BENDS;
  const routes = links.map((edge) => {
    const [upper, lower] = [edge.source, edge.target].sort((a, b) => ranks[a] - ranks[b]);
    const size = stackSize(edge.labels);
    const labelRank = upper === edge.source ? ranks[upper] + 1 : ranks[lower] - 1;  // Next to the source.
    const labelBox = addBox(labelRank, 0, size.width + 5, size.height);
    const bends = straight ? [labelBox] : Array.from({length: ranks[lower] - ranks[upper] - 1},
        (_, index) => ranks[upper] + 1 + index).map((rank) => rank === labelRank ? labelBox : addBox(rank, 0, 0, 0));
    [...bends, boxes[lower]].reduce((above, box) => {
      above.below.push(box);
      box.above.push(above);
      return box;
    }, boxes[upper]);
    return {edge, bends, labelBox, upwards: upper !== edge.source};
  });
  placeLayers(layers);

  template.nodes.forEach((node, index) => {
    node.at = {x: boxes[index].x, y: boxes[index].y};
    // The labels give way, upwards or downwards, to edges that leave to the right.
    const crowded = (links) => Number(links.some(({x}) => x > node.at.x + RADIUS));
    const shift = (crowded(boxes[index].above) - crowded(boxes[index].below)) * (node.labels.length > 1 ? 14 : 7);
    stackLabels(node.labels, node.at.x + RADIUS + 10, node.at.y + shift);
    placeLoops(loops[index], node.at);
  });
  for (const {edge, bends, labelBox, upwards} of routes) {
    edge.nails = bends.flatMap(({x, y, span}) => [{x, y: y - span / 2}, {x, y: y + span / 2}])
        .filter(({x}, index, all) => [all[index - 1], all[index + 1]].some((other) => !other || other.x !== x));
    if (upwards) edge.nails.reverse();
    stackLabels(edge.labels, labelBox.x + 5, labelBox.y);
  }
}
